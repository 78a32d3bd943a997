import { BUILD_ID } from "../../render/build.generated.ts";
import { editionSpan } from "../../render/edition-span.ts";
import type { Manifest } from "../../render/manifest.ts";
import { ignoreStorageError } from "../../storage/bucket.ts";
import { decodeShard } from "../../storage/shards.ts";
import type { BlobReader, BlobRef, Release, Tree } from "../../storage/types.ts";
import { hashPath } from "./index-format.ts";
import type { Changes } from "./record.ts";

/** Beyond this many differing shards, comparing costs more than it saves. */
const MOST_SHARDS_COMPARED = 16;

/**
 * Names all that every page is taken to depend on. An edit to the text of pages leaves it as it was, and any other
 * change gives another: so does a page that appears or is hidden, and a new Deckle.
 */
export function tableId(release: Release, now: number): string {
  const manifest = release.site as Manifest;
  const { configId, sourcesId, templates, catalogId } = manifest;
  return [BUILD_ID, configId, sourcesId, templates.id, catalogId, editionSpan(manifest, now).endsAt].join(" ");
}

const without = (refs: readonly BlobRef[], others: readonly BlobRef[]): BlobRef[] => {
  const taken = new Set(others.map(String));
  return refs.filter((ref) => !taken.has(String(ref)));
};

export const shardsOf = (tree: Tree): BlobRef[] => tree.map(({ ref }) => ref);

export const isSameTree = (shards: readonly BlobRef[], tree: Tree): boolean =>
  String(shards) === String(shardsOf(tree));

/** A file that only moved to another pack counts too, since a stored answer may point at its old place. */
export async function changesSince(blobs: BlobReader, shards: readonly BlobRef[], tree: Tree): Promise<Changes> {
  const differing = [...without(shards, shardsOf(tree)), ...without(shardsOf(tree), shards)];
  if (differing.length > MOST_SHARDS_COMPARED) return "many";
  // The older shards may have been collected.
  const read = await Promise.all(differing.map(blobs.read)).catch(ignoreStorageError);
  if (!read) return "many";
  const unmatched = new Map<string, string>();
  for (const { path, id, ref } of read.flatMap(decodeShard)) {
    const key = `${id} ${ref} ${path}`;
    if (!unmatched.delete(key)) unmatched.set(key, path);
  }
  return new Set([...unmatched.values()].map(hashPath));
}
