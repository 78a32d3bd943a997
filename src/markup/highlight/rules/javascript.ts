import { choose, language, type Mark, nested, type Rule, type Step, scan, steps, words } from "../rule.ts";
import { BRACKETS, C_COMMENTS, characters, NUMBERS, STRINGS } from "./common.ts";

/** Hugo's words are those of older editions, with the words that they reserved, so Prism's would not do. */
const WORDS = {
  k: `break case catch continue default delete do else finally for if in instanceof new of return switch this throw try
    typeof void while yield`,
  kc: "Infinity NaN false null true undefined",
  kd: "function let var with",
  kr: `abstract async await boolean byte class const debugger double enum export extends final float goto implements
    import int interface long native package private protected public short static super synchronized throws transient
    volatile`,
  nb: `Array Boolean Date Error Function Math Number Object RegExp String decodeURI decodeURIComponent document
    encodeURI encodeURIComponent eval isFinite isNaN parseFloat parseInt window`,
};

/** The words of JavaScript, with more for some of the classes. */
export const scriptWords = (more: Readonly<Record<string, string>>): Rule => {
  const lists: Record<string, string> = { ...WORDS };
  for (const [kind, list] of Object.entries(more)) lists[kind] = `${lists[kind] ?? ""} ${list}`.trim();
  return words(lists);
};

const TEMPLATE = /`(?:\$\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}|\\[\s\S]|[^`])*`?/;
const SUBSTITUTION = /(\$\{)((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)(\})/;

/** A slash where a value could start. If no regular expression follows, the rest of the line is an error to Hugo. */
const SLASH =
  /\/(?<=(?:^|[!&(*+,:;<=>?[{|]|\breturn)(?<!\+\+)\s*\/)(?:(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/[\\\n])+\/[gimuy]*(?!\w)|.*)/;
const REGULAR_EXPRESSION = choose("err", [/^\/.+\/[gimuy]*$/, "sr"]);

interface Dialect {
  /** The rule for the code inside a template. */
  readonly code: Rule;
  /** What is found together with strings, such as tags. */
  readonly markup?: readonly Mark[];
  readonly rest: readonly Step[];
}

export function script({ code, markup = [], rest }: Dialect): Rule {
  return language({
    comments: [...C_COMMENTS, [/<!--|^#!.*/, "c"]],
    strings: [
      ...markup,
      ...STRINGS,
      [TEMPLATE, steps("sb", scan([/\\[`\\]/, "sb"], [/\\/, "err"], [SUBSTITUTION, "si", code, "si"]))],
      [SLASH, REGULAR_EXPRESSION],
    ],
    rest: [
      characters({
        names: "nx",
        letter: /[\p{L}\p{N}_$]/u,
        operators: "!%&*+-/:<=>?^|~",
        punctuation: `${BRACKETS},.;`,
      }),
      NUMBERS,
      ...rest,
    ],
  });
}

export const JAVASCRIPT: readonly Step[] = [scriptWords({ kr: "char", nb: "Promise Proxy" }), [/=>/, "p"]];

export const javascript: Rule = script({ code: nested(() => javascript), rest: JAVASCRIPT });
