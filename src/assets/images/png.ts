import { Buffer } from "node:buffer";
import { crc32, deflateSync, inflateSync } from "node:zlib";
import type { Size } from "./plan.ts";

/** Red, green, blue and alpha, row by row. */
export interface Bitmap extends Size {
  readonly data: Uint8ClampedArray;
}

export const blankBitmap = ({ width, height }: Size): Bitmap => ({
  width,
  height,
  data: new Uint8ClampedArray(4 * width * height),
});

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
/** By PNG colour type: grey, RGB, indexed, grey with alpha, RGB with alpha. */
const CHANNELS = [1, 0, 3, 1, 2, 0, 4];

function chunk(type: string, data: Uint8Array): Buffer {
  const bytes = Buffer.alloc(data.length + 12);
  bytes.writeUInt32BE(data.length);
  bytes.write(type, 4, "latin1");
  bytes.set(data, 8);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), data.length + 8);
  return bytes;
}

function pngOf({ width, height }: Size, depth: number, colorType: number, deflated: Uint8Array): Uint8Array {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, depth, colorType, 0, 0, 0]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  const chunks = [chunk("IHDR", header), chunk("IDAT", deflated), chunk("IEND", new Uint8Array())];
  return Buffer.concat([Buffer.from(SIGNATURE), ...chunks]);
}

/** For an image processor to read, so it is compressed quickly and not well. */
export function encodePng(bitmap: Bitmap): Uint8Array {
  const { width, height, data } = bitmap;
  const stride = 4 * width;
  const rows = new Uint8Array((stride + 1) * height);
  for (let y = 0; y < height; y++) rows.set(data.subarray(y * stride, (y + 1) * stride), y * (stride + 1) + 1);
  return pngOf(bitmap, 8, 6, deflateSync(rows, { level: 1 }));
}

/** A black and white image, at one bit a pixel, of squares that are `scale` pixels wide. */
export function encodeBilevelPng(isBlack: readonly (readonly boolean[])[], scale: number): Uint8Array {
  const size = { width: (isBlack[0]?.length ?? 0) * scale, height: isBlack.length * scale };
  const stride = Math.ceil(size.width / 8) + 1;
  const rows = new Uint8Array(stride * size.height);
  for (const [y, squares] of isBlack.entries()) {
    const start = y * scale * stride;
    for (let x = 0; x < size.width; x++) {
      const at = start + 1 + (x >> 3);
      if (!squares[Math.floor(x / scale)]) rows[at] = (rows[at] as number) | (0x80 >> (x & 7));
    }
    for (let copy = 1; copy < scale; copy++) rows.copyWithin(start + copy * stride, start, start + stride);
  }
  return pngOf(size, 1, 0, deflateSync(rows));
}

/** Reads what an image processor writes, which is never interlaced. It is not meant for users' files. */
export function decodePng(png: Uint8Array): Bitmap {
  const bytes = Buffer.from(png.buffer, png.byteOffset, png.length);
  const chunks = new Map<string, Buffer[]>();
  for (let at = 8; at < bytes.length; at += bytes.readUInt32BE(at) + 12) {
    const type = bytes.toString("latin1", at + 4, at + 8);
    if (!chunks.has(type)) chunks.set(type, []);
    chunks.get(type)?.push(bytes.subarray(at + 8, at + 8 + bytes.readUInt32BE(at)));
  }
  const joined = (type: string) => Buffer.concat(chunks.get(type) ?? []);
  const header = joined("IHDR");
  const [depth = 8, colorType = 0, , , interlace] = header.subarray(8);
  if (interlace) throw new Error("the image processor wrote an interlaced PNG");
  const bitmap = blankBitmap({ width: header.readUInt32BE(0), height: header.readUInt32BE(4) });
  const channels = CHANNELS[colorType] ?? 0;
  const stride = Math.ceil((bitmap.width * channels * depth) / 8) + 1;
  const rows = unfilter(inflateSync(joined("IDAT")), stride, Math.ceil((channels * depth) / 8));
  if (colorType === 6 && depth === 8) {
    for (let y = 0; y < bitmap.height; y++)
      bitmap.data.set(rows.subarray(y * stride + 1, (y + 1) * stride), y * (stride - 1));
    return bitmap;
  }
  const [palette, alphas] = [joined("PLTE"), joined("tRNS")];
  const bits = Math.min(depth, 8);
  const most = 2 ** bits - 1;
  const sample = (y: number, x: number, channel: number) => {
    const bit = (x * channels + channel) * depth;
    return ((rows[y * stride + 1 + (bit >> 3)] ?? 0) >> (8 - bits - (bit & 7))) & most;
  };
  for (let y = 0, at = 0; y < bitmap.height; y++) {
    for (let x = 0; x < bitmap.width; x++) {
      const first = sample(y, x, 0);
      for (let channel = 0; channel < 3; channel++) {
        if (colorType === 3) bitmap.data[at++] = palette[3 * first + channel] ?? 0;
        else bitmap.data[at++] = channels < 3 ? (first * 255) / most : sample(y, x, channel);
      }
      if (colorType === 3) bitmap.data[at++] = alphas[first] ?? 255;
      else bitmap.data[at++] = channels % 2 === 0 ? sample(y, x, channels - 1) : 255;
    }
  }
  return bitmap;
}

/** Undoes, in place, the prediction that each row's first byte names (PNG specification, section 9). */
function unfilter(rows: Uint8Array, stride: number, pixel: number): Uint8Array {
  for (let start = 0; start < rows.length; start += stride) {
    const filter = rows[start];
    for (let at = start + 1; filter && at < start + stride; at++) {
      const hasLeft = at - pixel > start;
      const left = hasLeft ? (rows[at - pixel] ?? 0) : 0;
      const up = start > 0 ? (rows[at - stride] ?? 0) : 0;
      const corner = hasLeft && start > 0 ? (rows[at - stride - pixel] ?? 0) : 0;
      rows[at] = (rows[at] ?? 0) + predict(filter, left, up, corner);
    }
  }
  return rows;
}

function predict(filter: number, left: number, up: number, corner: number): number {
  if (filter === 1) return left;
  if (filter === 2) return up;
  if (filter === 3) return (left + up) >> 1;
  const [toLeft, toUp, toCorner] = [Math.abs(up - corner), Math.abs(left - corner), Math.abs(left + up - 2 * corner)];
  if (toLeft <= toUp && toLeft <= toCorner) return left;
  return toUp <= toCorner ? up : corner;
}
