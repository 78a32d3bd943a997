import syntax from "refractor/hcl";
import { patternsOf } from "../prism.ts";
import { choose, language, nested, type Rule, scan, steps, words } from "../rule.ts";
import { BRACKETS, characters, DOUBLE_QUOTED } from "./common.ts";

const prism = patternsOf(syntax);

const comments = [[prism("comment"), choose("c1", [/^\/\*/, "cm"])]] as const;

export const hcl = language({
  comments,
  strings: [[DOUBLE_QUOTED, "s2"]],
  rest: [
    [prism("number"), "m"],
    scan(
      [prism("boolean"), "kt"],
      [/(?<![\w-])([A-Za-z_][\w-]*)[ \t]*(=)/, "n", "o"],
      [/[A-Za-z_][\w-]*/, "k"],
      [/[(),.[\]]/, "p"],
    ),
  ],
});

const code = nested(() => terraform);

export const terraform: Rule = language({
  comments,
  strings: [
    [/<<-?(\w+)\n[\s\S]*?(?:\n[ \t]*\1|(?<unclosed>$))/, "sh"],
    [/"(?:\$\{[^{}]*\}|\\.|[^"\n])*"?/, steps("s2", [/(\$\{)([^{}]*)(\})/, "si", code, "si"])],
  ],
  rest: [
    characters({ names: "nx", operators: "!%&*+-/:<=>?|", punctuation: `${BRACKETS},.` }),
    [prism("number"), "m"],
    [/[A-Za-z_][\w-]*/, "nx"],
    [prism("boolean"), "kc"],
    words({ nb: "local module var" }, /(?<![\w.-])\w+(?=\.)/),
    [/^([ \t]*)(data|module|output|provider|resource|variable)(?= +")/m, "", "kr"],
  ],
});
