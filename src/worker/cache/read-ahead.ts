import type { Manifest } from "../../render/manifest.ts";
import type { Bucket } from "../../storage/bucket.ts";
import { bytesToRead, packReader } from "../../storage/packs.ts";
import { withRangeCache } from "../../storage/range-cache.ts";
import { shardIndexOf } from "../../storage/shards.ts";
import type { BlobRef, Release } from "../../storage/types.ts";
import type { Invocation } from "../services.ts";

/** A larger part of a site is left for the engine to ask for, in the pieces that it needs. */
const SMALL_BYTES = 256 << 10;
const MOST_ROW_BYTES = 4 << 20;
const MOST_GUESSES = 4;
const MOST_TEXT_BYTES = 2 << 20;
/** The site's own pages, and its and its themes' data. */
const TEXT = /^(?!themes\/|_vendor\/|node_modules\/).*\.md$|(?:^|\/)data\/.*\.(?:json|toml|ya?ml)$/;
/** What templates may read to print or to hash. Styles were compiled when the release was published. */
const ASSET = /(?:^|\/)assets\/.*\.(?!s?css$|ts$|jpe?g$|png$|webp$|woff2?$)\w+$/;

const buckets = new WeakMap<Invocation, Bucket>();

/** The bucket through which `readAhead` has read for this request. It is given once, as workerd keeps invocations long. */
export function takeReadAhead(invocation: Invocation): Bucket | undefined {
  const bucket = buckets.get(invocation);
  buckets.delete(invocation);
  return bucket;
}

const ifWithin = (most: number, refs: readonly BlobRef[]) =>
  refs.reduce((sum, [, , length]) => sum + length, 0) <= most ? refs : [];

/**
 * Asks for what a render of a path will probably need, so that it arrives while the engine is loading: the templates,
 * the catalog, the list of files, and the page's source if its name is like the URL's. On a small site it asks for
 * every text, since menus and lists find those that they show one after another. A wrong guess costs one read.
 * It resolves once the sources have been asked for.
 */
export async function readAhead(plain: Bucket, release: Release, path: string, invocation: Invocation): Promise<void> {
  const bucket = withRangeCache(plain);
  buckets.set(invocation, bucket);
  const { templates, catalog } = release.site as Manifest;
  const { tree } = release;
  const blobs = packReader(bucket);
  const name = path.split("/").findLast(Boolean) ?? "";
  const isNamedSo = (file: string) => file.includes(`/${name}.`) || file.includes(`/${name}/index.`);
  const shardsWith = (...files: string[]) => files.flatMap((file) => tree[shardIndexOf(tree, file)] ?? []);
  const isSmall = tree.reduce((sum, { ref }) => sum + ref[2], 0) <= SMALL_BYTES;
  const refs = [
    templates.ref,
    ...shardsWith("assets/", "data/", "themes/").map(({ ref }) => ref),
    ...ifWithin(
      MOST_ROW_BYTES,
      catalog.map(({ rows }) => rows.ref),
    ),
    ...ifWithin(
      SMALL_BYTES,
      catalog.map(({ details }) => details.ref),
    ),
  ];
  const shards = isSmall ? tree : shardsWith(`content${path.replace(/\/$/, ".md")}`);
  // The render meets a failure again, and reports it.
  const readAll = (some: readonly BlobRef[]) => invocation.waitUntil(Promise.allSettled(some.map(blobs.read)));
  readAll(refs);
  const files = (await Promise.all(shards.map(blobs.readShard)).catch(() => [])).flat();
  const small = files.filter(({ ref }) => ref[2] <= SMALL_BYTES);
  const refsOf = (test: (file: string) => boolean) => small.flatMap((file) => (test(file.path) ? [file.ref] : []));
  const texts = isSmall ? refsOf((file) => TEXT.test(file)) : [];
  const withAssets = isSmall ? [...texts, ...refsOf((file) => ASSET.test(file))] : [];
  const likely = [withAssets, texts].find((some) => bytesToRead(some) <= MOST_TEXT_BYTES) ?? [];
  readAll([...refsOf(isNamedSo).slice(0, MOST_GUESSES), ...likely]);
}
