import syntax from "refractor/r";
import { patternsOf } from "../prism.ts";
import { choose, language, scan, steps, words } from "../rule.ts";
import { characters, DOUBLE_QUOTED, SINGLE_QUOTED } from "./common.ts";

const prism = patternsOf(syntax);

const WORDS = words(
  {
    bp: "F T",
    kc: "... FALSE Inf LETTERS NA NA_character_ NA_complex_ NA_integer_ NA_real_ NULL NaN TRUE letters pi",
    kr: "break else for function if in next repeat return switch while",
  },
  /[^\s(]+/,
);

const NAME = steps(choose("n", [/\($/, "nf"]), WORDS, [/\($/, "p"]);

export const r = language({
  comments: [[prism("comment"), "c1"]],
  strings: [
    [DOUBLE_QUOTED, "s"],
    [SINGLE_QUOTED, "s"],
    [/`[^`]*`/, "n"],
    [prism("percent-operator"), "o"],
  ],
  rest: [
    characters({ names: "n", operators: "!$&*+-/:<=>?@|~", punctuation: "(),;{}" }),
    scan(
      [/<<?-|->/, "o"],
      [/0x[\da-f]+|[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?[Li]?/i, "m"],
      // To Hugo, a square bracket or a caret starts a name.
      [/[\p{L}_.[\]^][\p{L}\w.]*(?:\s*\()?/u, NAME],
    ),
  ],
});
