import type { SiteFolders } from "../assets/compilers/workspace.ts";
import { Options } from "../assets/options.ts";
import { type Resource, toResource } from "../assets/resource.ts";
import type { TemplateFunction } from "../go/template/index.ts";
import { isText } from "../go/values/cast.ts";
import { SiteError } from "../support/error.ts";
import type { FunctionContext } from "./context.ts";

type Pipe = TemplateFunction<FunctionContext>;

/** A function of `[OPTIONS] RESOURCE`, where a text in place of the options is the target path. */
export function pipe(transform: (resource: Resource, options: Options, folders: SiteFolders) => Resource): Pipe {
  return ({ mounts, modules }, first, ...rest) => {
    const given = rest.length === 0 ? null : isText(first) ? new Map([["targetPath", first]]) : first;
    return transform(toResource(rest.length === 0 ? first : rest[0]), new Options(given), { mounts, modules });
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
