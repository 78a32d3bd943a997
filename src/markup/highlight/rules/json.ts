import syntax from "refractor/json";
import { patternsOf } from "../prism.ts";
import { choose, type Rule, scan, steps } from "../rule.ts";
import { DOUBLE_QUOTED, LINE_COMMENT } from "./common.ts";

const prism = patternsOf(syntax);

const TOKENS = scan(
  [DOUBLE_QUOTED, "s2"],
  LINE_COMMENT,
  [prism("number"), choose("mi", [/[.e]/i, "mf"])],
  [prism("boolean"), "kc"],
  [prism("null"), "kc"],
  [/[,:[\]{}]/, "p"],
  [/\S/, "err"],
);

/** Where a key is due, a string is that key, and any other value is an error. So is punctuation outside brackets. */
const structure: Rule = ({ text, start, classes }) => {
  const open: string[] = [];
  let awaitsKey = false;
  let isInKey = false;
  for (let at = 0; at < text.length; at++) {
    const [kind, character] = [classes[start + at], text.charAt(at)];
    isInKey = kind === "s2" && (awaitsKey || isInKey);
    if (isInKey) {
      classes[start + at] = "nt";
      awaitsKey = false;
    } else if (kind === "" || kind === "c1") continue;
    else if (awaitsKey && character !== "}") classes[start + at] = "err";
    else if (kind === "p") {
      if (character === "{" || character === "[") open.push(character);
      else if (open.length === 0) classes[start + at] = "err";
      else if (character === "}" || character === "]") open.pop();
      awaitsKey = open.at(-1) === "{" && (character === "{" || character === ",");
    }
  }
};

export const json = steps(TOKENS, structure);
