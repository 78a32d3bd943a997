import type { Bucket } from "../../storage/bucket.ts";
import { decodeIndex, EMPTY_INDEX, encodeIndex, INDEX_KEY, type PageIndex } from "./index-format.ts";

export interface KnownIndex {
  readonly index: PageIndex;
  readonly etag: string | undefined;
}

/** An isolate's knowledge of the index. An old copy is never wrong, since each table says what it is true for. */
export class IndexCache {
  #known: KnownIndex | undefined;
  #askedAt = 0;

  get known(): PageIndex | undefined {
    return this.#known?.index;
  }

  /** How long ago storage was last asked, in milliseconds. */
  get age(): number {
    return Date.now() - this.#askedAt;
  }

  async read(bucket: Bucket): Promise<KnownIndex> {
    const before = this.#known;
    this.#askedAt = Date.now();
    const object = await (before?.etag ? bucket.getIfChanged(INDEX_KEY, before.etag) : bucket.get(INDEX_KEY));
    if (object === "unchanged") return before as KnownIndex;
    const found = { index: object ? decodeIndex(object.bytes) : EMPTY_INDEX, etag: object?.etag };
    // A slow read must not undo what the job has written meanwhile.
    if (this.#known === before) this.#known = found;
    return found;
  }

  /** False if another step has replaced the index since `before` was read. */
  async replace(bucket: Bucket, before: KnownIndex, index: PageIndex): Promise<boolean> {
    const etag = await bucket.swap(INDEX_KEY, encodeIndex(index), before.etag);
    if (etag !== undefined) this.#known = { index, etag };
    return etag !== undefined;
  }
}
