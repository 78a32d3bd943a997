import { type Mark, nested, type Rule, scan } from "../rule.ts";
import { JAVASCRIPT, script } from "./javascript.ts";

/** Hugo takes any `<` before a name for a tag, such as those of `Map<K, V>` and `i<n`, and reads on to the next `>`. */
const TAG =
  /<\/?(?:>|[\w.]+(?:"[^"]*"|'[^']*'|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}|<(?:[^<>]|<[^<>]*>)*>|[^>])*>?)/;
const EXPRESSION = /(\{)((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)(\})/;

export function tags(code: Rule, ...attributes: Mark[]): Mark {
  const parts = scan(
    [/(<\/?)([\w.]*)/, "p", "nt"],
    [/\/?>|,/, "p"],
    ...attributes,
    [/"[^"]*"|'[^']*'/, "s"],
    [/(\{)(\.\.\.\w+)(\})/, "p", "na", "p"],
    [EXPRESSION, "p", code, "p"],
    [/(?<=\w)=/, "o"],
    [/[\p{L}\w.-]+/u, "na"],
    [/\S/, "err"],
  );
  return [TAG, parts];
}

const jsxCode = nested(() => jsx);
export const jsx: Rule = script({ code: jsxCode, markup: [tags(jsxCode)], rest: JAVASCRIPT });

const vueCode = nested(() => vue);
const DIRECTIVES: readonly Mark[] = [
  [/(v)(-(?:bind|on)[\w:.-]*)/, "na", "nt"],
  [/(@[\w.-]+)(="[^"]*")/, "nt", "s"],
  [/(?::|v-)[\w:.-]+/, "nt"],
];
export const vue: Rule = script({ code: vueCode, markup: [tags(vueCode, ...DIRECTIVES)], rest: JAVASCRIPT });
