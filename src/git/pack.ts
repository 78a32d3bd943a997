import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { createInflate, inflateSync } from "node:zlib";
import { objectHash } from "../storage/ids.ts";
import { ByteReader } from "./byte-reader.ts";
import { applyDelta, Cursor } from "./delta.ts";
import { damaged } from "./error.ts";

export type ObjectType = "commit" | "tree" | "blob" | "tag";

export interface GitObject {
  readonly id: string;
  readonly type: ObjectType;
  readonly bytes: Uint8Array;
}

/** Too large to hold. Whatever of `chunks` is not read is skipped. */
export interface LargeBlob {
  readonly type: "large";
  readonly size: number;
  readonly chunks: AsyncIterable<Uint8Array>;
}

export interface PackOptions {
  /** Whether to hold objects of a type, so that deltas against them can be resolved. */
  holds(type: ObjectType): boolean;
  /** For a thin pack: an object that it leaves out. */
  outside?(id: string): GitObject | undefined;
}

interface Entry {
  readonly offset: number;
  readonly size: number;
  readonly type?: ObjectType | undefined;
  /** For a delta: the offset or the id of its base. */
  readonly base?: number | string;
}

const TYPES = [undefined, "commit", "tree", "blob", "tag"] as const;
const OFFSET_DELTA = 6;
const ID_DELTA = 7;
const ID_BYTES = 20;
const LONGEST_HEADER = 32;
const STREAMED_BYTES = 4 << 20;
const HELD_BYTES = 24 << 20;
/** Deflate can pack a thousand bytes into one, so this bounds what one write can give. */
const INFLATE_INPUT_BYTES = 16 << 10;

class PackStream {
  readonly #reader: ByteReader;
  readonly #hash = createHash("sha1");

  constructor(reader: ByteReader) {
    this.#reader = reader;
  }

  #take(length: number): Buffer {
    const bytes = this.#reader.take(length);
    this.#hash.update(bytes);
    return bytes;
  }

  async count(): Promise<number> {
    await this.#reader.peek(12);
    const header = this.#take(12);
    if (header.toString("latin1", 0, 8) !== "PACK\0\0\0\x02") throw damaged("it is not a pack");
    return header.readUInt32BE(8);
  }

  async entry(): Promise<Entry> {
    const offset = this.#reader.position;
    const cursor = new Cursor(await this.#reader.peek(LONGEST_HEADER));
    const first = cursor.byte();
    const code = (first >> 4) & 7;
    const size = (first & 15) + (first & 0x80 ? cursor.size() * 16 : 0);
    const distance = code === OFFSET_DELTA ? cursor.distance() : 0;
    this.#take(cursor.position);
    if (code === OFFSET_DELTA) return { offset, size, base: offset - distance };
    if (code === ID_DELTA) return { offset, size, base: this.#take(ID_BYTES).toString("hex") };
    if (!TYPES[code]) throw damaged("an object has an unknown type");
    return { offset, size, type: TYPES[code] };
  }

  /** Nothing says where an object's compressed bytes end, so zlib is given more and asked how many it used. */
  async inflate(size: number): Promise<Uint8Array> {
    const input = await this.#reader.peek(size + (size >> 3) + 1024);
    const options = { info: true, chunkSize: Math.max(64, size + 1), maxOutputLength: size + 1 };
    let result: { buffer: Buffer; engine: { bytesWritten: number } };
    try {
      result = inflateSync(input, options) as unknown as typeof result;
    } catch (cause) {
      throw damaged("an object cannot be inflated", cause);
    }
    if (result.buffer.length !== size) throw damaged("an object has the wrong size");
    this.#take(result.engine.bytesWritten);
    return result.buffer;
  }

  async *inflateGradually(size: number): AsyncGenerator<Uint8Array> {
    const inflater = createInflate({ chunkSize: 64 << 10 });
    const output: Uint8Array[] = [];
    let inflated = 0;
    let wake = (_error?: Error | null): void => {};
    inflater.on("error", (error) => wake(error));
    inflater.on("data", (chunk: Buffer) => {
      output.push(chunk);
      inflated += chunk.length;
    });
    const ended = new Promise((resolve) => inflater.on("end", resolve));
    try {
      for (let isLast = false; !isLast; ) {
        const input = await this.#reader.peek(INFLATE_INPUT_BYTES);
        if (input.length === 0) throw damaged("it ends too soon");
        const before = inflater.bytesWritten;
        const error = await new Promise<Error | null | undefined>((resolve) => {
          wake = resolve;
          inflater.write(input, resolve);
        });
        if (error) throw damaged("an object cannot be inflated", error);
        isLast = this.#take(inflater.bytesWritten - before).length < input.length;
        if (isLast) await ended;
        if (inflated > size || (isLast && inflated < size)) throw damaged("an object has the wrong size");
        yield* output.splice(0);
      }
    } finally {
      inflater.destroy();
    }
  }

  async verify(): Promise<void> {
    if (!this.#hash.digest().equals(await this.#reader.read(ID_BYTES))) throw damaged("its checksum is wrong");
  }
}

async function skip(chunks: AsyncIterator<Uint8Array>): Promise<void> {
  while (!(await chunks.next()).done);
}

/**
 * The objects of a pack, as they arrive. A delta whose base is not held is left out, for the caller to ask for again.
 * Ids are computed from content, so what was read can be trusted even if the caller stops before the checksum.
 */
export async function* readPack(
  chunks: AsyncIterable<Uint8Array>,
  options: PackOptions,
): AsyncGenerator<GitObject | LargeBlob> {
  const reader = new ByteReader(chunks);
  const stream = new PackStream(reader);
  const held = new Map<number | string | undefined, GitObject>();
  try {
    for (let left = await stream.count(); left > 0; left--) {
      const entry = await stream.entry();
      const { size } = entry;
      const base = held.get(entry.base) ?? (typeof entry.base === "string" ? options.outside?.(entry.base) : undefined);
      const type = entry.type ?? base?.type;
      const large = size > STREAMED_BYTES ? stream.inflateGradually(size) : undefined;
      if (large && (entry.type === "blob" || !type || size > HELD_BYTES)) {
        const withoutReturn = { [Symbol.asyncIterator]: () => ({ next: () => large.next() }) };
        if (entry.type === "blob") yield { type: "large", size, chunks: withoutReturn };
        await skip(large);
        continue;
      }
      const data = large ? Buffer.concat(await Array.fromAsync(large)) : await stream.inflate(size);
      const bytes = base ? applyDelta(base.bytes, data, HELD_BYTES) : data;
      if (!type || !bytes) continue;
      const object = { id: objectHash(type, bytes.length).update(bytes).digest("hex"), type, bytes };
      if (options.holds(type)) held.set(entry.offset, object).set(object.id, object);
      yield object;
    }
    await stream.verify();
  } finally {
    await reader.close();
  }
}
