import { Buffer } from "node:buffer";
import type { Bitmap } from "./png.ts";

const ADOBE = 0xee;
const isFrame = (marker: number) => marker >= 0xc0 && marker <= 0xc2;

/** Whether a file is a JPEG of the usual kind: three components, and no Adobe segment that redefines them. */
function isYCbCr(bytes: Buffer): boolean {
  if (bytes[0] !== 0xff || bytes[1] !== 0xd8) return false;
  for (let at = 2; at + 9 < bytes.length && bytes[at] === 0xff; at += 2 + bytes.readUInt16BE(at + 2)) {
    const marker = bytes[at + 1] as number;
    if (marker === ADOBE) return false;
    if (isFrame(marker)) return bytes[at + 9] === 3;
  }
  return false;
}

/**
 * A JPEG's pixels as Hugo reads them, or undefined for any other file. Image processors smooth the chroma and round
 * in another way, which is enough to change the hex digits of a mean colour.
 */
export async function decodeJpeg(file: Uint8Array): Promise<Bitmap | undefined> {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  if (!isYCbCr(bytes)) return undefined;
  const { default: jpeg } = await import("jpeg-js");
  let decoded: { width: number; height: number; data: Uint8Array };
  try {
    decoded = jpeg.decode(bytes, { colorTransform: false, useTArray: true });
  } catch {
    // The image processor may yet read it, and otherwise says what is wrong with it.
    return undefined;
  }
  const data = new Uint8ClampedArray(decoded.data.buffer);
  for (let at = 0; at < data.length; at += 4) {
    const luma = ((data[at] as number) * 257) / 256;
    const blue = (data[at + 1] as number) - 128;
    const red = (data[at + 2] as number) - 128;
    data[at] = Math.floor(luma + 1.402 * red);
    data[at + 1] = Math.floor(luma - 0.34414 * blue - 0.71414 * red);
    data[at + 2] = Math.floor(luma + 1.772 * blue);
  }
  return { width: decoded.width, height: decoded.height, data };
}
