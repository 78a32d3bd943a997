import { escapeHtml } from "../../go/text/html-escape.ts";
import { hasCjk } from "../../go/text/words.ts";
import { toText } from "../../go/values/cast.ts";
import { Safe, type Value } from "../../go/values/value.ts";

const voidElement = /^(?:area|base|br|col|hr|img|input|link|param)$/;
const tagOrCharacter = /<[^ <>\n][^>\n]*>|./gsu;
const character = /./gsu;

const isHtml = (value: Value): boolean => value instanceof Safe && value.kind === "HTML";
const asHtml = (value: Value, text = toText(value)): string => (isHtml(value) ? text : escapeHtml(text));
const isTag = (token: string): boolean => token.length > 2;

/** The end of the last whole word within `size` characters, where each CJK character is a word. Undefined if all fits. */
function findCut(text: string, size: number, tokens: RegExp): number | undefined {
  let wordEnd = 0;
  let visibleEnd = 0;
  let count = 0;
  for (const { 0: token, index } of text.matchAll(tokens)) {
    const isSpace = /^\p{White_Space}/u.test(token);
    if (isSpace || isTag(token) || hasCjk(token)) wordEnd = visibleEnd;
    if (isTag(token)) continue;
    if (++count > size) return wordEnd || index;
    if (!isSpace) visibleEnd = index + token.length;
    if (hasCjk(token)) wordEnd = visibleEnd;
  }
  return undefined;
}

function closingTags(html: string): string {
  const open: string[] = [];
  for (const token of (html.match(tagOrCharacter) ?? []).filter(isTag)) {
    const [, slash, name = ""] = /^<(\/?)([^\s>]*)/.exec(token) ?? [];
    if (voidElement.test(name) || token.endsWith("/>")) continue;
    if (slash) open.length = Math.max(open.lastIndexOf(name), 0);
    else open.push(name);
  }
  return open.reduceRight((tags, name) => `${tags}</${name}>`, "");
}

/** Shortens text, or HTML without breaking its tags. Gives HTML. */
export function truncate(input: Value, size: number, ellipsis: Value): string {
  const text = toText(input);
  const end = text.length > size ? findCut(text, size, isHtml(input) ? tagOrCharacter : character) : undefined;
  if (end === undefined) return asHtml(input);
  const kept = text.slice(0, end);
  return asHtml(input, kept) + asHtml(ellipsis) + (isHtml(input) ? closingTags(kept) : "");
}
