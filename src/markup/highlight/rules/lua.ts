import syntax from "refractor/lua";
import { patternsOf } from "../prism.ts";
import { language, steps, words } from "../rule.ts";
import { BRACKETS, characters, DOUBLE_QUOTED, ESCAPE, NUMBERS, SINGLE_QUOTED } from "./common.ts";

export const lua = language({
  comments: [
    [/--\[(=*)\[[\s\S]*?(?:\]\1\]|$)/, "cm"],
    [/--.*|^#!.*/, "c1"],
  ],
  strings: [
    [/\[(=*)\[[\s\S]*?(?:\]\1\]|(?<unclosed>$))/, "s"],
    [DOUBLE_QUOTED, steps("s2", ESCAPE)],
    [SINGLE_QUOTED, steps("s1", ESCAPE)],
  ],
  rest: [
    characters({ names: "n", operators: "#%&*+-/<=>^|~", punctuation: `${BRACKETS},.:;` }),
    NUMBERS,
    [/(?<!\.)\.\.(?!\.)/, "o"],
    [/\b[A-Za-z_]\w*\.[A-Za-z_]\w*/, "n"],
    [patternsOf(syntax)("keyword"), "kr"],
    words({ kc: "false nil true", kd: "local", ow: "and not or" }),
    [/\b(function)\s+(?:([\w.:]*[.:]))?(\w+)/, "kr", steps("p", [/\w+/, "nc"]), "nf"],
  ],
});
