import { Buffer } from "node:buffer";
import { setTimeout as sleep } from "node:timers/promises";
import { type Bucket, type ByteRange, type KeyValues, StorageError, type StoredObject } from "../bucket.ts";

interface R2Object {
  readonly etag: string;
  readonly body?: ReadableStream<Uint8Array>;
  arrayBuffer?(): Promise<ArrayBuffer>;
}

interface R2Condition {
  etagMatches?: string;
  etagDoesNotMatch?: string;
}

/** The part of R2's binding that Deckle uses. */
export interface R2Binding {
  get(key: string, options?: { range?: ByteRange; onlyIf?: R2Condition }): Promise<R2Object | null>;
  put(key: string, value: Uint8Array | ReadableStream, options?: { onlyIf?: R2Condition }): Promise<R2Object | null>;
  list(options: { prefix: string; cursor?: string }): Promise<{ objects: { key: string }[]; cursor?: string }>;
  delete(keys: string[]): Promise<void>;
}

/** The part of KV's binding that Deckle uses. */
export interface KvBinding {
  get(key: string, type: "arrayBuffer"): Promise<ArrayBuffer | null>;
  put(key: string, value: Uint8Array, options: { expirationTtl: number }): Promise<void>;
  delete(key: string): Promise<void>;
}

declare const FixedLengthStream: new (length: number) => TransformStream<Uint8Array, Uint8Array>;

const DELETE_BATCH = 1000;
const BUSY_RETRIES = 5;
const FAULT_RETRIES = 2;
/** Removes what garbage collection could not. R2 still has a result that expires while in use. */
const KV_LIFE_SECONDS = 30 * 24 * 3600;

type Wait = (ms: number) => Promise<void>;

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

async function guarded<T>(action: string, operation: () => Promise<T>): Promise<T> {
  try {
    return await operation();
  } catch (cause) {
    throw new StorageError(`${action} failed: ${messageOf(cause)}`, { cause });
  }
}

async function contentOf(object: R2Object | null): Promise<StoredObject | undefined> {
  return object?.arrayBuffer ? { bytes: new Uint8Array(await object.arrayBuffer()), etag: object.etag } : undefined;
}

/** R2 takes one write a second to a key, and limits the reads of one too. The binding reports its 429 as error 10058. */
const BUSY = /\b(10058|429)\b/;
/** R2's internal error and "service unavailable", which https://developers.cloudflare.com/r2/api/error-codes/ says to retry. */
const FAULT = /\b(10001|10043)\b/;

/** The pause before the next try, or undefined if there is to be none. A reader is waiting, so it is short. */
function pauseAfter(message: string, attempt: number): number | undefined {
  const mayPass = FAULT.test(message) || BUSY.test(message);
  return mayPass && attempt <= FAULT_RETRIES ? attempt * 50 + Math.random() * 50 : undefined;
}

function pauseAfterWrite(message: string, attempt: number): number | undefined {
  if (!BUSY.test(message)) return pauseAfter(message, attempt);
  return attempt <= BUSY_RETRIES ? attempt * 300 + Math.random() * 300 : undefined;
}

async function retrying<T>(operation: () => Promise<T>, wait: Wait, pauseOf = pauseAfter): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await operation();
    } catch (error) {
      const pause = pauseOf(messageOf(error), attempt);
      if (pause === undefined) throw error;
      await wait(pause);
    }
  }
}

/** A write that R2 reported as failed may have been made, and its retry then loses to it. The bytes tell. */
async function putIf(r2: R2Binding, key: string, bytes: Uint8Array, onlyIf: R2Condition, wait: Wait) {
  let mayBeWritten = false;
  const written = await retrying(
    () => r2.put(key, bytes, { onlyIf }),
    wait,
    (message, attempt) => {
      mayBeWritten ||= FAULT.test(message);
      return pauseAfterWrite(message, attempt);
    },
  );
  if (written || !mayBeWritten) return written?.etag;
  const stored = await retrying(async () => contentOf(await r2.get(key)), wait);
  return stored && Buffer.compare(stored.bytes, bytes) === 0 ? stored.etag : undefined;
}

async function putStream(r2: R2Binding, key: string, chunks: AsyncIterable<Uint8Array>, length: number): Promise<void> {
  const { readable, writable } = new FixedLengthStream(length);
  const writer = writable.getWriter();
  const stored = guarded(`Writing ${key} to R2`, () => r2.put(key, readable));
  const feed = async (): Promise<void> => {
    for await (const chunk of chunks) await guarded(`Writing ${key} to R2`, () => writer.write(chunk));
    await guarded(`Writing ${key} to R2`, () => writer.close());
  };
  try {
    await Promise.all([feed(), stored]);
  } catch (error) {
    writer.abort(error).catch(() => {});
    throw error;
  }
}

export function r2Bucket(r2: R2Binding, wait: Wait = sleep): Bucket {
  const read = <T>(key: string, operation: () => Promise<T>) =>
    guarded(`Reading ${key} from R2`, () => retrying(operation, wait));
  return {
    get: (key, range) => read(key, async () => contentOf(await r2.get(key, range && { range }))),
    getIfChanged: (key, etag) =>
      read(key, async () => {
        const object = await r2.get(key, { onlyIf: { etagDoesNotMatch: etag } });
        return object && !object.body ? "unchanged" : contentOf(object);
      }),
    stream: (key, range) => read(key, async () => (await r2.get(key, { range }))?.body),
    put: (key, bytes) =>
      guarded(
        `Writing ${key} to R2`,
        async () => void (await retrying(() => r2.put(key, bytes), wait, pauseAfterWrite)),
      ),
    swap: (key, bytes, etag) =>
      guarded(`Writing ${key} to R2`, () =>
        putIf(r2, key, bytes, etag === undefined ? { etagDoesNotMatch: "*" } : { etagMatches: etag }, wait),
      ),
    putStream: (key, chunks, length) => putStream(r2, key, chunks, length),
    list: (prefix) =>
      guarded(`Listing ${prefix} in R2`, async () => {
        const keys: string[] = [];
        let cursor: string | undefined;
        do {
          const page = await retrying(() => r2.list({ prefix, cursor }), wait);
          keys.push(...page.objects.map((object) => object.key));
          cursor = page.cursor;
        } while (cursor);
        return keys;
      }),
    delete: (keys) =>
      guarded("Deleting from R2", async () => {
        for (let start = 0; start < keys.length; start += DELETE_BATCH) {
          await retrying(() => r2.delete(keys.slice(start, start + DELETE_BATCH)), wait);
        }
      }),
  };
}

export function kvStore(kv: KvBinding): KeyValues {
  return {
    get: (key) =>
      guarded(`Reading ${key} from KV`, async () => {
        const value = await kv.get(key, "arrayBuffer");
        return value ? new Uint8Array(value) : undefined;
      }),
    put: (key, bytes) => guarded(`Writing ${key} to KV`, () => kv.put(key, bytes, { expirationTtl: KV_LIFE_SECONDS })),
    delete: (key) => guarded(`Deleting ${key} from KV`, () => kv.delete(key)),
  };
}
