import { readFileSync } from "node:fs";
import { memoryBucket } from "../storage/backends/memory.ts";
import { packWriter } from "../storage/packs.ts";
import { shardId, splitIntoShards } from "../storage/shards.ts";
import { openStorage } from "../storage/store.ts";
import type { BlobRef, BlobWriter, FileEntry, Storage, Tree, TreeShard } from "../storage/types.ts";
import { type ScanOptions, scanFolder } from "./scan.ts";

export interface Folder {
  readonly tree: Tree;
  readonly storage: Storage;
  readonly writer: BlobWriter;
}

const ON_DISK = "file:";

/** Where a file of an opened folder is, so that it can be copied without being read. */
export function locationOf([object]: BlobRef): string | undefined {
  return object.startsWith(ON_DISK) ? object.slice(ON_DISK.length) : undefined;
}

/** A site read straight from disk. Whatever is written stays in memory. */
export function openFolder(dir: string, options?: ScanOptions): Folder {
  const scanned = scanFolder(dir, options);
  const made = new Map(scanned.flatMap(({ path, bytes }) => (bytes ? [[path, bytes]] : [])));
  const files = scanned.map(
    ({ path, id, size, location, bytes }): FileEntry => ({
      path,
      id,
      ref: [bytes ? path : ON_DISK + location, 0, size],
    }),
  );
  const shards = new Map(splitIntoShards(files).map((entries) => [shardId(entries), entries]));
  const tree = [...shards].map(
    ([id, entries]): TreeShard => ({ id, firstPath: entries[0]?.path ?? "", count: entries.length, ref: [id, 0, 0] }),
  );
  const bucket = memoryBucket();
  const memory = openStorage({ bucket });
  const read = async (ref: BlobRef): Promise<Uint8Array> => {
    const location = locationOf(ref);
    return location
      ? readFileSync(location).subarray(ref[1], ref[1] + ref[2])
      : (made.get(ref[0]) ?? memory.blobs.read(ref));
  };
  const readShard = async (shard: TreeShard): Promise<FileEntry[]> =>
    shards.get(shard.id) ?? memory.blobs.readShard(shard);
  return { tree, storage: { ...memory, blobs: { read, readShard } }, writer: packWriter(bucket, "folder") };
}
