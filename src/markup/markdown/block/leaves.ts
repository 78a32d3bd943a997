import { readAttributes } from "../attributes.ts";
import { trimEnd, trimStart } from "../escape.ts";
import { stripIncludeMarkers } from "../included.ts";
import type { HeadingBlock, Phrase, WrittenAttributes } from "../tokens.ts";
import { dedent, type Line, offsetOf, phraseAt } from "./lines.ts";
import type { BlockRule, Run } from "./run.ts";
import { NOT_HTML, rules } from "./starts.ts";

/** Takes lines for as long as they pass the test. */
function takeWhile(run: Run, test: (line: Line) => boolean): Line[] {
  const start = run.at;
  for (let line = run.lines[start]; line && !line.lazy && test(line); line = run.lines[run.at]) run.at++;
  return run.lines.slice(start, run.at);
}

/** Joins lines with the line endings that they had. */
function verbatim(run: Run, lines: readonly Line[], indent: number): string {
  let text = "";
  for (const line of lines) text += dedent(line, indent).text + (run.source[line.end] === "\r" ? "\r\n" : "\n");
  return stripIncludeMarkers(text);
}

export const indentedCode: BlockRule = (run, first) => {
  const lines = takeWhile(run, (line) => line.indent >= 4 || line.body === "");
  while (lines.at(-1)?.body === "") lines.pop();
  run.blocks.push({ type: "indentedCode", offset: offsetOf(first), text: verbatim(run, lines, 4) });
  return true;
};

export const fence: BlockRule = (run, first) => {
  const [, marker, info = ""] = rules.fences.exec(stripIncludeMarkers(first.body)) ?? [];
  if (!marker) return false;
  run.at++;
  const closes = ({ indent, body }: Line) => indent < 4 && body.startsWith(marker) && /^(?:`+|~+)[ \t]*$/.test(body);
  const lines = takeWhile(run, (line) => !closes(line));
  if (run.lines[run.at]?.lazy === false) run.at++;
  const text = verbatim(run, lines, first.indent);
  run.blocks.push({ type: "fence", offset: offsetOf(first), info: trimEnd(trimStart(info)), text });
  return true;
};

export const rule: BlockRule = (run, line) => {
  if (!rules.hr.test(line.body)) return false;
  run.blocks.push({ type: "rule", offset: offsetOf(line) });
  run.at++;
  return true;
};

/** How the kinds of HTML block start that do not end at a blank line, and how they end. */
const HTML_ENDS: readonly (readonly [start: RegExp, end: RegExp])[] = [
  [/^<(?:script|pre|style|textarea)(?:[\s>]|$)/i, /<\/(?:script|pre|style|textarea)>/i],
  [/^<!--/, /-->/],
  [/^<\?/, /\?>/],
  [/^<!\[CDATA\[/, /\]\]>/],
  [/^<!/, />/],
];

export const rawHtml: BlockRule = (run, first) => {
  if (!rules.html.test(first.body) || NOT_HTML.test(first.body)) return false;
  const end = HTML_ENDS.find(([start]) => start.test(first.body))?.[1];
  const lines = takeWhile(run, (line) => (end ? !end.test(line.body) : line.body !== ""));
  const closing = end && run.lines[run.at];
  const isClosed = closing?.lazy === false;
  if (isClosed) {
    lines.push(closing);
    run.at++;
  }
  const text = verbatim(run, lines, 0);
  run.blocks.push({
    type: "rawHtml",
    offset: offsetOf(first),
    text: lines.at(-1)?.end === run.source.length ? text.replace(/\n$/, "") : text,
    hasClosingLine: isClosed && lines.length > 1,
  });
  return true;
};

/** A line of attributes belongs to the block directly above it. */
export const blockAttributes: BlockRule = (run, line) => {
  const found = run.config.parser.attribute.block && readAttributes(line.body, 0);
  if (!found) return false;
  run.blocks.push({ type: "attributes", offset: offsetOf(line), attributes: found.attributes });
  run.at++;
  return true;
};

function trailingAttributes(text: string): { attributes: WrittenAttributes; start: number } | undefined {
  if (!text.endsWith("}")) return undefined;
  for (let start = text.indexOf("{", text.lastIndexOf("\n")); start >= 0; start = text.indexOf("{", start + 1)) {
    const isEscaped = text[start - 1] === "\\" && text[start - 2] !== "\\";
    const found = isEscaped ? undefined : readAttributes(text, start);
    if (found?.end === text.length) return { attributes: found.attributes, start };
  }
  return undefined;
}

export function headingOf(run: Run, level: number, content: Phrase, offset: number): HeadingBlock {
  const found = run.config.parser.attribute.title ? trailingAttributes(content.text) : undefined;
  if (!found) return { type: "heading", offset, level, content };
  const text = trimEnd(content.text.slice(0, found.start));
  return { type: "heading", offset, level, content: { ...content, text }, attributes: found.attributes };
}

function withoutClosingHashes(text: string): string {
  let end = text.length;
  while (text[end - 1] === "#") end--;
  return end === 0 || text[end - 1] === " " || text[end - 1] === "\t" ? trimEnd(text.slice(0, end)) : text;
}

export const heading: BlockRule = (run, line) => {
  const hashes = rules.heading.exec(line.body)?.[1];
  if (!hashes) return false;
  const rest = trimStart(line.body.slice(hashes.length));
  const content = phraseAt(withoutClosingHashes(trimEnd(rest)), line.end - rest.length);
  const block = headingOf(run, hashes.length, content, offsetOf(line));
  const text = block.attributes ? withoutClosingHashes(block.content.text) : content.text;
  run.blocks.push({ ...block, content: { ...content, text } });
  run.at++;
  return true;
};
