/** Storage failed or is busy. Nothing is wrong with the site, and trying again may work. */
export class StorageError extends Error {
  override readonly name = "StorageError";
}

export interface ByteRange {
  readonly offset: number;
  readonly length: number;
}

export interface StoredObject {
  readonly bytes: Uint8Array;
  readonly etag: string;
}

/** Strongly consistent object storage. Every failure is a StorageError. */
export interface Bucket {
  get(key: string, range?: ByteRange): Promise<StoredObject | undefined>;
  /** A range that the bucket holds in memory, such as one that this request has already read. */
  peek?(key: string, range: ByteRange): Uint8Array | undefined;
  getIfChanged(key: string, etag: string): Promise<StoredObject | "unchanged" | undefined>;
  stream(key: string, range: ByteRange): Promise<ReadableStream<Uint8Array> | undefined>;
  put(key: string, bytes: Uint8Array): Promise<void>;
  /** Writes if the object has this etag or, given none, is absent. Gives the new etag, or undefined if it lost. */
  swap(key: string, bytes: Uint8Array, etag: string | undefined): Promise<string | undefined>;
  putStream(key: string, chunks: AsyncIterable<Uint8Array>, length: number): Promise<void>;
  /** Every key with this prefix, in order. */
  list(prefix: string): Promise<string[]>;
  delete(keys: readonly string[]): Promise<void>;
}

/** A quick, eventually consistent cache: a read may miss what was written. Every failure is a StorageError. */
export interface KeyValues {
  get(key: string): Promise<Uint8Array | undefined>;
  put(key: string, bytes: Uint8Array): Promise<void>;
  delete(key: string): Promise<void>;
}

/** For work whose failure costs time or space, never correctness. */
export function ignoreStorageError(error: unknown): undefined {
  if (!(error instanceof StorageError)) throw error;
}

/** As `ignoreStorageError`, for a failure that nothing else would ever show, however long it lasted. */
export function logStorageError(error: unknown): undefined {
  if (!(error instanceof StorageError)) throw error;
  console.warn(error.message);
}
