import syntax from "refractor/c";
import { patternsOf } from "../prism.ts";
import { choose, language, type Mark, type Step, scan, steps, words } from "../rule.ts";
import { BRACKETS, C_COMMENTS, calls, characters, DOUBLE_QUOTED_LINE, NUMBERS, OCTAL, WITH_ESCAPES } from "./common.ts";

const DIRECTIVE: Mark = [
  /^[ \t]*#(?:[^\n\\]|\\[\s\S])*/m,
  steps("cp", scan([/(?<=include) +(?:<[^<>\n]*>|"[^"\n]*")/, "cpf"], ...C_COMMENTS)),
];

export const C_LITERALS = {
  comments: [...C_COMMENTS, DIRECTIVE],
  strings: [
    [/'(?:[^'\\\n]|\\(?:x[\da-fA-F]+|[0-7]{1,3}|.))'/, "sc"],
    [DOUBLE_QUOTED_LINE, WITH_ESCAPES],
  ],
} as const;

const SUFFIXED_NUMBER: Mark = [
  /(?<![\w.])(?:0x[\da-f]+[ul]+|\d+\.\d*(?:e[+-]?\d+)?[fl]|\d+(?:f|[ul]+)|\d+(?:\.\d+){2,})/i,
  choose("mi", [/^0x/i, "mh"], [/[.f]/i, "mf"]),
];

/** What C and C++ have in common. */
export const cSteps = (keyword: RegExp): Step[] => [
  characters({ names: "n", letter: /\w/, operators: "!%&*+-/:<=>?^|~", punctuation: `${BRACKETS},.;` }),
  NUMBERS,
  OCTAL,
  SUFFIXED_NUMBER,
  [keyword, "k"],
  words({
    kt: "bool char double float int long short signed unsigned void",
    kr: "__declspec __inline inline restrict thread",
    nb: "NULL false true",
  }),
  // A label.
  [/\b(?!(?:default|private|protected|public)\b)([A-Za-z_]\w*)\s*(:)(?!:)/, "nl", "p"],
];

export const c = language({
  ...C_LITERALS,
  rest: [...cSteps(patternsOf(syntax)("keyword")), [/\b[a-z]\w*_t\b/, "kt"], calls("n")],
});
