import type { Need, Needs } from "../../passes/needs.ts";
import { SiteError, type Warn } from "../../support/error.ts";

/** The options of `transform.ToMath`. */
export interface MathOptions {
  readonly output?: string;
  readonly displayMode?: boolean;
  readonly leqno?: boolean;
  readonly fleqn?: boolean;
  readonly errorColor?: string;
  readonly macros?: Readonly<Record<string, string>>;
  readonly minRuleThickness?: number;
  readonly throwOnError?: boolean;
  readonly strict?: string;
}

const library: Need<typeof import("./katex.ts").katex> = {
  key: "markdown:katex",
  load: async () => (await import("./katex.ts")).katex,
  weigh: () => 0,
};

function oneOf<Choice extends string>(name: string, value: string, choices: readonly Choice[]): Choice {
  const choice = choices.find((candidate) => candidate === value);
  if (!choice) throw new SiteError(`invalid ${name} mode "${value}"; expected one of ${choices.join(", ")}`);
  return choice;
}

/** Renders TeX with KaTeX. While that loads, the result is empty. */
export function toMath(expression: string, options: MathOptions, needs: Needs, warn?: Warn): string {
  const output = oneOf("output", options.output ?? "mathml", ["html", "mathml", "htmlAndMathml"]);
  const strict = oneOf("strict", options.strict ?? "error", ["error", "ignore", "warn"]);
  const katex = needs.want(library);
  if (!katex) return "";
  const report = (code: string, message: string) => {
    warn?.(`katex: LaTeX-incompatible input and strict mode is set to 'warn': ${message} [${code}]`);
    return "ignore" as const;
  };
  try {
    return katex.renderToString(expression, {
      output,
      displayMode: options.displayMode ?? false,
      leqno: options.leqno ?? false,
      fleqn: options.fleqn ?? false,
      errorColor: options.errorColor ?? "#cc0000",
      // KaTeX writes global definitions into this object.
      macros: { ...options.macros },
      minRuleThickness: options.minRuleThickness ?? 0.04,
      throwOnError: options.throwOnError ?? true,
      strict: strict === "warn" ? report : strict,
    });
  } catch (cause) {
    throw new SiteError(cause instanceof Error ? cause.message : String(cause), undefined, { cause });
  }
}
