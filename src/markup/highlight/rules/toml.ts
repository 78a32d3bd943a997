import syntax from "refractor/toml";
import { patternsOf } from "../prism.ts";
import { scan } from "../rule.ts";
import { BY_QUOTE, TRIPLE_QUOTED } from "./common.ts";

const prism = patternsOf(syntax);

export const toml = scan(
  [prism("comment"), "c"],
  [TRIPLE_QUOTED, BY_QUOTE],
  [/"(?:[^"\\\n]|\\.)*"|'[^'\n]*'/, BY_QUOTE],
  [/\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[-+]\d\d:\d\d)/, "ld"],
  [prism("boolean"), "kc"],
  [/[-+]?\b\d[\d_]*\.\d+(?:e[-+]?\d+)?/, "mf"],
  [/[-+]?\d[\d_]*/, "mi"],
  [/[\p{L}\w-]+/u, "nx"],
  [/[,.=[\]{}]/, "p"],
  [/\S/, "err"],
);
