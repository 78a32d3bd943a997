import syntax from "refractor/dart";
import { patternsOf } from "../prism.ts";
import { change, choose, language, nested, type Rule, scan, steps, words } from "../rule.ts";
import { BRACKETS, BY_QUOTE, C_COMMENTS, characters, ESCAPE, TRIPLE_QUOTED } from "./common.ts";

const prism = patternsOf(syntax);

const code = nested(() => dart);
const INSERTS = scan(ESCAPE, [/(\$\{)([^{}]*)(\})/, "si", code, "si"], [/(\$)(\w+)/, "si", "n"]);
const STRING = choose(steps(BY_QUOTE, INSERTS), [/^r/, BY_QUOTE]);

export const dart: Rule = language({
  comments: C_COMMENTS,
  strings: [
    [TRIPLE_QUOTED, STRING],
    [/r?(["'])(?:\$\{[^{}\n]*\}|\\.|(?!\1).)*\1?/, STRING],
  ],
  rest: [
    characters({ names: "n", letter: /[\w$]/, operators: "!%&*+-/:<=>?^|~", punctuation: `${BRACKETS},.;` }),
    [prism("number"), "m"],
    words({
      k: `assert break case catch continue default do else export finally for if import in is library new part return
        source super switch this throw try while`,
      kc: "false null true",
      kd: `abstract async await class const extends factory final get implements operator required set static sync
        typedef var with yield`,
      kt: "Object String bool double dynamic int num void",
      o: "as",
    }),
    [/\b(class)\s+(\w+)/, "kd", "nc"],
    [/(?<![\w$])[A-Za-z_$][\w$]*:/, change("n", "nl")],
  ],
});
