import { type Entities, unescapeMarkdown } from "./escape.ts";

/*
 * Parsing a page costs several times what indexing it does. So this reads the source line by line, and where it is
 * unsure whether a reader sees something, it leaves that out.
 */

const FENCE = /^[\s>]*(?:(?:[-*+]|\d+[.)]) +)?(`{3,}(?=[^`]*$)|~{3,})/;
const UNSEEN_BLOCK = /^ {0,3}<(?:!--|(script|style)(?![\w-]))/i;
const HTML_BLOCK =
  /^ {0,3}(?:<\/?(?:address|article|aside|blockquote|center|d[dlt]|details|dialog|div|fig(?:ure|caption)|footer|form|h[1-6r]|header|iframe|li|main|nav|[ou]l|p|pre|section|summary|t(?:[dhr]|able))(?![\w-])|<\/?[a-z][\w-]*(?:\s[^<>]*)?>\s*$)/i;
const NOT_PROSE = /^ {0,3}(?:\[[^\]^][^\]]{0,999}\]:|\{[.#\w][^{}]*\}\s*$|[-=*_|:][-=*_|: ]*$)/;
const LINE_MARKERS = /^(?:[\s>]|#{1,6} |[-*+:] |\d{1,9}[.)] |\[[ xX]\] |\[![A-Za-z]+\][+-]?|\[\^[^\]]{1,99}\]:)+/;
const HEADING_ATTRIBUTES = /\{[^{}]*\}\s*$/;
const DESTINATION = String.raw`(?:\((?:[^()]|\([^()]{0,999}\)){0,2000}\)|\[[^\][]{0,999}\])`;
const INLINE = new RegExp(
  [
    String.raw`(\\[!-/:-@[-\x60{-~]|&#?\w{1,32};)`,
    String.raw`(?<!\x60)(\x60{1,3})(?!\x60)((?:[^\n]|\n(?!\n)){1,2000}?)\2(?!\x60)`,
    String.raw`<((?:https?:|[\w.+-]{1,64}@)[^\s<>]+)>`,
    String.raw`(<!--[^]*?(?:-->|$)|<(script|style|template)\b[^]*?(?:</\6>|$)|!\[[^\][]{0,999}\]${DESTINATION}|\|)`,
    String.raw`</?([a-z][\w-]*)(?:[\s/](?:"[^"]{0,2000}"|[^<>"]){0,2000})?>`,
    String.raw`\[\^[^\][]{1,99}\]|\]${DESTINATION}|[[\]]|~~|\*+|\b_+|(?<!_)_+\b`,
  ].join("|"),
  "gi",
);
const WITHIN_WORD = /^(?:a|abbr|b|code|em|i|mark|s|small|span|strong|su[bp]|u)$/i;

function inlineText(prose: string, entities: Entities): string {
  return prose.replace(INLINE, (_, escaped, _ticks, code, address, gap, _element, tag) => {
    if (escaped) return unescapeMarkdown(escaped, entities);
    return code ?? address ?? (gap || (tag && !WITHIN_WORD.test(tag)) ? " " : "");
  });
}

function proseOf(line: string): string {
  // A line that looks like a marker may yet end a comment.
  if (NOT_PROSE.test(line) && !line.includes("-->")) return "";
  return (line.startsWith("#") ? line.replace(HEADING_ATTRIBUTES, "") : line).replace(LINE_MARKERS, "");
}

/** Unless `showsHtml`, blocks of HTML are dropped, as Hugo drops them. */
export function readableMarkdown(markdown: string, showsHtml: boolean, entities: Entities): string {
  const pieces: string[] = [];
  let prose: string[] = [];
  let fence: string | undefined;
  /** What ends the comment or script that is open. */
  let closer: string | undefined;
  let isInHtml = false;
  for (const line of markdown.split("\n")) {
    const marker: string | undefined = FENCE.exec(line)?.[1];
    const opener: RegExpExecArray | null = fence || closer ? null : UNSEEN_BLOCK.exec(line);
    if (opener) closer = opener[1] ? `</${opener[1].toLowerCase()}>` : "-->";
    if (closer) {
      const end = line.toLowerCase().indexOf(closer);
      if (end < 0) continue;
      // Unless HTML is shown, the rest of the line goes with the block.
      if (showsHtml) prose.push(line.slice(end + closer.length));
      closer = undefined;
    } else if (fence) {
      if (marker?.startsWith(fence) && line.trimEnd().endsWith(marker)) fence = undefined;
      else pieces.push(line);
    } else if (marker) {
      fence = marker;
      pieces.push(inlineText(prose.join("\n"), entities));
      prose = [];
    } else {
      isInHtml = !showsHtml && (isInHtml ? line.trim() !== "" : HTML_BLOCK.test(line));
      if (!isInHtml) prose.push(proseOf(line));
    }
  }
  return [...pieces, inlineText(prose.join("\n"), entities)].join("\n");
}
