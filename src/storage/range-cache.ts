import type { Bucket, ByteRange, StoredObject } from "./bucket.ts";
import { PACKS } from "./packs.ts";

const MOST_BYTES = 6 << 20;

interface Held extends ByteRange {
  readonly object: Promise<StoredObject | undefined>;
}

/**
 * A bucket that reads no range of a pack twice, even if the first read is still on its way. So code may ask early
 * for what later code will need. It holds promises, and therefore must not outlive its request.
 */
export function withRangeCache(bucket: Bucket): Bucket {
  const held = new Map<string, Held[]>();
  let bytes = 0;

  async function get(key: string, range?: ByteRange): Promise<StoredObject | undefined> {
    if (!range || !key.startsWith(PACKS)) return bucket.get(key, range);
    const end = range.offset + range.length;
    const ranges = held.get(key) ?? [];
    const around = ranges.find(({ offset, length }) => offset <= range.offset && end <= offset + length);
    const found = around && (await around.object.catch(() => undefined));
    if (around && found)
      return { ...found, bytes: found.bytes.slice(range.offset - around.offset, end - around.offset) };
    const object = bucket.get(key, range);
    if (bytes + range.length <= MOST_BYTES) {
      bytes += range.length;
      held.set(key, [...(held.get(key) ?? []), { ...range, object }]);
    }
    return object;
  }

  return { ...bucket, get };
}
