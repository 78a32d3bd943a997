import { encodeShard, shardId, shardIndexOf, splitIntoShards } from "./shards.ts";
import type { BlobReader, BlobWriter, FileEntry, Tree, TreeShard } from "./types.ts";

const describe = (files: readonly FileEntry[]) => ({
  id: shardId(files),
  firstPath: files[0]?.path ?? "",
  count: files.length,
});

/** `files` are in path order. */
export const writeTree = (files: readonly FileEntry[], writer: BlobWriter): Tree =>
  splitIntoShards(files).map((shard) => ({ ...describe(shard), ref: writer.add(encodeShard(shard)) }));

/**
 * One tree of a site's files and of some folders that it lacks, each given as a tree of its own. Their shards are taken
 * as they are, and only a shard of the site that spans one is cut. `known` may have the pieces stored already.
 */
export async function overlay(
  site: Tree,
  folders: readonly Tree[],
  { reader, writer, known }: { reader: BlobReader; writer: BlobWriter; known: Tree },
): Promise<Tree> {
  const starts = folders.flatMap(([first]) => first?.firstPath ?? []).sort();
  const cuts = Map.groupBy(starts, (path) => shardIndexOf(site, path));
  const cut = async (shard: TreeShard, at: number): Promise<TreeShard[]> => {
    const inside = cuts.get(at)?.filter((path) => path > shard.firstPath) ?? [];
    if (inside.length === 0) return [shard];
    const pieces = Map.groupBy(await reader.readShard(shard), ({ path }) =>
      inside.findLastIndex((start) => start < path),
    );
    if (pieces.size === 1) return [shard];
    const write = async (files: FileEntry[]): Promise<TreeShard> => {
      const piece = describe(files);
      const old = known.find(({ id }) => id === piece.id);
      // A piece with the same files will do only if they have not moved within storage.
      const isSame = old && JSON.stringify(await reader.readShard(old)) === JSON.stringify(files);
      return { ...piece, ref: isSame ? old.ref : writer.add(encodeShard(files)) };
    };
    return Promise.all([...pieces.values()].map(write));
  };
  const pieces = await Promise.all(site.map(cut));
  return [...pieces, ...folders].flat().sort((a, b) => (a.firstPath < b.firstPath ? -1 : 1));
}
