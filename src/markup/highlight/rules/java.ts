import syntax from "refractor/java";
import { patternsOf } from "../prism.ts";
import { change, KEEP, language, words } from "../rule.ts";
import { BRACKETS, C_COMMENTS, characters, DOUBLE_QUOTED } from "./common.ts";

/** A name before a bracket is being declared if a type or a modifier stands before it. */
const METHOD =
  /(?<![\w$.<>?@[\]])(?!(?:assert|case|do|else|instanceof|new|return|throw)\b)([\d.<>?[\]]*[A-Za-z_$][\w$.<>?[\]]*)\s+([\p{L}_$][\p{L}\w$]*)(?=\s*\()/u;

export const java = language({
  comments: C_COMMENTS,
  strings: [
    [/"""[\s\S]*?(?:"""|$)/, "s"],
    [/'(?:[^'\\]|\\.|\\u\w{4})'/, "sc"],
    [DOUBLE_QUOTED, "s"],
  ],
  rest: [
    // Numbers are names to Hugo.
    characters({
      names: "n",
      letter: /[\p{L}\p{N}_$]/u,
      operators: "!%&*+-/<=>?[]^|~",
      punctuation: `${BRACKETS},.:;`,
    }),
    [patternsOf(syntax)("keyword"), "kd"],
    words({
      k: `assert break case catch continue default do else finally for goto if instanceof new return switch this throw
        try while`,
      kc: "false null true",
      kd: "exports module open opens permits provides record requires sealed to transitive uses var with yield",
      kt: "boolean byte char double float int long short void",
    }),
    [METHOD, KEEP, change("n", "nf")],
    [/^([ \t]*)([\p{L}_][\p{L}\w]*:)/mu, "", change("n", "nl")],
    [/(?<![\w@])(class|interface)\s+([\p{L}\w$]+)/u, "kd", "nc"],
    [/(?<=\.)[\p{L}\w$]+/u, "na"],
    [/@[\p{L}_][\p{L}\w.]*/u, "nd"],
    [/(?<![\w.])(import(?: +static)?|package)\s+([\w.]+\*?)/, "kn", "nn"],
  ],
});
