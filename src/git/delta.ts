import { damaged } from "./error.ts";

/** Reads the numbers in packs and deltas, as gitformat-pack(5) gives them. */
export class Cursor {
  readonly #bytes: Uint8Array;
  position = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  byte(): number {
    const byte = this.#bytes[this.position++];
    if (byte === undefined) throw damaged("it ends too soon");
    return byte;
  }

  /** Seven bits to a byte, the lowest first. */
  size(): number {
    let size = 0;
    for (let scale = 1; scale < 2 ** 49; scale *= 128) {
      const byte = this.byte();
      size += (byte & 0x7f) * scale;
      if (byte < 0x80) return size;
    }
    throw damaged("a size is too long");
  }

  /** Seven bits to a byte, the highest first, with one added for each further byte. */
  distance(): number {
    for (let distance = 0; ; distance = (distance + 1) * 128) {
      const byte = this.byte();
      distance += byte & 0x7f;
      if (byte < 0x80) return distance;
    }
  }

  /** One byte for each bit set in the mask, the lowest first. */
  sparse(mask: number): number {
    let value = 0;
    for (let bit = 0; mask >> bit > 0; bit++) if ((mask >> bit) & 1) value += this.byte() * 256 ** bit;
    return value;
  }
}

/** Gives undefined if the result would be over `limit` bytes. */
export function applyDelta(base: Uint8Array, delta: Uint8Array, limit: number): Uint8Array | undefined {
  const cursor = new Cursor(delta);
  if (cursor.size() !== base.length) throw damaged("a delta does not fit its base");
  const size = cursor.size();
  if (size > limit) return undefined;
  const result = new Uint8Array(size);
  let written = 0;
  while (cursor.position < delta.length) {
    const command = cursor.byte();
    const isCopy = command >= 0x80;
    const start = isCopy ? cursor.sparse(command & 0x0f) : cursor.position;
    const length = isCopy ? cursor.sparse((command >> 4) & 0x07) || 0x10000 : command;
    const source = isCopy ? base : delta;
    if (length === 0 || start + length > source.length || written + length > size) throw damaged("a delta overruns");
    result.set(source.subarray(start, start + length), written);
    written += length;
    if (!isCopy) cursor.position += length;
  }
  if (written !== size) throw damaged("a delta falls short");
  return result;
}
