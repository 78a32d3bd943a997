import type { Bucket, ByteRange, StoredObject } from "../storage/bucket.ts";
import { PACKS } from "../storage/packs.ts";
import { RELEASES } from "../storage/store.ts";
import { isLaterStep } from "./pending.ts";
import type { Publisher } from "./publisher.ts";

/** Enough for an edit. A larger publish waits for its writes, so that it holds no more than a step's worth. */
const MOST_HELD_BYTES = 3 << 20;

/**
 * A bucket for one publish, whose steps would each wait to write what the next one reads back. Packs never change, so
 * it keeps those that pass through. It writes packs and step records in the background, each record after the packs
 * before it. Any other write waits for them, so the pointer never names what is not stored.
 */
class BufferedBucket implements Bucket {
  readonly #bucket: Bucket;
  readonly #held = new Map<string, (StoredObject & { offset: number })[]>();
  #room = MOST_HELD_BYTES;
  #writes: Promise<unknown> = Promise.resolve();

  constructor(bucket: Bucket) {
    this.#bucket = bucket;
  }

  /** Throws the first failure of a write in the background, once all have ended. */
  async flush(): Promise<void> {
    await this.#writes;
  }

  async get(key: string, range?: ByteRange) {
    if (!range || !key.startsWith(PACKS)) return this.#bucket.get(key, range);
    for (const { offset, bytes, etag } of this.#held.get(key) ?? []) {
      const start = range.offset - offset;
      if (start < 0 || start + range.length > bytes.length) continue;
      return { etag, bytes: new Uint8Array(bytes.subarray(start, start + range.length)) };
    }
    const object = await this.#bucket.get(key, range);
    if (object?.bytes.length === range.length) this.#hold(key, range.offset, object);
    return object;
  }

  async put(key: string, bytes: Uint8Array) {
    if (key.startsWith(PACKS) && this.#hold(key, 0, { bytes, etag: "" }))
      return this.#add(this.#bucket.put(key, bytes));
    await this.flush();
    return this.#bucket.put(key, bytes);
  }

  async swap(key: string, bytes: Uint8Array, etag: string | undefined) {
    // If an earlier try at this step has stored its record, either one is a sound place to go on from.
    if (isLaterStep(key)) {
      this.#add(this.#writes.then(() => this.#bucket.swap(key, bytes, etag)));
      return "buffered";
    }
    // Nothing reads a release until the pointer names it.
    if (!key.startsWith(RELEASES)) await this.flush();
    return this.#bucket.swap(key, bytes, etag);
  }

  getIfChanged: Bucket["getIfChanged"] = (key, etag) => this.#bucket.getIfChanged(key, etag);
  stream: Bucket["stream"] = (key, range) => this.flush().then(() => this.#bucket.stream(key, range));
  putStream: Bucket["putStream"] = (key, chunks, length) => this.#bucket.putStream(key, chunks, length);
  list: Bucket["list"] = (prefix) => this.flush().then(() => this.#bucket.list(prefix));
  delete: Bucket["delete"] = (keys) => this.flush().then(() => this.#bucket.delete(keys));

  #hold(key: string, offset: number, object: StoredObject): boolean {
    if (object.bytes.length > this.#room) return false;
    this.#room -= object.bytes.length;
    this.#held.set(key, [...(this.#held.get(key) ?? []), { ...object, offset }]);
    return true;
  }

  #add(write: Promise<unknown>): void {
    const writes = [this.#writes, write];
    this.#writes = Promise.allSettled(writes).then(() => Promise.all(writes));
    // `flush` reports the failure.
    this.#writes.catch(() => {});
  }
}

/** Runs some steps of a publish. All of its writes have ended when this does. */
export async function withBufferedBucket<T>(
  publisher: Publisher,
  work: (publisher: Publisher) => Promise<T>,
): Promise<T> {
  const bucket = new BufferedBucket(publisher.store.bucket);
  try {
    return await work({ ...publisher, store: { ...publisher.store, bucket } });
  } finally {
    await bucket.flush();
  }
}
