import { Options } from "../assets/options.ts";
import { type Resource, toResource } from "../assets/resource.ts";
import type { TemplateFunction } from "../go/template/index.ts";
import { isText } from "../go/values/cast.ts";
import { SiteError } from "../support/error.ts";
import type { FunctionContext } from "./context.ts";

type Pipe = TemplateFunction<FunctionContext>;

/** A function of `[OPTIONS] RESOURCE`, where a text in place of the options is the target path. */
export function pipe(transform: (resource: Resource, options: Options) => Resource): Pipe {
  return (_, first, ...rest) => {
    if (rest.length === 0) return transform(toResource(first), new Options(null));
    return transform(toResource(rest[0]), new Options(isText(first) ? new Map([["targetPath", first]]) : first));
  };
}

/** A function for which Hugo starts another program. */
export function needsProgram(program: string, command: string): Pipe {
  return () => {
    throw new SiteError(
      `${program} is a separate program, which a Worker cannot run. Run it yourself (${command}), ` +
        "commit the file that it writes under assets/, and load that with resources.Get in place of this step",
    );
  };
}
