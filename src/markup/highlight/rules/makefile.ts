import { scan } from "../rule.ts";
import { bash } from "./bash.ts";

const PREREQUISITES = scan(
  [/(\$\()([^()]*)(\))/, "k", "nv", "k"],
  [/[A-Za-z_][\w-]*/, "n"],
  [/[,|]/, "p"],
  [/#.*/, "c"],
);

export const makefile = scan(
  [/^#.*/m, "c"],
  [/^[\t ](?:.*\\\n)*.*/m, bash],
  [/^([\w$().{}-]+)[ \t]*([!+:?]?=)((?:.*\\\n)*.*)/m, "nv", "o", bash],
  // Hugo knows none of GNU make's directives.
  [/^(?:define|else|endef|endif|ifn?def|ifn?eq|-?include)\b.*/m, "err"],
  [/^([^:\n]+)(:+)(.*)/m, "nf", "o", PREREQUISITES],
  [/\S+/, "err"],
);
