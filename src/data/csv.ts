import { CsvError, parse } from "csv-parse/sync";
import type { Value } from "../go/values/value.ts";
import { dataError, type Origin } from "./plain.ts";

export interface CsvOptions {
  readonly delimiter?: string;
  readonly comment?: string;
  readonly lazyQuotes?: boolean;
  /** "map" makes each row a map, keyed by the first row. */
  readonly targetType?: "slice" | "map";
}

export function decodeCsv(text: string, origin: Origin, options: CsvOptions): Value {
  const rows = parseRows(text, origin, options);
  if (options.targetType !== "map") return rows;
  const [header, ...records] = rows;
  if (!header) return new Map();
  if (records.length === 0) throw dataError("CSV read as maps needs a header row and at least one more", origin);
  if (new Set(header).size < header.length) throw dataError("the CSV header repeats a name: rename one", origin);
  return records.map((record) => new Map(header.map((name, column) => [name, record[column] ?? ""])));
}

/** Where a comma marks decimals, spreadsheets put semicolons between columns. */
function delimiterAdvice(text: string, delimiter: string): string {
  const [first = ""] = text.trimStart().split("\n", 1);
  const unquoted = first.replace(/"[^"]*"/g, "");
  const [likely = delimiter] = [";", "\t", delimiter, ",", "|"]
    .filter((sign) => unquoted.includes(sign))
    .sort((a, b) => unquoted.split(b).length - unquoted.split(a).length);
  const [used, other] = [delimiter, likely].map((sign) => JSON.stringify(sign));
  return likely === delimiter
    ? `. The delimiter is ${used}: put quotes around a value that has one`
    : `. The delimiter is ${used}, but the file seems to use ${other}: save it with ${used}, or pass (dict "delimiter" ${other}) to transform.Unmarshal`;
}

function parseRows(text: string, origin: Origin, { delimiter, comment, lazyQuotes }: CsvOptions): string[][] {
  try {
    return parse(text, {
      delimiter: delimiter || ",",
      record_delimiter: ["\r\n", "\n"],
      comment: comment || undefined,
      comment_no_infix: true,
      relax_quotes: lazyQuotes,
      skip_empty_lines: true,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw dataError(
      `invalid CSV: ${error.message}${delimiterAdvice(text, delimiter || ",")}`,
      origin,
      Number(error.lines) || 1,
    );
  }
}
