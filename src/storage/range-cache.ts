import type { Bucket, ByteRange, StoredObject } from "./bucket.ts";
import { PACKS } from "./packs.ts";

const MOST_BYTES = 6 << 20;

interface Held extends ByteRange {
  readonly object: Promise<StoredObject | undefined>;
  /** Set once they have all arrived. */
  bytes?: Uint8Array;
}

/** A copy, so that a cached blob does not keep the whole range in memory. */
const partOf = (bytes: Uint8Array, from: ByteRange, { offset, length }: ByteRange): Uint8Array =>
  new Uint8Array(bytes.subarray(offset - from.offset, offset - from.offset + length));

/**
 * A bucket that reads no range of a pack twice, even if the first read is still on its way. So code may ask early
 * for what later code will need. It holds promises, and therefore must not outlive its request.
 */
export function withRangeCache(bucket: Bucket): Bucket {
  const held = new Map<string, Held[]>();
  let bytes = 0;

  const heldAround = (key: string, range: ByteRange) =>
    held
      .get(key)
      ?.find(({ offset, length }) => offset <= range.offset && range.offset + range.length <= offset + length);

  function peek(key: string, range: ByteRange): Uint8Array | undefined {
    const around = heldAround(key, range);
    return around?.bytes && partOf(around.bytes, around, range);
  }

  async function get(key: string, range?: ByteRange): Promise<StoredObject | undefined> {
    if (!range || !key.startsWith(PACKS)) return bucket.get(key, range);
    const around = heldAround(key, range);
    const found = around && (await around.object.catch(() => undefined));
    if (around && found) return { ...found, bytes: partOf(found.bytes, around, range) };
    const read: Held = { ...range, object: bucket.get(key, range) };
    if (bytes + range.length <= MOST_BYTES) {
      bytes += range.length;
      held.set(key, [...(held.get(key) ?? []), read]);
    }
    const object = await read.object;
    if (object?.bytes.length === range.length) read.bytes = object.bytes;
    return object;
  }

  return { ...bucket, get, peek };
}
