import { escapeHtml } from "../../../go/text/html-escape.ts";
import { attributeText } from "../attributes.ts";
import type { TableCell, TableData } from "../hooks.ts";

function section(tag: string, cellTag: string, rows: TableData["head"]): string {
  const cell = ({ text, alignment }: TableCell): string =>
    `\t\t\t\t\t<${cellTag}${alignment && ` style="text-align: ${alignment}"`}>${text}</${cellTag}>\n`;
  return `\t<${tag}>\n${rows.map((row) => `\t\t\t<tr>\n${row.map(cell).join("")}\t\t\t</tr>\n`).join("")}\t</${tag}>\n`;
}

/** A table as Hugo writes it, to the byte, when the site has no hook for tables. */
export function writeTable({ attributes, head, body }: TableData): string {
  const written = [...attributes]
    .filter(([, value]) => value)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, value]) => ` ${name}="${escapeHtml(attributeText(value))}"`);
  return `<table${written.join("")}>\n${section("thead", "th", head)}${section("tbody", "td", body)}</table>\n`;
}
