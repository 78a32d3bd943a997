import { MarkupError } from "../../error.ts";
import { trimEnd } from "../escape.ts";
import { MARKER_START } from "../included.ts";
import type { Phrase } from "../tokens.ts";

/** What is left of a source line once the markers of the containers around it are taken off. */
export interface Line {
  readonly text: string;
  /** The text without its indentation: empty for a blank line. */
  readonly body: string;
  /** In columns. */
  readonly indent: number;
  /** The column at which the text starts, which decides how wide its tabs are. */
  readonly column: number;
  /** Where the line ends in the source, before its line ending. */
  readonly end: number;
  /** Lacks a container's marker, and so can only go on with a paragraph. */
  readonly lazy: boolean;
}

const tabWidthAt = (column: number): number => 4 - (column % 4);

function makeLine(text: string, column: number, end: number): Line {
  let indent = 0;
  let at = 0;
  for (; text[at] === " " || text[at] === "\t"; at++) indent += text[at] === " " ? 1 : tabWidthAt(column + indent);
  return { text, body: text.slice(at), indent, column, end, lazy: false };
}

/** Each may become a block or two, all of which are in memory at once. */
const MAX_LINES = 100_000;

export function splitLines(source: string): Line[] {
  const lines: Line[] = [];
  for (let start = 0; start < source.length; ) {
    if (lines.length === MAX_LINES) throw new MarkupError(`the page has more than ${MAX_LINES} lines; split it`, start);
    let next = source.indexOf("\n", start);
    if (next < 0) next = source.length;
    const end = next > start && source[next - 1] === "\r" ? next - 1 : next;
    const line = makeLine(source.slice(start, end), 0, end);
    // An indented marker would turn into a code block.
    lines.push(line.body[0] === MARKER_START ? makeLine(line.body, 0, end) : line);
    start = next + 1;
  }
  return lines;
}

/** Takes off up to `columns` of indentation. What is left of a tab becomes spaces. */
export function dedent(line: Line, columns: number): Line {
  const wanted = Math.min(columns, line.indent);
  if (wanted === 0) return line;
  let width = 0;
  let at = 0;
  while (width < wanted) width += line.text[at++] === " " ? 1 : tabWidthAt(line.column + width);
  const text = " ".repeat(width - wanted) + line.text.slice(at);
  return {
    text,
    body: line.body,
    indent: line.indent - wanted,
    column: line.column + wanted,
    end: line.end,
    lazy: false,
  };
}

/** What follows a marker of `length` characters at the start of the line's body. */
export function afterMarker(line: Line, length: number): Line {
  return makeLine(line.body.slice(length), line.column + line.indent + length, line.end);
}

export const offsetOf = (line: Line): number => line.end - line.body.length;

export const phraseAt = (text: string, offset: number): Phrase => ({ text, starts: [offset], tokens: [] });

export function phraseOf(lines: readonly Line[]): Phrase {
  return { text: trimEnd(lines.map((line) => line.body).join("\n")), starts: lines.map(offsetOf), tokens: [] };
}
