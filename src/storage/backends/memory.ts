import { Buffer } from "node:buffer";
import type { Bucket, ByteRange, StoredObject } from "../bucket.ts";

export function memoryBucket(objects = new Map<string, StoredObject>()): Bucket {
  let writes = 0;
  const write = (key: string, bytes: Uint8Array): string => {
    const etag = String(++writes);
    objects.set(key, { bytes, etag });
    return etag;
  };
  const read = (key: string, range?: ByteRange): StoredObject | undefined => {
    const object = objects.get(key);
    if (!object || !range) return object;
    return { ...object, bytes: object.bytes.subarray(range.offset, range.offset + range.length) };
  };
  return {
    get: async (key, range) => read(key, range),
    peek: (key, range) => read(key, range)?.bytes,
    getIfChanged: async (key, etag) => (read(key)?.etag === etag ? "unchanged" : read(key)),
    async stream(key, range) {
      const object = read(key, range);
      return object && new Blob([new Uint8Array(object.bytes)]).stream();
    },
    put: async (key, bytes) => void write(key, bytes),
    swap: async (key, bytes, etag) => (read(key)?.etag === etag ? write(key, bytes) : undefined),
    putStream: async (key, chunks) => void write(key, Buffer.concat(await Array.fromAsync(chunks))),
    list: async (prefix) => [...objects.keys()].filter((key) => key.startsWith(prefix)).sort(),
    async delete(keys) {
      for (const key of keys) objects.delete(key);
    },
  };
}
