import { Buffer, isUtf8 } from "node:buffer";

/**
 * A Go string may hold any bytes. In text made from bytes that are not UTF-8, each byte beyond ASCII
 * stands as a lone surrogate, so that `bytesOfText` gets an image back from its `.Content`.
 */
export function textOfBytes(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (isUtf8(buffer)) return buffer.toString();
  return Buffer.from(Uint16Array.from(bytes, (byte) => (byte < 0x80 ? byte : 0xdc00 + byte)).buffer).toString(
    "utf16le",
  );
}

export function bytesOfText(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text);
  const parts = text.split(/([\udc80-\udcff]+)/u);
  return Buffer.concat(parts.map((part, at) => Buffer.from(part, at % 2 ? "latin1" : "utf8")));
}
