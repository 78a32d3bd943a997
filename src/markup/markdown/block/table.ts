import { MarkupError } from "../../error.ts";
import { trimEnd, trimStart } from "../escape.ts";
import type { TableCell } from "../hooks.ts";
import { tokenizer } from "../tokenizer.ts";
import type { Table } from "../tokens.ts";
import { type Line, offsetOf, phraseAt } from "./lines.ts";

type Alignment = TableCell["alignment"];

/** Short rows are filled out, so a small source could otherwise make a vast table. */
const MAX_CELLS = 100_000;

function alignmentsOf({ body, indent }: Line): Alignment[] | undefined {
  if (indent > 3 || !/^[-:| \t]+$/.test(body)) return undefined;
  // marked wants a header with as many cells, and Goldmark does not, so the row stands in for its header.
  const row = body.replaceAll("\t", " ");
  return tokenizer.table(`${row}\n${row}`)?.align.map((alignment) => alignment ?? "");
}

function cellsOf(line: Line): string[] {
  const cells = trimEnd(line.body).split(/(?<!\\)\|/);
  if (cells.at(-1) === "") cells.pop();
  if (cells[0] === "") cells.shift();
  return cells;
}

function rowOf(line: Line, alignments: readonly Alignment[]): Table["rows"][number] {
  const cells = cellsOf(line);
  let offset = offsetOf(line) + (line.body[0] === "|" ? 1 : 0);
  return alignments.map((alignment, index) => {
    const cell = cells[index];
    if (cell === undefined) return { content: phraseAt("", line.end), alignment: "" };
    const text = trimStart(cell);
    const content = phraseAt(trimEnd(text), offset + cell.length - text.length);
    offset += cell.length + 1;
    return { content, alignment };
  });
}

/** Goldmark finds a table inside a paragraph: it runs from the line above the delimiter row to the end. */
export function findTable(
  lines: readonly Line[],
  tally: { cells: number },
): { table: Table; start: number } | undefined {
  for (const [start, header] of lines.entries()) {
    const delimiter = lines[start + 1];
    const alignments = delimiter && alignmentsOf(delimiter);
    if (!alignments) continue;
    if (cellsOf(header).length > alignments.length) return undefined;
    const offset = offsetOf(header);
    tally.cells += alignments.length * (lines.length - start - 1);
    if (tally.cells > MAX_CELLS) {
      throw new MarkupError(`the page's tables have more than ${MAX_CELLS} cells; split it`, offset);
    }
    const rows = [header, ...lines.slice(start + 2)].map((line) => rowOf(line, alignments));
    return { table: { type: "table", offset, rows }, start };
  }
  return undefined;
}
