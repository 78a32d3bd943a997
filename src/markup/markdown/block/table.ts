import { MarkupError } from "../../error.ts";
import { trimEnd, trimStart } from "../escape.ts";
import type { TableCell } from "../hooks.ts";
import type { Table } from "../tokens.ts";
import { type Line, offsetOf, phraseAt } from "./lines.ts";

type Alignment = TableCell["alignment"];

/** Short rows are filled out, so a small source could otherwise make a vast table. */
const MAX_CELLS = 100_000;

function alignmentsOf({ body, indent }: Line): Alignment[] | undefined {
  if (indent > 3 || !/^[-:| \t]+$/.test(body) || /^-+$/.test(body)) return undefined;
  const columns = body.split("|").map((column) => column.trim());
  if (columns[0] === "") columns.shift();
  if (columns.at(-1) === "") columns.pop();
  if (columns.length === 0 || !columns.every((column) => /^:?-+:?$/.test(column))) return undefined;
  return columns.map((column) => {
    if (column.startsWith(":")) return column.endsWith(":") ? "center" : "left";
    return column.endsWith(":") ? "right" : "";
  });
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
