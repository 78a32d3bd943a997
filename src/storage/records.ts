import { Buffer } from "node:buffer";
import { type Bucket, StorageError } from "./bucket.ts";
import type { BlobReader, BlobRef } from "./types.ts";

const FORMAT_VERSION = 1;

/** Everything stored as JSON says which format it is in. */
export interface Versioned {
  readonly version: typeof FORMAT_VERSION;
}

export function encodeRecord<T extends Versioned>(record: T): Uint8Array {
  return Buffer.from(JSON.stringify(record));
}

export function decodeRecord<T extends Versioned>(bytes: Uint8Array, name: string): T {
  let record: T;
  try {
    record = JSON.parse(new TextDecoder().decode(bytes));
  } catch (cause) {
    throw new StorageError(`${name} is damaged. Restore it from a backup, or publish to an empty bucket`, { cause });
  }
  if (record.version !== FORMAT_VERSION) {
    throw new StorageError(`${name} is in format ${record.version}, which a newer Deckle wrote. Upgrade this Worker`);
  }
  return record;
}

export async function readRecord<T extends Versioned>(bucket: Bucket, key: string): Promise<T | undefined> {
  const object = await bucket.get(key);
  return object && decodeRecord<T>(object.bytes, key);
}

/** Stores a record that never changes. Gives the one that is stored, which an earlier attempt may have written. */
export async function createRecord<T extends Versioned>(bucket: Bucket, key: string, record: T): Promise<T> {
  if (await bucket.swap(key, encodeRecord(record), undefined)) return record;
  const stored = await readRecord<T>(bucket, key);
  if (!stored) throw new StorageError(`${key} was removed while it was being written`);
  return stored;
}

/** JSON that a release points to, and whose version is the release's. */
export async function readJson<T>(blobs: BlobReader, ref: BlobRef): Promise<T> {
  return JSON.parse(new TextDecoder().decode(await blobs.read(ref)));
}
