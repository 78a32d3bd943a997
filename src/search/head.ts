import type { Bucket } from "../storage/bucket.ts";
import { packWriter, SEARCH_PACKS } from "../storage/packs.ts";
import { decodeRecord, encodeRecord, type Versioned } from "../storage/records.ts";
import type { BlobRef, BlobWriter } from "../storage/types.ts";
import type { Segment } from "./segment.ts";

/** A change to how the index is stored takes a new number here and in SEARCH_PACKS. See also TERMS_VERSION. */
const HEAD = "search/v1/head";
/** Far longer than any search or step of the job that may still use an object. */
const GRACE = 20 * 60_000;

/** The only record of the index that is ever rewritten. It belongs to no release, and any release can use it. */
export interface Head extends Versioned {
  /** Oldest first. Of two documents with one key, the newer counts. */
  readonly segments: readonly Segment[];
  /** The parts that are wholly indexed, each with the stamps of its pages. */
  readonly parts: Readonly<Record<string, BlobRef>>;
  /** While the job works towards one release: more stamps that it need not index again. */
  readonly progress?: { readonly target: string; readonly stamps: readonly BlobRef[] };
  /** Objects that went out of use, and when. */
  readonly retired: Readonly<Record<string, number>>;
  /** When to look for objects to delete. */
  readonly sweepAt?: number;
}

export interface StoredHead {
  readonly head: Head;
  readonly etag: string | undefined;
}

function objectsOf({ segments, parts, progress }: Head): Set<string> {
  const refs = [...Object.values(parts), ...(progress?.stamps ?? [])];
  const ofSegments = segments.flatMap(({ table, postings, texts }) => [table[0], postings[0], ...texts]);
  return new Set([...refs.map(([object]) => object), ...ofSegments]);
}

/** The index's head, and the writing and deleting of its packs. */
export class IndexStore {
  readonly #bucket: Bucket;

  constructor(bucket: Bucket) {
    this.#bucket = bucket;
  }

  async read(): Promise<StoredHead> {
    const stored = await this.#bucket.get(HEAD);
    const head: Head = stored ? decodeRecord(stored.bytes, HEAD) : { version: 1, segments: [], parts: {}, retired: {} };
    return { head, etag: stored?.etag };
  }

  /** An object's name begins with when it was written. */
  writer(now: number): BlobWriter {
    return packWriter(this.#bucket, String(now), SEARCH_PACKS);
  }

  /** Does nothing if another run has moved the head. What this one wrote is then swept. */
  async move({ head, etag }: StoredHead, changes: Partial<Head>, now: number): Promise<void> {
    const moved = { ...head, ...changes };
    const unused = objectsOf(head).difference(objectsOf(moved));
    const retired = { ...head.retired, ...Object.fromEntries([...unused].map((object) => [object, now])) };
    await this.#bucket.swap(HEAD, encodeRecord({ ...moved, retired, sweepAt: head.sweepAt ?? now + GRACE }), etag);
  }

  /** Deletes what has long been out of use, and what a run that was cut short left behind. */
  async sweep({ head, etag }: StoredHead, now: number): Promise<void> {
    const used = objectsOf(head);
    const stored = (await this.#bucket.list(SEARCH_PACKS)).map((key) => key.slice(SEARCH_PACKS.length));
    const lastUse = (object: string) => head.retired[object] ?? Number.parseInt(object, 10);
    const { due = [], recent = [] } = Object.groupBy(
      stored.filter((object) => !used.has(object)),
      (object) => (lastUse(object) + GRACE <= now ? "due" : "recent"),
    );
    await this.#bucket.delete(due.map((object) => SEARCH_PACKS + object));
    const retired = Object.fromEntries(recent.map((object) => [object, lastUse(object)]));
    const sweepAt = recent.length > 0 ? now + GRACE : undefined;
    await this.#bucket.swap(HEAD, encodeRecord({ ...head, retired, sweepAt }), etag);
  }
}
