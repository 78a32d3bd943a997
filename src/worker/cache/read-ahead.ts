import type { Manifest } from "../../render/manifest.ts";
import type { Bucket } from "../../storage/bucket.ts";
import { packReader } from "../../storage/packs.ts";
import { withRangeCache } from "../../storage/range-cache.ts";
import { shardIndexOf } from "../../storage/shards.ts";
import type { BlobRef, Release } from "../../storage/types.ts";
import type { Invocation } from "../services.ts";

/** A larger part of a site is left for the engine to ask for, in the pieces that it needs. */
const SMALL_BYTES = 256 << 10;
const MOST_ROW_BYTES = 4 << 20;
const MOST_GUESSES = 4;

const buckets = new WeakMap<Invocation, Bucket>();

/** The bucket through which `readAhead` has read for this request, if it has. */
export const bucketReadAhead = (invocation: Invocation): Bucket | undefined => buckets.get(invocation);

const ifWithin = (most: number, refs: readonly BlobRef[]) =>
  refs.reduce((sum, [, , length]) => sum + length, 0) <= most ? refs : [];

/**
 * Asks for what a render of a path will probably need, so that it arrives while the engine is loading: the templates,
 * the catalog, the list of files, and the page's source if its name is like the URL's. A wrong guess costs one read.
 * It resolves once the sources have been asked for.
 */
export function readAhead(plain: Bucket, release: Release, path: string, invocation: Invocation): Promise<unknown> {
  const bucket = withRangeCache(plain);
  buckets.set(invocation, bucket);
  const { templates, catalog } = release.site as Manifest;
  const { tree } = release;
  const blobs = packReader(bucket);
  const name = path.split("/").findLast(Boolean) ?? "";
  const isNamedSo = (file: string) => file.includes(`/${name}.`) || file.includes(`/${name}/index.`);
  const nearest = tree[shardIndexOf(tree, `content${path.replace(/\/$/, ".md")}`)];
  const isSmall = tree.reduce((sum, { ref }) => sum + ref[2], 0) <= SMALL_BYTES;
  const readSources = async (shard: Release["tree"][number]) => {
    const sources = (await blobs.readShard(shard)).filter((file) => isNamedSo(file.path) && file.ref[2] <= SMALL_BYTES);
    invocation.waitUntil(Promise.allSettled(sources.slice(0, MOST_GUESSES).map(({ ref }) => blobs.read(ref))));
  };
  const refs = [
    templates.ref,
    ...ifWithin(
      MOST_ROW_BYTES,
      catalog.map(({ rows }) => rows.ref),
    ),
    ...ifWithin(
      SMALL_BYTES,
      catalog.map(({ details }) => details.ref),
    ),
  ];
  const shards = isSmall ? tree : nearest ? [nearest] : [];
  // The render meets a failure again, and reports it.
  return Promise.allSettled([...refs.map(blobs.read), ...shards.map(readSources)]);
}
