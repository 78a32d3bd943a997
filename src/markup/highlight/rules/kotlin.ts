import syntax from "refractor/kotlin";
import { patternsOf } from "../prism.ts";
import { KEEP, language, type Mark, scan, steps, words } from "../rule.ts";
import { BRACKETS, C_COMMENTS, characters, ESCAPE, NUMBERS, TRIPLE_QUOTED } from "./common.ts";

const prism = patternsOf(syntax);

const TEMPLATE: Mark = [/\$\{[^{}]*\}|\$[\p{L}_][\p{L}\w]*/u, "si"];
const TYPE_PARAMETERS = steps([/\b(?!(?:in|out|reified)\b)\w+/, "nc"]);

export const kotlin = language({
  comments: C_COMMENTS,
  strings: [
    [TRIPLE_QUOTED, steps("s", TEMPLATE)],
    [/"(?:\$\{[^{}\n]*\}|\\.|[^"\n])*"?/, steps("s2", scan(ESCAPE, TEMPLATE))],
    [prism("char"), "sc"],
  ],
  rest: [
    characters({ names: "n", punctuation: `${BRACKETS}!%&*+,-./:;<=>?^|~` }),
    [/`[^`\n]*`/, "n"],
    NUMBERS,
    [/(?<![\w.])\d[\d_]*L/, "mi"],
    [/(?<![\w.])\d[\d_]*(?:\.\d+)?[fF]/, "mf"],
    [/(?<![\p{L}\w])[A-Z]\w*(?=\.(?!\.))/u, "nc"],
    [prism("keyword"), "k"],
    words({
      k: `abstract actual annotation as by catch class companion const constructor data dynamic enum expect external
        false field file final finally get in infix init inline inner internal is it null open operator out override
        param private property protected public sealed set this true value when where`,
      n: "to",
    }),
    // An operator of one character is punctuation.
    [/[=!]==?|[-+*/%<>]=|\+\+|--|&&|\|\||->|\.\.|::|!!|\?[.:]|!i[ns]\b/, "o"],
    [/@[A-Za-z_]\w*/, "nd"],
    // Hugo wants a name after these keywords, and marks what comes before one as an error.
    [/(?<![\w:]|companion )(?:class|interface|object)\s+(: *)?([\p{L}\w]+|`[^`\n]*`)/u, "err", "nc"],
    [/\bva[lr]\s+(\(?)([\p{L}\w]+|`[^`\n]*`)/u, "err", "py"],
    [/\b(fun)\s+(<(?:[^<>\n]|<[^<>\n]*>)*>\s*)?([\p{L}\w]+|`[^`\n]*`)/u, KEEP, TYPE_PARAMETERS, "nf"],
    [/\b(import|package)\s+([\w.]+\*?)/, "k", "nn"],
  ],
});
