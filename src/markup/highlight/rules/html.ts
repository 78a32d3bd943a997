import { scan } from "../rule.ts";
import { css } from "./css.ts";
import { javascript } from "./javascript.ts";
import { OUTSIDE_TAGS, STRAY, TAG } from "./xml.ts";

const TAG_PARTS = scan(
  [/^(<\/?)([\p{L}\w:.-]+)/u, "p", "nt"],
  [/\/?>$/, "p"],
  [/([\p{L}\w:-]+)(?:\s*(=)\s*("[^"]*"|'[^']*'|[^\s>]+))?/u, "na", "o", "s"],
  [/\S/, "err"],
);

export const html = scan(
  ...OUTSIDE_TAGS,
  [/(<script\b[^<>]*>)([\s\S]*?)(?=<\/script|$)/, TAG_PARTS, javascript],
  [/(<style\b[^<>]*>)([\s\S]*?)(?=<\/style|$)/, TAG_PARTS, css],
  [TAG, TAG_PARTS],
  STRAY,
);
