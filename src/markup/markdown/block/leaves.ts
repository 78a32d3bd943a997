import { readAttributes } from "../attributes.ts";
import { trimEnd, trimStart } from "../escape.ts";
import { stripIncludeMarkers } from "../included.ts";
import { maskSpaces, tokenizer } from "../tokenizer.ts";
import type { HeadingBlock, Phrase, WrittenAttributes } from "../tokens.ts";
import { dedent, type Line, offsetOf, phraseAt } from "./lines.ts";
import type { BlockRule, Run } from "./run.ts";

/** Takes the lines that a token of marked's covers. */
function take(run: Run, { raw }: { raw: string }): Line[] {
  const start = run.at;
  run.at += raw.replace(/\n$/, "").split("\n").length;
  return run.lines.slice(start, run.at);
}

/** Joins lines with the tabs and line endings that they had, which marked's tokens lack. */
function verbatim(run: Run, lines: readonly Line[], indent: number): string {
  let text = "";
  for (const line of lines) text += dedent(line, indent).text + (run.source[line.end] === "\r" ? "\r\n" : "\n");
  return stripIncludeMarkers(text);
}

export const indentedCode: BlockRule = (run, first) => {
  const token = tokenizer.code(run.textFrom(run.at));
  if (token)
    run.blocks.push({ type: "indentedCode", offset: offsetOf(first), text: verbatim(run, take(run, token), 4) });
  return token !== undefined;
};

export const fence: BlockRule = (run, first) => {
  const token = tokenizer.fences(run.textFrom(run.at));
  if (!token) return false;
  // A fence that is never closed takes the last line ending too.
  const lines = take(run, token).slice(1, token.raw.endsWith("\n") ? undefined : -1);
  const info = trimEnd(trimStart(stripIncludeMarkers(first.body).replace(/^(?:`+|~+)/, "")));
  run.blocks.push({ type: "fence", offset: offsetOf(first), info, text: verbatim(run, lines, first.indent) });
  return true;
};

export const rule: BlockRule = (run, line) => {
  if (!tokenizer.hr(line.body)) return false;
  run.blocks.push({ type: "rule", offset: offsetOf(line) });
  run.at++;
  return true;
};

/** The kinds of HTML block that end at a closing mark, and not at a blank line. */
const ENDS_AT_MARK = /^<(?:[!?]|(?:script|pre|style|textarea)(?:[\s>]|$))/i;

export const rawHtml: BlockRule = (run, first) => {
  const token = tokenizer.html(run.textFrom(run.at));
  if (!token) return false;
  const lines = take(run, token);
  const written = verbatim(run, lines, 0);
  const text = lines.at(-1)?.end === run.source.length ? written.replace(/\n$/, "") : written;
  const hasClosingLine = ENDS_AT_MARK.test(first.body) && lines.length > 1 && !!lines.at(-1)?.body.includes(">");
  run.blocks.push({ type: "rawHtml", offset: offsetOf(first), text, hasClosingLine });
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

export const heading: BlockRule = (run, line) => {
  const token = tokenizer.heading(maskSpaces(line.body));
  if (!token) return false;
  const rest = trimStart(line.body.slice(token.depth));
  const content = phraseAt(rest.slice(0, token.text.length), line.end - rest.length);
  const block = headingOf(run, token.depth, content, offsetOf(line));
  // Closing hashes may also stand before the attributes.
  const { text } = (block.attributes && tokenizer.heading(`# ${maskSpaces(block.content.text)}`)) || token;
  run.blocks.push({ ...block, content: { ...content, text: rest.slice(0, text.length) } });
  run.at++;
  return true;
};
