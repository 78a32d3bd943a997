import { type Mark, scan } from "../rule.ts";

/** All of a document but its tags. */
export const OUTSIDE_TAGS: readonly Mark[] = [
  [/<!--[\s\S]*?(?:-->|$)/, "c"],
  [/<!\[CDATA\[[\s\S]*?(?:\]\]>|(?<unclosed>$))/, "cp"],
  [/<\?[\s\S]*?(?:\?>|(?<unclosed>$))/, "cp"],
  [/<![^<>]*>/, "cp"],
  [/&[^\s&;]*;/, "ni"],
];
export const STRAY: Mark = [/[&<]/, "err"];

/** A quoted value may hold a `>`. */
export const TAG = /<\/?[\p{L}\w](?:=\s*(?:"[^"]*"|'[^']*')|[^>])*>?/u;

const TAG_PARTS = scan(
  [/^<\/?[\p{L}\w:.-]+|\/?>$/u, "nt"],
  [/(?<![\p{L}\w:.-])([\p{L}\w:.-]+\s*=)\s*("[^"]*"|'[^']*'|[^\s>]+)/u, "na", "s"],
  [/\S/, "err"],
);

export const xml = scan(...OUTSIDE_TAGS, [TAG, TAG_PARTS], STRAY);
