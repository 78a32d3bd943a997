import syntax from "refractor/csharp";
import { patternsOf } from "../prism.ts";
import { language, words } from "../rule.ts";
import { BRACKETS, C_COMMENTS, characters } from "./common.ts";

const prism = patternsOf(syntax);

const ATTRIBUTE = /^[ \t]*\[.*?\]/m;
const DIRECTIVE = /#[ \t]*(?:define|elif|else|(?:end)?(?:if|region)|error|line|nullable|pragma|undef|warning)\b/;

export const csharp = language({
  comments: [[/\/\/\/.*/, "cs"], ...C_COMMENTS, [DIRECTIVE, "cp"], [ATTRIBUTE, "na"]],
  strings: [
    [prism("char"), "sc"],
    [/\$?@\$?"(?:[^"]|"")*"?|\$?"(?:[^"\\\n]|\\.)*"?/, "s"],
  ],
  rest: [
    characters({ names: "n", punctuation: `${BRACKETS}!%&*+,-./:;<=>?^|~` }),
    [/(?<![\p{L}\w])(?:0x[\da-fA-F]+|\d+(?:\.\d*)?(?:[eE][+-]?\d+)?[dDfFlL]?)/u, "m"],
    [prism("keyword"), "k"],
    words({
      k: "from init record",
      kc: "false null true",
      kd: `abstract async const enum explicit extern implicit internal operator override partial private protected
        public sealed static unsafe volatile`,
      n: "and global nameof not notnull or unmanaged when with",
    }),
    [/\b(?:bool|s?byte|char|decimal|double|dynamic|float|u?int|u?long|object|u?short|string|var)\b\??/, "kt"],
    [/\b(class|interface|record|struct)\s+([\p{L}\w]+)/u, "k", "nc"],
    [/\b(namespace|using)\s+([\w.]+)/, "k", "nn"],
  ],
});
