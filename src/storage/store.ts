import type { Bucket, KeyValues } from "./bucket.ts";
import { packReader, SEARCH_PACKS } from "./packs.ts";
import type { Pointer, PointerCache } from "./pointer.ts";
import { readRecord } from "./records.ts";
import { derivedResults, precomputedResults } from "./results.ts";
import type { Release, Storage, Tree } from "./types.ts";

/** Where a site is kept. */
export interface Store {
  readonly bucket: Bucket;
  readonly kv?: KeyValues | undefined;
  /** One for the isolate. */
  readonly pointer: PointerCache;
}

export const RELEASES = "releases/";

/** Make one for each request, since its reader gathers that request's reads. */
export function openStorage({ bucket, kv }: Pick<Store, "bucket" | "kv">): Storage {
  return {
    blobs: packReader(bucket),
    derived: derivedResults(bucket),
    precomputed: precomputedResults(bucket, kv),
    searchBlobs: packReader(bucket, SEARCH_PACKS),
  };
}

/** Releases never change, so the result may be cached by id. Given a pointer, the live one costs no read. */
export async function readRelease(bucket: Bucket, id: string, pointer?: Pointer): Promise<Release | undefined> {
  return pointer?.live?.id === id ? pointer.live : readRecord<Release>(bucket, RELEASES + id);
}

/** The writer's own files. */
export const sourcesOf = ({ sources, tree }: Pick<Release, "sources" | "tree">): Tree => sources ?? tree;
