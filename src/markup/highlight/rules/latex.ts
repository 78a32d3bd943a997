import { type Mark, scan, steps } from "../rule.ts";

const COMMENT: Mark = [/%.*/, "c"];
const MATHS = steps("nb", scan([/\\(?:[A-Za-z]+|[\s\S])/, "nv"], COMMENT, [/\d+/, "m"], [/[-!()*+/=[\]]/, "o"]));

export const latex = scan(
  COMMENT,
  [/(\$\$|\\\[)([\s\S]*?)(\$\$|\\\]|$)/, "sb", MATHS, "s"],
  [/(\$|\\\()((?:[^$\\]|\\[^)])*)(\$|\\\))?/, "s", MATHS, "s"],
  // A command, and its options.
  [/(\\(?:[A-Za-z]+\*?|.))((?:\[[^[\]\n]*\])*)/, "k", "na"],
  [/[&^_{}]/, "nb"],
);
