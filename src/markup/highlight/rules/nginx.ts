import { type Rule, scan, steps } from "../rule.ts";
import { HASH_COMMENT } from "./common.ts";

const ARGUMENTS = scan(
  HASH_COMMENT,
  [/\$[^\s;#()]+/, "nv"],
  [/(?:on|off)\b/, "no"],
  // A host with its port, or an address.
  [/(?<![a-z\d.-])([a-z\d.-]+)(:)(\d+)/, "n", "p", "mi"],
  [/\b\d+(?:\.\d+){3}/, "n"],
  [/\d+[km]?\b/, "mi"],
  [/(~)\s*([^\s{]+)/, "p", "sr"],
  [/[:=~]/, "p"],
  [/[^\s;#{}$]+/, "s"],
);

/** Hugo has another class for the directives inside a block. */
const innerDirectives: Rule = ({ text, start, classes }) => {
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const kind = classes[start + at];
    if (kind === "k" && depth > 0) classes[start + at] = "kn";
    else if (kind === "p" && text[at] === "{") depth++;
    else if (kind === "p" && text[at] === "}" && depth > 0) depth--;
  }
};

export const nginx = steps(
  scan(HASH_COMMENT, [/[;{}]/, "p"], [/([^\s;#]+)((?:[^;{#]|#.*)*)/, "k", ARGUMENTS]),
  innerDirectives,
);
