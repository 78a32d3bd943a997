import { cjkWeight } from "../go/text/words.ts";
import type { Paragraph } from "../markup/format.ts";
import { HTML, readMarkup } from "../markup/html-reader.ts";
import type { Part } from "./shortcode-parser.ts";
import { stripHtml } from "./strip-html.ts";

/** Stands for `<!--more-->` while the text is converted, which may drop or escape a comment. */
export const DIVIDER = "HUGOMORE42";

export interface Divider {
  readonly kind: "divider";
  readonly offset: number;
}

/** Picks out the first `<!--more-->`, with the white space after it. Within a shortcode it divides nothing. */
export function takeDivider(parts: readonly Part[], divider = /<!--more-->[ \t\r\n]*/): (Part | Divider)[] {
  let isFound = false;
  const split = (part: Part): (Part | Divider)[] => {
    if (isFound) return [part];
    if (part.kind === "call") {
      return [{ ...part, inner: part.inner.flatMap(split).filter((piece) => piece.kind !== "divider") }];
    }
    const match = divider.exec(part.text);
    if (!match) return [part];
    isFound = true;
    const end = match.index + match[0].length;
    return [
      { ...part, text: part.text.slice(0, match.index) },
      { kind: "divider", offset: part.offset + match.index },
      { kind: "text", text: part.text.slice(end), offset: part.offset + end },
    ];
  };
  return parts.flatMap(split);
}

/** Rendered text, cut in two. */
export interface Division {
  readonly content: string;
  readonly summary: string;
  readonly rest: string;
}

const ONLY_OPENING_TAGS = /^(?:<div[^>]*>\s*)?<p[^>]*>\s*$/;

export function divideManually(html: string, paragraph: Paragraph | undefined): Division {
  const at = html.indexOf(DIVIDER);
  if (at < 0) return { content: html.trim(), summary: "", rest: html.trim() };
  let before = html.slice(0, at);
  let after = html.slice(at + DIVIDER.length);
  let closing = "";
  if (paragraph) {
    const endTag = `</${paragraph.tag}>`;
    const paragraphEnd = after.indexOf(endTag);
    const tail = paragraphEnd < 0 ? after : after.slice(0, paragraphEnd + endTag.length);
    const paragraphStart = before.lastIndexOf(`<${paragraph.tag}`);
    after = after.slice(tail.length);
    if (paragraphStart >= 0 && ONLY_OPENING_TAGS.test(before.slice(paragraphStart))) {
      before = before.slice(0, paragraphStart);
      after = after.replace(/^\n/, "");
    } else {
      // The divider has no paragraph of its own, so the summary runs to the end of the one that it is in.
      closing = tail.replace(/^\n/, "");
    }
  }
  return { content: (before + closing + after).trim(), summary: (before + closing).trim(), rest: after.trim() };
}

/** Cuts after the paragraph in which the count of words is reached, or after the list or quote that holds it. */
export function divideAutomatically(html: string, words: number, isCjk: boolean, paragraph?: Paragraph): Division {
  const end = words > 0 ? endOfSummary(html, words, isCjk, `</${paragraph?.tag ?? "p"}>`) : 0;
  return { content: html, summary: html.slice(0, end).trim(), rest: html.slice(end).trim() };
}

const PIECE = /\P{White_Space}+/gu;
const LOOKS_LIKE_MARKUP = /^(?:>$|<\/?[A-Za-z]+>?$|[A-Za-z]+=["'])/;

function endOfSummary(html: string, words: number, isCjk: boolean, endTag: string): number {
  let count = 0;
  let start = 0;
  for (let end = html.indexOf(endTag); end >= 0; end = html.indexOf(endTag, start)) {
    // Hugo's count leaves out a paragraph's last character, and takes in the ">" that ended the one before.
    const lastLength = (html.codePointAt(end - 2) ?? 0) > 0xffff ? 2 : 1;
    for (const piece of html.slice(start, Math.max(start, end - lastLength)).match(PIECE) ?? []) {
      if (!LOOKS_LIKE_MARKUP.test(piece)) count += isCjk ? cjkWeight(stripHtml(piece)) : 1;
      if (count >= words) return outsideElements(html, end + endTag.length);
    }
    start = end + endTag.length - 1;
  }
  return html.length;
}

const VOID_ELEMENT = /^(?:area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/;

/** The first place from `cut` on at which no element is open, or `cut` itself if there is none. */
function outsideElements(html: string, cut: number): number {
  const open: string[] = [];
  const counts = new Map<string, number>();
  const tally = (name: string, change: number) => counts.set(name, (counts.get(name) ?? 0) + change);
  let place = cut;
  readMarkup(html, HTML, (piece) => {
    if (open.length === 0 && piece.start >= cut) return "stop";
    if (piece.kind === "open" && !piece.isSelfClosed && !VOID_ELEMENT.test(piece.name)) {
      open.push(piece.name);
      tally(piece.name, 1);
    } else if (piece.kind === "close" && counts.get(piece.name)) {
      for (const closed of open.splice(open.lastIndexOf(piece.name))) tally(closed, -1);
    }
    if (open.length > 0 || piece.end < cut) return undefined;
    place = piece.end;
    return "stop";
  });
  return place;
}

/** Takes the paragraph tags from text that has only one paragraph. */
export function unwrapParagraph(html: string, paragraph: Paragraph | undefined): string {
  const { open = "<p>", close = "</p>" } = paragraph ?? {};
  const first = html.indexOf(open);
  if (first < 0 || html.includes(open, first + 1)) return html;
  const trimmed = html.trim();
  const isWhole = trimmed.startsWith(open) && trimmed.endsWith(close);
  return isWhole ? trimmed.slice(open.length, -close.length).trim() : trimmed;
}
