import syntax from "refractor/groovy";
import { patternsOf } from "../prism.ts";
import { change, KEEP, language, words } from "../rule.ts";
import { BRACKETS, BY_QUOTE, C_COMMENTS, characters, NUMBERS, STRINGS, TRIPLE_QUOTED } from "./common.ts";

export const groovy = language({
  comments: C_COMMENTS,
  strings: [[TRIPLE_QUOTED, BY_QUOTE], ...STRINGS],
  rest: [
    characters({ names: "n", letter: /[\w$]/, operators: `${BRACKETS}!%&*+,-./:;<=>?^|~` }),
    NUMBERS,
    [patternsOf(syntax)("keyword"), "k"],
    words({
      kc: "false null true",
      kd: "abstract class enum extends final implements interface private protected public static throws",
      kt: "boolean byte char def double float int long short void",
    }),
    // A method is declared where a line starts with words and goes on with a bracket.
    [/^[ \t]*((?:[A-Za-z_][\w.[\]]*[ \t]+)+)([A-Za-z_]\w*)[ \t]*\(/m, KEEP, change("n", "nf")],
    [/(?<![\w$])[A-Za-z_]\w*:/, "nl"],
    [/(?<=\.)[A-Za-z_]\w*/, "na"],
    [/\b(class|interface)\s+(\w+)/, "kd", "nc"],
    [/@[A-Za-z_][\w.]*/, "nd"],
    [/\b(import|package)\s+([\w.]+\*?)/, "kn", "nn"],
  ],
});
