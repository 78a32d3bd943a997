import { scan } from "../rule.ts";
import { DOUBLE_QUOTED } from "./common.ts";

/** `|` or `>`, and the lines that are indented as far as the first. */
const BLOCK_SCALAR = /([|>][-+]?)(\n+( +)\S.*(?:\n+\3.*)*)/;
const CONSTANT = /(?:[Tt]rue|[Ff]alse|[Nn]ull|[Yy]es|[Nn]o|[Oo]n|[Oo]ff|TRUE|FALSE|NULL|YES|NO|ON|OFF|[YyNn])\b/;
const KEY = /([^\s"[\]](?:[^"\n#:]|:(?!\s)|(?<! )#){0,200}?)(:)(?=\s|$)/;
const PLAIN = /\S(?:\S|[ \t]+(?=[^\s#]))*/;

/** Hugo reads a plain value to the end of its line, even in brackets, so Prism's tokens are of no use here. */
export const yaml = scan(
  [/^(?:---|\.\.\.)/m, "nn"],
  [/#.*/, "c"],
  [/!!\S+|[&*]\S+/, "cp"],
  [BLOCK_SCALAR, "p", "sd"],
  [/"(?:[^"\\\n]|\\.)*":(?=\s)/, "nt"],
  [DOUBLE_QUOTED, "s2"],
  [/'(?:[^']|'')*'/, "s1"],
  [/[-{}]/, ""],
  [KEY, "nt", "p"],
  [CONSTANT, "kc"],
  [/\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d:\d\d(?:\.\d+)?Z?)?/, "ld"],
  [/\+?\.?(?<!\d)\d+(?:\.\d*)?\b/, "m"],
  [/[,:?[\]]/, "p"],
  [PLAIN, "l"],
);
