import syntax from "refractor/zig";
import { patternsOf } from "../prism.ts";
import { language, words } from "../rule.ts";
import { BRACKETS, calls, characters, LINE_COMMENT, NUMBERS, WITH_ESCAPES } from "./common.ts";

const prism = patternsOf(syntax);

export const zig = language({
  comments: [LINE_COMMENT],
  strings: [
    [prism("string"), WITH_ESCAPES],
    [/\\\\.*/, "sh"],
    [prism("char"), "sc"],
  ],
  rest: [
    characters({ names: "n", letter: /\w/, operators: "!%&*+-/<=>?^|~", punctuation: `${BRACKETS},.:;` }),
    NUMBERS,
    [prism("keyword"), "k"],
    [prism("builtin-type"), "kt"],
    [/\b[iu]\d+\b/, "kt"],
    words({
      kc: "false null true undefined",
      kr: "align allowzero comptime const export extern inline linksection noalias packed pub threadlocal var volatile",
    }),
    calls("n"),
    [/@\w+/, "nb"],
  ],
});
