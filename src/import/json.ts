import { JSONParser, Tokenizer, TokenizerError, TokenParserError, TokenType } from "@streamparser/json";
import { decodeJson } from "../data/json.ts";
import { SiteError } from "../support/error.ts";
import { LARGEST_RECORD, readText, recordTooLarge, textChunks } from "./files.ts";
import type { SourceFile } from "./types.ts";

export const member = (object: unknown, name: string): unknown =>
  typeof object === "object" && object && Object.hasOwn(object, name) ? Reflect.get(object, name) : undefined;

export function text(object: unknown, name: string): string {
  return asText(member(object, name));
}

export const asText = (value: unknown): string =>
  value === null || value === undefined || typeof value === "object" ? "" : String(value);

/** One value counts as a list of one, as in ActivityStreams. */
export function list(object: unknown, name: string): unknown[] {
  const value = member(object, name) ?? [];
  return Array.isArray(value) ? value : [value];
}

const isSyntaxFault = (error: unknown) =>
  error instanceof TokenizerError || error instanceof TokenParserError || error instanceof TypeError;

/** The streaming parser knows no lines, so a small file is parsed again to find the fault. */
async function faultIn(file: SourceFile, cause: unknown): Promise<unknown> {
  if (!isSyntaxFault(cause)) return cause;
  if (file.size <= LARGEST_RECORD / 8) decodeJson(await readText(file), { file: file.name, firstLine: 1 });
  return new SiteError(`invalid JSON: ${(cause as Error).message}. Download it again`, { file: file.name }, { cause });
}

const breaksOff = (file: SourceFile) =>
  new SiteError("the file breaks off before its closing bracket. Download it again", { file: file.name });

/** The first of these keys that the file's outermost object has. No more is read than it takes to find it. */
export async function firstKey(file: SourceFile, keys: readonly string[]): Promise<string | undefined> {
  const tokenizer = new Tokenizer();
  let [depth, read] = [0, 0];
  let last: unknown;
  let found: string | undefined;
  tokenizer.onToken = ({ token, value }) => {
    if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) depth++;
    else if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) depth--;
    else if (token === TokenType.COLON && depth === 1) found ??= keys.find((key) => key === last);
    last = value;
  };
  try {
    for await (const chunk of textChunks(file)) {
      tokenizer.write(chunk);
      read += chunk.length;
      if (found || read > LARGEST_RECORD) return found;
    }
  } catch (error) {
    if (found) return found;
    throw await faultIn(file, error);
  }
  if (depth > 0) throw breaksOff(file);
  return undefined;
}

export interface JsonRecord {
  /** The key of the list or object that holds it, and its own. */
  readonly parent: string;
  readonly key: string;
  readonly value: unknown;
}

/** The values at these paths, such as `$.items.*`, one at a time. */
export async function* jsonRecords(file: SourceFile, paths: string[]): AsyncGenerator<JsonRecord> {
  const parser = new JSONParser({ paths, keepStack: false });
  const ready: JsonRecord[] = [];
  parser.onValue = ({ value, key, stack }) => {
    ready.push({ parent: String(stack.at(-1)?.key ?? ""), key: String(key), value });
  };
  let sinceRecord = 0;
  for await (const chunk of textChunks(file)) {
    try {
      parser.write(chunk);
    } catch (error) {
      throw await faultIn(file, error);
    }
    sinceRecord = ready.length > 0 ? 0 : sinceRecord + chunk.length;
    if (sinceRecord > LARGEST_RECORD) throw recordTooLarge({ file: file.name });
    yield* ready.splice(0);
  }
  if (!parser.isEnded) throw breaksOff(file);
}
