import { Lexer } from "marked";
import type { GoldmarkConfig } from "../../../config/types.ts";
import { readAttributes } from "../attributes.ts";
import { NOT_HTML, tokenizer } from "../tokenizer.ts";
import type { Line } from "./lines.ts";

export const rules = Lexer.rules.block.normal;

const LIST_MARKER = /^(?:[-+*]|(\d{1,9})[.)])(?=[ \t]|$)/;
export const FOOTNOTE_MARKER = /^\[\^((?![ \t]*\])(?:[^[\]\\]|\\.)+)\]:/;

/** Goldmark sees no marker behind a tab, even one that is narrower than four columns. */
const isBehindTab = (line: Line): boolean => line.text.lastIndexOf("\t", line.text.length - line.body.length) >= 0;

/** The marker of a list item, and then its number if it has one. */
export function listMarker(line: Line): RegExpExecArray | null {
  return line.indent > 3 || isBehindTab(line) ? null : LIST_MARKER.exec(line.body);
}

export const startsDescription = (line: Line): boolean => line.indent === 0 && /^:[ \t]/.test(line.body);

/** Whether a line starts a block of its own although a paragraph is open. */
export function interruptsParagraph(line: Line, config: GoldmarkConfig): boolean {
  const { body, indent } = line;
  if (indent > 3) return false;
  if (body[0] === "[") return config.extensions.footnote.enable && FOOTNOTE_MARKER.test(body);
  if (body[0] === "{") return config.parser.attribute.block && readAttributes(body, 0) !== undefined;
  if (NOT_HTML.test(body) || (isBehindTab(line) && LIST_MARKER.test(body) && !tokenizer.hr(body))) return false;
  return /^[-+*_#>`~<\d]/.test(body) && rules.paragraph.exec(`a\n${body}\n`)?.[0] === "a";
}

/** Whether a line that lacks its container's marker could still go on with a paragraph inside. */
export function mayBeLazy(line: Line, config: GoldmarkConfig): boolean {
  return line.body !== "" && !interruptsParagraph(line, config) && !listMarker(line);
}
