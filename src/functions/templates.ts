import type { RunningTemplate } from "../go/template/index.ts";
import { toText } from "../go/values/cast.ts";
import { ItemList } from "../go/values/item-list.ts";
import { GoObject } from "../go/values/value.ts";
import { namespace } from "./namespace.ts";

class TemplateInfo extends GoObject {
  readonly typeName = "*tpl.CurrentTemplateInfo";
  readonly #template: RunningTemplate;
  /** Outermost first. */
  readonly #callers: readonly RunningTemplate[];

  constructor(template: RunningTemplate, callers: readonly RunningTemplate[]) {
    super();
    this.#template = template;
    this.#callers = callers;
  }

  Name(): string {
    return this.#template.file.replace(/^(?:.*?\/)??layouts\//, "");
  }

  /** From the site's root. */
  Filename(): string {
    return this.#template.file;
  }

  Base(): TemplateInfo | null {
    const file = this.#template.baseFile;
    return file ? new TemplateInfo({ file, baseFile: undefined }, []) : null;
  }

  Level(): number {
    return this.#callers.length;
  }

  Parent(): TemplateInfo | null {
    return innermost(this.#callers);
  }

  Ancestors(): TemplateInfos {
    const callers = this.#callers;
    return new TemplateInfos(
      callers.map((caller, level) => new TemplateInfo(caller, callers.slice(0, level))),
    ).Reverse();
  }
}

class TemplateInfos extends ItemList<TemplateInfo> {
  readonly typeName = "tpl.CurrentTemplateInfos";

  Reverse(): TemplateInfos {
    return new TemplateInfos(this.items.toReversed());
  }
}

function innermost(stack: readonly RunningTemplate[]): TemplateInfo | null {
  const template = stack.at(-1);
  return template ? new TemplateInfo(template, stack.slice(0, -1)) : null;
}

export const templateFunctions = namespace("templates", {
  Current: ({ templateState }) => innermost(templateState.running),
  Exists: (context, name) => context.templateExists(toText(name)),
  "Inner inner": ({ templateState }, ...[dot]) => templateState.runDecorated(dot),
  // The compiler handles its proper use.
  Defer: () => {
    throw new Error("it works only as {{ with (templates.Defer OPTIONS) }}…{{ end }}");
  },
});
