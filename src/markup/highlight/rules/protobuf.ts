import syntax from "refractor/protobuf";
import { patternsOf } from "../prism.ts";
import { language, words } from "../rule.ts";
import { BRACKETS, C_COMMENTS, characters, DOUBLE_QUOTED_LINE, NUMBERS, SINGLE_QUOTED_LINE } from "./common.ts";

const prism = patternsOf(syntax);

export const protobuf = language({
  comments: C_COMMENTS,
  strings: [
    [DOUBLE_QUOTED_LINE, "s"],
    [SINGLE_QUOTED_LINE, "s"],
  ],
  rest: [
    characters({ names: "n", letter: /[\w.]/, operators: "+-=", punctuation: `${BRACKETS},;<>` }),
    NUMBERS,
    [prism("keyword"), "k"],
    [prism("builtin"), "kt"],
    words({ kc: "false true", kd: "enum rpc service" }),
    [/\b(message)\s+(\w+)/, "kd", "nc"],
    [/\b(package)\s+([\w.]+)/, "kn", "nn"],
  ],
});
