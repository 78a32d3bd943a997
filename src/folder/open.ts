import { readFileSync } from "node:fs";
import { memoryBucket } from "../storage/backends/memory.ts";
import type { StoredObject } from "../storage/bucket.ts";
import { packWriter } from "../storage/packs.ts";
import { shardId, splitIntoShards } from "../storage/shards.ts";
import { openStorage } from "../storage/store.ts";
import type { BlobReader, BlobRef, BlobWriter, FileEntry, Storage, Tree, TreeShard } from "../storage/types.ts";
import { type DiskFile, type ScanOptions, scanFolder } from "./scan.ts";

/** All that an open folder holds. It is plain data, so another thread can open a copy. */
export interface FolderContents {
  readonly scanned: readonly DiskFile[];
  readonly objects: Map<string, StoredObject>;
}

export interface Folder {
  readonly contents: FolderContents;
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
export const openFolder = (dir: string, options?: ScanOptions): Folder =>
  openContents({ scanned: scanFolder(dir, options), objects: new Map() });

export function openContents(contents: FolderContents): Folder {
  const { scanned, objects } = contents;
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
  const bucket = memoryBucket(objects);
  const memory = openStorage({ bucket });
  const readNow = (ref: BlobRef): Uint8Array | undefined => {
    const location = locationOf(ref);
    if (location) return readFileSync(location).subarray(ref[1], ref[1] + ref[2]);
    return made.get(ref[0]) ?? memory.blobs.readNow(ref);
  };
  const blobs: BlobReader = {
    readNow,
    readShardNow: ({ id }) => shards.get(id),
    read: async (ref) => readNow(ref) ?? memory.blobs.read(ref),
    readShard: async (shard) => shards.get(shard.id) ?? memory.blobs.readShard(shard),
  };
  return { contents, tree, storage: { ...memory, blobs }, writer: packWriter(bucket, "folder") };
}
