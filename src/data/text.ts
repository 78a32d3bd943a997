import { Buffer, isUtf8 } from "node:buffer";
import { SiteError, type Warn } from "../support/error.ts";

/** Parsed data takes some ten times the room of its text, and a Worker has 128 MB. */
const MAX_TEXT_MEBIBYTES = 8;

const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: false });

/** Windows-1252 differs from Latin-1 in the bytes 0x80 to 0x9f alone. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/**
 * A file's text, however an editor saved it: without a byte-order mark, and with "\n" to end its lines.
 * `declared` is the encoding that the file names for itself. An unknown one throws a RangeError.
 */
export function decodeText(bytes: Uint8Array, declared?: string): string {
  const text = decodeUtf16(bytes) ?? declaredDecoder(declared)?.decode(bytes) ?? decodeUtf8(bytes);
  return text.includes("\r") ? text.replaceAll(text.includes("\n") ? "\r\n" : "\r", "\n") : text;
}

/** As `decodeText`, for a file that is too large to hold. The first chunk has the start that shows the encoding. */
export async function* decodeChunks(chunks: AsyncIterable<Uint8Array>, declared?: string): AsyncGenerator<string> {
  let decode: ((chunk?: Uint8Array) => string) | undefined;
  let held = "";
  for await (const chunk of chunks) {
    decode ??= chunkDecoder(chunk, declared);
    const text = held + decode(chunk);
    // The next chunk may begin with the other half of a line ending.
    held = text.endsWith("\r") ? "\r" : "";
    yield text.slice(0, text.length - held.length).replace(/\r\n?/g, "\n");
  }
  yield held + (decode?.() ?? "");
}

function chunkDecoder(start: Uint8Array, declared: string | undefined): (chunk?: Uint8Array) => string {
  const order = utf16Order(start);
  const decoder = order ? new TextDecoder(order) : declaredDecoder(declared);
  if (decoder) return (chunk) => decoder.decode(chunk, { stream: chunk !== undefined });
  let held: Uint8Array = new Uint8Array();
  return (chunk) => {
    const bytes = chunk ? Buffer.concat([held, chunk]) : held;
    const end = chunk ? endOfWholeCharacters(bytes) : bytes.length;
    held = bytes.subarray(end);
    return decodeUtf8(bytes.subarray(0, end));
  };
}

/** Where to cut UTF-8 that goes on, so that no character is split. */
export function endOfWholeCharacters(bytes: Uint8Array): number {
  const lead = bytes.subarray(-3).findLastIndex((byte) => byte >= 0xc0);
  return lead < 0 ? bytes.length : Math.max(0, bytes.length - 3) + lead;
}

/** Bytes that Western text does not have, where an accented letter stands alone or among ASCII ones. */
const OTHER_SCRIPT = new RegExp(
  [
    String.raw`[\x80-\xff]{4,}`,
    // A short word of Cyrillic or Greek, or one Chinese character.
    String.raw`(?<![a-zA-Z\x80-\xff])[\xb0-\xff]{2,3}(?![a-zA-Z\x80-\xff])`,
    // Shift-JIS and GBK, whose second bytes may be ASCII.
    String.raw`(?<![a-zA-Z\x80-\xff])(?:[\x81-\x9f][\x40-\xfc]){2,}(?![\x80-\xbf])`,
  ].join("|"),
  "g",
);

/** Whether `decodeText` has to guess, and is likely wrong. */
export function seemsOtherCodePage(bytes: Uint8Array): boolean {
  if (isUtf8(bytes) || utf16Order(bytes)) return false;
  const runs = Buffer.from(bytes).toString("latin1").matchAll(OTHER_SCRIPT);
  return runs.some(([run]) => !isUtf8(Buffer.from(run, "latin1")));
}

/** The file is named in the message, since a render keeps one warning of each wording. */
export const notUtf8 = (file: string): string =>
  `${file} is not in UTF-8, and its text is likely garbled; save it as UTF-8`;

/** As `decodeText`, with a warning if it had to guess. */
export function decodeFile(bytes: Uint8Array, file: string, warn: Warn): string {
  if (seemsOtherCodePage(bytes)) warn(notUtf8(file));
  return decodeText(bytes);
}

function utf16Order([a, b, c, d]: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  // Without a mark, two leading ASCII characters give the byte order away.
  if ((a === 0xff && b === 0xfe) || (b === 0 && d === 0 && a !== 0 && c !== 0)) return "utf-16le";
  return (a === 0xfe && b === 0xff) || (a === 0 && c === 0 && b && d) ? "utf-16be" : undefined;
}

function decodeUtf16(bytes: Uint8Array): string | undefined {
  const order = utf16Order(bytes);
  if (!order) return undefined;
  const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  return (order === "utf-16be" ? units.swap16() : units).toString("utf16le").replace(/^\uFEFF/, "");
}

function declaredDecoder(label: string | undefined) {
  const decoder = label ? new TextDecoder(label) : undefined;
  // These are often declared wrongly, and the bytes tell them apart anyway.
  return decoder && !/^(utf-|windows-1252)/.test(decoder.encoding) ? decoder : undefined;
}

function decodeUtf8(bytes: Uint8Array): string {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return decodeMixed(bytes);
  }
}

/** Keeps whatever is valid UTF-8, so that one pasted Windows byte does not garble the rest of a file. */
function decodeMixed(bytes: Uint8Array): string {
  return Buffer.from(bytes)
    .toString("latin1")
    .replace(/[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g, (run) => {
      const character = Buffer.from(run, "latin1").toString("utf8");
      if (!character.includes("\uFFFD")) return character;
      return run.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
    })
    .replace(/^\uFEFF/, "");
}

/** For a file that is to be parsed, as opposed to one that is only served. Call it before reading the file. */
export function checkTextSize(file: string, size: number): void {
  if (size <= MAX_TEXT_MEBIBYTES * 2 ** 20) return;
  const reason = `a page, template or data file may have ${MAX_TEXT_MEBIBYTES} MiB at most. Split it, or move it to static/`;
  throw new SiteError(reason, { file });
}

/** The line, counted from 1, that holds the character at this offset. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at !== -1 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}
