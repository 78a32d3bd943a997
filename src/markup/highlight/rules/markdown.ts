import { scan } from "../rule.ts";
import { yaml } from "./yaml.ts";

const FRONT_MATTER = /^---\n[\s\S]*?\n---(?=\n|$)/;

/** Hugo reads Markdown a line at a time, and knows few of its forms. */
export const markdown = scan(
  [FRONT_MATTER, yaml],
  [/^#[^#\n].*/m, "gh"],
  [/^#{2,6}.+/m, "gu"],
  [/^[ \t]*(?:[-*] \[[ xX]\]|[-*]|\d+\.) /m, "k"],
  [/^([ \t]*>\s)(.+)/m, "k", "ge"],
  [/<!--[\s\S]*?(?:-->|(?<unclosed>$))/, "cm"],
  [/\\./, ""],
  [/\s(?:\*[^*\n]+\*|_[^_\n]+_)(?!\w)/, "ge"],
  [/\*\*[^*\n]+\*\*(?<!^[ \t]*[-*] \*\*[^*\n]+\*\*)|\s__[^_\n]+__/m, "gs"],
  [/(?<=\s)~~[^~\n]+~~/, "gd"],
  [/`[^`]+`/, "sb"],
  [/[@#][\p{L}\w/:]+/u, "ni"],
  [/\[([^[\]]+)\]\(([^()]+)\)/, "nt", "na"],
);
