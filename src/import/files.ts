import { Buffer } from "node:buffer";
import { posix } from "node:path";
import { CsvError, parse } from "csv-parse/sync";
import { decodeChunks, decodeText } from "../data/text.ts";
import { type Position, SiteError } from "../support/error.ts";
import type { Source, SourceFile } from "./types.ts";

/** The most that is held in memory at once: one post, or one file that is read whole. */
export const LARGEST_RECORD = 64 * 2 ** 20;

export const recordTooLarge = (position: Position): SiteError =>
  new SiteError(
    `one post or table may have ${LARGEST_RECORD / 2 ** 20} MiB at most. Take it out of the export`,
    position,
  );

/** The first chunk, which is enough to tell a file's format. */
export async function headOf(file: SourceFile): Promise<Uint8Array> {
  for await (const chunk of file.read()) return chunk;
  return new Uint8Array();
}

export function declaredEncoding(head: Uint8Array): string | undefined {
  return /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/.exec(String.fromCharCode(...head.subarray(0, 200)))?.[1];
}

export async function* textChunks(file: SourceFile): AsyncGenerator<string> {
  const encoding = declaredEncoding(await headOf(file));
  try {
    new TextDecoder(encoding);
  } catch (cause) {
    const reason = `the encoding "${encoding}" is unknown. Convert the file to UTF-8, and say so in its first line`;
    throw new SiteError(reason, { file: file.name, line: 1 }, { cause });
  }
  yield* decodeChunks(file.read(), encoding);
}

export async function readText(file: SourceFile): Promise<string> {
  if (file.size > LARGEST_RECORD) throw recordTooLarge({ file: file.name });
  return decodeText(Buffer.concat(await Array.fromAsync(file.read())));
}

export type Row = Readonly<Record<string, string | undefined>>;

/** The rows of a CSV file, by the names in its header. A spreadsheet may have saved it again, with semicolons. */
export async function readRows(file: SourceFile): Promise<Row[]> {
  const text = await readText(file);
  const delimiter = /[,;\t]/.exec(text)?.[0];
  const columns = (names: string[]) => names.map((name) => name.trim().toLowerCase());
  try {
    return parse(text, { columns, delimiter, skip_empty_lines: true, skip_records_with_empty_values: true });
  } catch (cause) {
    if (!(cause instanceof CsvError)) throw cause;
    const position = { file: file.name, line: Number(cause.lines) || 1 };
    throw new SiteError(`the table is damaged or breaks off: ${cause.message}. Download it again`, position, { cause });
  }
}

export const pathBeside = (file: SourceFile, path: string): string => posix.join(posix.dirname(file.path), path);

export const fileBeside = ({ files }: Source, file: SourceFile, name: string): SourceFile | undefined =>
  files.find(({ path }) => path === pathBeside(file, name));
