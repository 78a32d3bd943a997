import { Buffer } from "node:buffer";
import { type Bucket, type ByteRange, StorageError } from "./bucket.ts";
import { objectHash, randomHex } from "./ids.ts";
import { decodeShard } from "./shards.ts";
import type { BlobReader, BlobRef, BlobWriter } from "./types.ts";

export const PACKS = "packs/";
/** Begins the names of the packs of stored pages, which belong to no release and are deleted by their own task. */
export const STORED_PAGES = "pages-";
export const SEARCH_PACKS = "search/v1/packs/";
/** From this size on, a blob is an object of its own, so that removing it frees its space. */
export const OWN_OBJECT_BYTES = 1 << 20;
const PACK_BYTES = 8 << 20;
/** Reading this much that nobody asked for is cheaper than another request. */
const GAP_BYTES = 128 << 10;
const RANGE_BYTES = 4 << 20;
const CHUNKS_PER_WRITE = 32;

/** An object's name begins with the id of the publish that wrote it, which garbage collection goes by. */
export const newObject = (owner: string): string => `${owner}/${randomHex(6)}`;
const missing = (key: string): StorageError => new StorageError(`${key} is missing or cut short`);

interface Wanted {
  readonly offset: number;
  readonly end: number;
  resolve(bytes: Uint8Array): void;
  reject(error: unknown): void;
}

interface Span<Read = Wanted> {
  readonly offset: number;
  end: number;
  readonly reads: Read[];
}

function mergeIntoSpans<Read extends Pick<Wanted, "offset" | "end">>(reads: Read[]): Span<Read>[] {
  const spans: Span<Read>[] = [];
  for (const read of reads.sort((a, b) => a.offset - b.offset)) {
    const last = spans.at(-1);
    if (last && read.offset - last.end <= GAP_BYTES && read.end - last.offset <= RANGE_BYTES) {
      last.end = Math.max(last.end, read.end);
      last.reads.push(read);
    } else {
      spans.push({ offset: read.offset, end: read.end, reads: [read] });
    }
  }
  return spans;
}

/** How much reading these blobs together would fetch, with the gaps between them. */
export function bytesToRead(refs: readonly BlobRef[]): number {
  return [...Map.groupBy(refs, ([object]) => object).values()]
    .flatMap((inPack) => mergeIntoSpans(inPack.map(([, offset, length]) => ({ offset, end: offset + length }))))
    .reduce((bytes, { offset, end }) => bytes + end - offset, 0);
}

async function readSpan(bucket: Bucket, key: string, { offset, end, reads }: Span): Promise<void> {
  try {
    const bytes = (await bucket.get(key, { offset, length: end - offset }))?.bytes;
    if (bytes?.length !== end - offset) throw missing(key);
    for (const read of reads) {
      // A copy, so that one cached blob does not keep its whole range in memory.
      read.resolve(reads.length > 1 ? new Uint8Array(bytes.subarray(read.offset - offset, read.end - offset)) : bytes);
    }
  } catch (error) {
    for (const read of reads) read.reject(error);
  }
}

export function packReader(bucket: Bucket, prefix = PACKS): BlobReader {
  const wanted = new Map<string, Wanted[]>();
  const dispatch = (): void => {
    for (const [object, reads] of wanted)
      for (const span of mergeIntoSpans(reads)) void readSpan(bucket, prefix + object, span);
    wanted.clear();
  };
  const read = ([object, offset, length]: BlobRef): Promise<Uint8Array> =>
    new Promise((resolve, reject) => {
      if (length === 0) return resolve(new Uint8Array());
      if (wanted.size === 0) queueMicrotask(dispatch);
      const reads = wanted.get(object) ?? [];
      wanted.set(object, reads);
      reads.push({ offset, end: offset + length, resolve, reject });
    });
  const readNow = ([object, offset, length]: BlobRef) => bucket.peek?.(prefix + object, { offset, length });
  return {
    read,
    readNow,
    readShard: async (shard) => decodeShard(await read(shard.ref)),
    readShardNow(shard) {
      const bytes = readNow(shard.ref);
      return bytes && decodeShard(bytes);
    },
  };
}

/** A blob, or a range within it, without holding it in memory. */
export async function streamBlob(bucket: Bucket, ref: BlobRef, range?: ByteRange): Promise<ReadableStream<Uint8Array>> {
  const [object, offset, size] = ref;
  const length = range?.length ?? size;
  if (length === 0) return new Blob([]).stream();
  const body = await bucket.stream(PACKS + object, { offset: offset + (range?.offset ?? 0), length });
  if (!body) throw missing(PACKS + object);
  return body;
}

export function packWriter(bucket: Bucket, owner: string, prefix = PACKS): BlobWriter {
  type Pack = { object: string; parts: Uint8Array[]; size: number };
  const unwritten: Pack[] = [];
  let open: Pack | undefined;
  const start = (): Pack => {
    const pack = { object: newObject(owner), parts: [], size: 0 };
    unwritten.push(pack);
    return pack;
  };
  const packFor = (size: number): Pack => {
    if (size >= OWN_OBJECT_BYTES) return start();
    if (!open || open.size + size > PACK_BYTES) open = start();
    return open;
  };
  return {
    add(bytes) {
      const pack = packFor(bytes.length);
      pack.parts.push(bytes);
      pack.size += bytes.length;
      return [pack.object, pack.size - bytes.length, bytes.length];
    },
    async flush() {
      open = undefined;
      // A large blob is alone in its pack, and is not copied.
      const bytesOf = (parts: Uint8Array[]) => (parts.length === 1 ? (parts[0] as Uint8Array) : Buffer.concat(parts));
      await Promise.all(unwritten.splice(0).map(({ object, parts }) => bucket.put(prefix + object, bytesOf(parts))));
    },
  };
}

/** Streams a blob into an object of its own, and works out its id on the way. */
export async function writeLargeBlob(
  bucket: Bucket,
  owner: string,
  chunks: AsyncIterable<Uint8Array>,
  size: number,
): Promise<{ id: string; ref: BlobRef }> {
  const object = newObject(owner);
  const hash = objectHash("blob", size);
  async function* hashed(): AsyncIterable<Uint8Array> {
    // A body arrives a few kilobytes at a time, and each write has its cost.
    const parts: Uint8Array[] = [];
    for await (const chunk of chunks) {
      hash.update(chunk);
      if (parts.push(chunk) === CHUNKS_PER_WRITE) yield Buffer.concat(parts.splice(0));
    }
    yield Buffer.concat(parts);
  }
  await bucket.putStream(PACKS + object, hashed(), size);
  return { id: hash.digest("hex"), ref: [object, 0, size] };
}
