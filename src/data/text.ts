import { Buffer, isUtf8 } from "node:buffer";
import { SiteError } from "../support/error.ts";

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
  const text = decodeUtf16(bytes) ?? decodeDeclared(bytes, declared) ?? decodeUtf8(bytes);
  return text.includes("\r") ? text.replaceAll(text.includes("\n") ? "\r\n" : "\r", "\n") : text;
}

/** Whether `decodeText` has to guess, and is likely wrong: Western text has no long runs of accented letters. */
export function seemsOtherCodePage(bytes: Uint8Array): boolean {
  if (isUtf8(bytes) || decodeUtf16(bytes) !== undefined) return false;
  const runs =
    Buffer.from(bytes)
      .toString("latin1")
      .match(/[\x80-\xff]{4,}/g) ?? [];
  return runs.some((run) => !isUtf8(Buffer.from(run, "latin1")));
}

function decodeUtf16(bytes: Uint8Array): string | undefined {
  const [a, b, c, d] = bytes;
  // Without a mark, two leading ASCII characters give the byte order away.
  const isLittle = (a === 0xff && b === 0xfe) || (b === 0 && d === 0 && a !== 0 && c !== 0);
  const isBig = (a === 0xfe && b === 0xff) || (a === 0 && c === 0 && Boolean(b && d));
  if (!isLittle && !isBig) return undefined;
  const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  return (isBig ? units.swap16() : units).toString("utf16le").replace(/^\uFEFF/, "");
}

function decodeDeclared(bytes: Uint8Array, label: string | undefined): string | undefined {
  const decoder = label ? new TextDecoder(label) : undefined;
  // These are often declared wrongly, and the bytes tell them apart anyway.
  return decoder && !/^(utf-|windows-1252)/.test(decoder.encoding) ? decoder.decode(bytes) : undefined;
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
