import { escapeHtml } from "../../go/text/html-escape.ts";
import { hasCjk } from "../../go/text/words.ts";
import { toText } from "../../go/values/cast.ts";
import { Safe, type Value } from "../../go/values/value.ts";

const voidElement = /^(?:area|base|br|col|hr|img|input|link|param)$/;
const tag = /<[^ <>\n][^>\n]*>/y;
const tags = new RegExp(tag, "g");
const space = /\p{White_Space}/u;

const isHtml = (value: Value): boolean => value instanceof Safe && value.kind === "HTML";
const asHtml = (value: Value, text = toText(value)): string => (isHtml(value) ? text : escapeHtml(text));

/** The end of the last whole word within `size` characters, where each CJK character is a word. Undefined if all fits. */
function findCut(text: string, size: number, hasTags: boolean): number | undefined {
  let wordEnd = 0;
  let visibleEnd = 0;
  let count = 0;
  for (let at = 0; at < text.length; ) {
    tag.lastIndex = at;
    if (hasTags && text[at] === "<" && tag.test(text)) {
      wordEnd = visibleEnd;
      at = tag.lastIndex;
      continue;
    }
    const code = text.codePointAt(at) as number;
    const isLetter = code > 0x20 && code < 0x80;
    const isSpace = !isLetter && space.test(text.charAt(at));
    const isWord = !isLetter && !isSpace && hasCjk(String.fromCodePoint(code));
    if (isSpace || isWord) wordEnd = visibleEnd;
    if (++count > size) return wordEnd || at;
    at += code > 0xffff ? 2 : 1;
    if (!isSpace) visibleEnd = at;
    if (isWord) wordEnd = visibleEnd;
  }
  return undefined;
}

function closingTags(html: string): string {
  const open: string[] = [];
  for (const token of html.match(tags) ?? []) {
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
  const end = text.length > size ? findCut(text, size, isHtml(input)) : undefined;
  if (end === undefined) return asHtml(input);
  const kept = text.slice(0, end);
  return asHtml(input, kept) + asHtml(ellipsis) + (isHtml(input) ? closingTags(kept) : "");
}
