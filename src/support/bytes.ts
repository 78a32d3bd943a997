import { Buffer, isUtf8 } from "node:buffer";

/**
 * A Go string may hold any bytes. In text made from bytes that are not UTF-8, each byte beyond ASCII
 * stands as a lone surrogate, so that `bytesOfText` gets an image back from its `.Content`.
 */
export function textOfBytes(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (isUtf8(buffer)) return buffer.toString();
  const units = new Uint16Array(bytes);
  for (let at = 0; at < units.length; at++)
    if ((units[at] as number) >= 0x80) units[at] = 0xdc00 + (bytes[at] as number);
  return Buffer.from(units.buffer).toString("utf16le");
}

export function bytesOfText(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text);
  const parts = text.split(/([\udc80-\udcff]+)/u);
  return Buffer.concat(parts.map((part, at) => Buffer.from(part, at % 2 ? "latin1" : "utf8")));
}
