import { Buffer } from "node:buffer";
import { damaged } from "./error.ts";

/** Looks ahead in a stream of chunks, however they were cut. */
export class ByteReader {
  readonly #chunks: AsyncIterator<Uint8Array>;
  #buffer: Buffer = Buffer.alloc(0);
  #hasEnded = false;
  /** How many bytes have been taken. */
  position = 0;

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  /** The next `length` bytes, or fewer at the end. */
  async peek(length: number): Promise<Buffer> {
    const parts: Uint8Array[] = [this.#buffer];
    for (let size = this.#buffer.length; size < length && !this.#hasEnded; ) {
      const next = await this.#chunks.next();
      this.#hasEnded = next.done === true;
      if (next.done) break;
      parts.push(next.value);
      size += next.value.length;
    }
    if (parts.length > 1) this.#buffer = Buffer.concat(parts);
    return this.#buffer.subarray(0, length);
  }

  /** Takes bytes that have been peeked at. */
  take(length: number): Buffer {
    if (length > this.#buffer.length) throw damaged("it ends too soon");
    const bytes = this.#buffer.subarray(0, length);
    this.#buffer = this.#buffer.subarray(length);
    this.position += length;
    return bytes;
  }

  async read(length: number): Promise<Buffer> {
    await this.peek(length);
    return this.take(length);
  }

  async close(): Promise<void> {
    await this.#chunks.return?.();
  }
}
