import {
  byPath,
  cutShards,
  encodeShard,
  type NamedBlob,
  shardId,
  shardIndexOf,
  splitIntoShards,
} from "../storage/shards.ts";
import type { BlobReader, BlobWriter, FileEntry, Tree, TreeShard } from "../storage/types.ts";

/** For each path, its new file, or undefined to remove it. */
export type Changes = ReadonlyMap<string, FileEntry | undefined>;

interface Blobs {
  readonly reader: BlobReader;
  readonly writer: BlobWriter;
}

/** How many shards one step may rewrite, and one request may list. */
export const SHARDS_PER_STEP = 32;
const MOST_PACKS = 8;
const SMALL_FILE_BYTES = 64 << 10;
const GATHERED_BYTES = 1 << 20;

/** Each edit leaves a file in a pack of its own. Copies such strays together, so that cold reads stay few. */
async function gatherStrays(files: FileEntry[], changes: Changes, { reader, writer }: Blobs): Promise<FileEntry[]> {
  const stored = files.filter(({ path, ref }) => !changes.has(path) && ref[2] < SMALL_FILE_BYTES);
  const packs = [...Map.groupBy(stored, ({ ref }) => ref[0]).values()].sort((a, b) => a.length - b.length);
  if (packs.length <= MOST_PACKS) return files;
  let bytes = 0;
  const strays = packs
    .slice(0, Math.min(packs.length - 1, 2 * MOST_PACKS))
    .flat()
    .filter(({ ref }) => {
      bytes += ref[2];
      return bytes <= GATHERED_BYTES;
    });
  const read = await Promise.all(strays.sort(byPath).map(async (file) => [file, await reader.read(file.ref)] as const));
  const moved = new Map(read.map(([file, content]) => [file, { ...file, ref: writer.add(content) }]));
  return files.map((file) => moved.get(file) ?? file);
}

/** Rewrites only the shards that the changes touch. The result is what sharding all the files afresh would give. */
export async function applyChanges(tree: Tree, changes: Changes, blobs: Blobs): Promise<Tree> {
  const touched = Map.groupBy(changes, ([path]) => shardIndexOf(tree, path));
  const read = async (index: number): Promise<FileEntry[]> => {
    const shard = tree[index];
    return shard ? blobs.reader.readShard(shard) : [];
  };
  const stored = new Map(await Promise.all([...touched.keys()].map(async (i) => [i, await read(i)] as const)));
  const parts: (TreeShard | FileEntry[])[] = [];
  let carried: FileEntry[] = [];
  for (let index = 0; index < Math.max(tree.length, 1); index++) {
    if (!touched.has(index) && carried.length === 0) {
      parts.push(...tree.slice(index, index + 1));
      continue;
    }
    const kept = (stored.get(index) ?? (await read(index))).filter(({ path }) => !changes.has(path));
    const added = (touched.get(index) ?? []).flatMap(([, file]) => file ?? []);
    const { whole, rest } = cutShards([...carried, ...[...kept, ...added].sort(byPath)]);
    for (const files of whole) parts.push(await gatherStrays(files, changes, blobs));
    carried = rest;
  }
  if (carried.length > 0) parts.push(await gatherStrays(carried, changes, blobs));
  // Last, so that the shards lie side by side.
  return parts.map((part) => {
    if (!Array.isArray(part)) return part;
    const ref = blobs.writer.add(encodeShard(part));
    return { id: shardId(part), firstPath: part[0]?.path ?? "", count: part.length, ref };
  });
}

export interface Sharded<T> {
  readonly id: string;
  readonly files: readonly T[];
}

export function shardFiles<T extends NamedBlob>(files: readonly T[]): Sharded<T>[] {
  return splitIntoShards(files).map((shard) => ({ id: shardId(shard), files: shard }));
}

export interface Difference<Wanted, Stored> {
  /** Files whose bytes are stored already, under another path. */
  readonly copied: { file: Wanted; from: Stored }[];
  readonly missing: Wanted[];
  readonly removed: string[];
}

export function compareFiles<Wanted extends NamedBlob, Stored extends NamedBlob>(
  wanted: readonly Wanted[],
  stored: readonly Stored[],
): Difference<Wanted, Stored> {
  const unclaimed = new Map(stored.map((file) => [file.path, file]));
  const byId = new Map(stored.map((file) => [file.id, file]));
  const copied: { file: Wanted; from: Stored }[] = [];
  const missing: Wanted[] = [];
  for (const file of wanted) {
    const isSame = unclaimed.get(file.path)?.id === file.id;
    unclaimed.delete(file.path);
    if (isSame) continue;
    const from = byId.get(file.id);
    if (from) copied.push({ file, from });
    else missing.push(file);
  }
  return { copied, missing, removed: [...unclaimed.keys()] };
}

/** The stored files at some paths. Reads only the shards that they lie in. */
export async function filesAt(reader: BlobReader, tree: Tree, paths: readonly string[]): Promise<FileEntry[]> {
  const wanted = new Set(paths);
  const shards = new Set(paths.flatMap((path) => tree[shardIndexOf(tree, path)] ?? []));
  const read = async (shard: TreeShard) => (await reader.readShard(shard)).filter(({ path }) => wanted.has(path));
  return (await Promise.all([...shards].map(read))).flat();
}

/** Compares by shard id, and lists only the stored shards that differ. */
export async function compareTrees<Wanted extends NamedBlob, Stored extends NamedBlob, Shard extends { id: string }>(
  wanted: readonly Sharded<Wanted>[],
  tree: readonly Shard[],
  list: (shards: Shard[]) => Promise<Stored[]>,
): Promise<Difference<Wanted, Stored>> {
  const wantedIds = new Set(wanted.map(({ id }) => id));
  const storedIds = new Set(tree.map(({ id }) => id));
  const stale = tree.filter(({ id }) => !wantedIds.has(id));
  const stored: Stored[] = [];
  for (let start = 0; start < stale.length; start += SHARDS_PER_STEP) {
    for (const file of await list(stale.slice(start, start + SHARDS_PER_STEP))) stored.push(file);
  }
  return compareFiles(
    wanted.flatMap(({ id, files }) => (storedIds.has(id) ? [] : files)),
    stored,
  );
}

const FILES_PER_STEP = 5000;
export const BYTES_PER_STEP = 8 << 20;

/** Groups changes into steps of bounded size. Each counts the shards that its `paths` lie in, and its `bytes`. */
export function* inSteps<T>(
  items: readonly T[],
  tree: readonly { firstPath: string }[],
  measure: (item: T) => { paths: string[]; bytes?: number },
): Generator<T[]> {
  let step = { items: [] as T[], shards: new Set<number>(), bytes: 0 };
  for (const item of items) {
    const { paths, bytes = 0 } = measure(item);
    const isFull = step.items.length >= FILES_PER_STEP || step.shards.size >= SHARDS_PER_STEP;
    if (step.items.length > 0 && (isFull || step.bytes + bytes > BYTES_PER_STEP)) {
      yield step.items;
      step = { items: [], shards: new Set(), bytes: 0 };
    }
    step.items.push(item);
    step.bytes += bytes;
    for (const path of paths) step.shards.add(shardIndexOf(tree, path));
  }
  if (step.items.length > 0) yield step.items;
}
