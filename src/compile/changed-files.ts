import type { Mounts } from "../config/mounts.ts";
import { isBookkeeping } from "../storage/reserved-paths.ts";
import type { FileEntry, Tree } from "../storage/types.ts";
import type { CompileRequest } from "./types.ts";

/** Each costs a call to storage, of which an invocation has a limited number. */
const MOST_SHARDS = 16;

export interface ChangedFiles {
  /** Those that are new, or have other bytes. */
  readonly written: readonly FileEntry[];
  /** Whether all that was written or removed is content or static, as for a post with a photo. */
  readonly areContent: boolean;
}

/** How a tree differs from the previous release's. Of a very large change it gives only a part. */
export async function changedFiles({ storage, tree, previous }: CompileRequest, mounts: Mounts): Promise<ChangedFiles> {
  const shardsOnlyIn = (one: Tree, other: Tree) => {
    const shared = new Set(other.map(({ id }) => id));
    return one.filter(({ id }) => !shared.has(id));
  };
  const filesIn = async (shards: Tree) =>
    (await Promise.all(shards.slice(0, MOST_SHARDS).map((shard) => storage.blobs.readShard(shard)))).flat();
  const [added, dropped] = [shardsOnlyIn(tree, previous?.tree ?? []), shardsOnlyIn(previous?.tree ?? [], tree)];
  const [after, before] = await Promise.all([filesIn(added), filesIn(dropped)]);
  const notIn = (files: FileEntry[], others: FileEntry[]) => {
    const ids = new Map(others.map(({ path, id }) => [path, id]));
    return files.filter(({ path, id }) => ids.get(path) !== id);
  };
  const isContent = ({ path }: FileEntry) => {
    const places = mounts.locate(path).map(({ component }) => component);
    return isBookkeeping(path) || (places.length > 0 && places.every((one) => one === "content" || one === "static"));
  };
  const written = notIn(after, before);
  const isWhole = previous !== undefined && Math.max(added.length, dropped.length) <= MOST_SHARDS;
  return { written, areContent: isWhole && [...written, ...notIn(before, after)].every(isContent) };
}
