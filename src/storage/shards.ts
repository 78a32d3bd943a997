import { createHash } from "node:crypto";
import { firstWhere } from "../support/binary-search.ts";
import { ID_LENGTH } from "./ids.ts";
import { decodeRecord, encodeRecord, type Versioned } from "./records.ts";
import type { FileEntry } from "./types.ts";

/** A file, wherever its bytes are. */
export type NamedBlob = Pick<FileEntry, "path" | "id">;

// These two and the hash below are part of the stored format: with other values, no shard would match.
const AVERAGE_FILES = 512;
const MOST_FILES = 2048;

export const byPath = (a: { path: string }, b: { path: string }): number =>
  a.path < b.path ? -1 : a.path > b.path ? 1 : 0;

/** FNV-1a, then a mix, since its low bits depend only on the low bits of the input. */
function endsShard(path: string): boolean {
  let hash = 0x811c9dc5;
  for (let i = 0; i < path.length; i++) hash = Math.imul(hash ^ path.charCodeAt(i), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return ((hash ^ (hash >>> 13)) >>> 0) % AVERAGE_FILES === 0;
}

/** Cuts ordered files into whole shards, and the rest, which goes on into whatever follows. */
export function cutShards<T extends NamedBlob>(files: readonly T[]): { whole: T[][]; rest: T[] } {
  const whole: T[][] = [];
  let rest: T[] = [];
  for (const file of files) {
    rest.push(file);
    if (rest.length < MOST_FILES && !endsShard(file.path)) continue;
    whole.push(rest);
    rest = [];
  }
  return { whole, rest };
}

/** The shards of a whole site, whose files are in order. */
export function splitIntoShards<T extends NamedBlob>(files: readonly T[]): T[][] {
  const { whole, rest } = cutShards(files);
  return rest.length > 0 ? [...whole, rest] : whole;
}

const digest = (text: string): string => createHash("sha256").update(text).digest("hex").slice(0, 24);

export function shardId(files: readonly NamedBlob[]): string {
  return digest(files.map(({ path, id }) => `${path}\0${id}`).join(""));
}

export function treeId(shards: readonly { id: string }[]): string {
  return digest(shards.map(({ id }) => id).join(""));
}

/** The shard that holds a path, or would. */
export function shardIndexOf(tree: readonly { firstPath: string }[], path: string): number {
  const next = firstWhere(tree.length, (at) => (tree[at]?.firstPath ?? "") > path);
  return Math.max(0, next - 1);
}

/** By column, which JSON.parse reads fastest. */
interface StoredShard extends Versioned {
  readonly objects: string[];
  readonly paths: string[];
  readonly ids: string;
  /** For each file: an index into `objects`, an offset and a length. */
  readonly refs: number[];
}

export function encodeShard(files: readonly FileEntry[]): Uint8Array {
  const indexes = new Map<string, number>();
  const refs = files.flatMap(({ ref: [object, offset, length] }) => {
    const index = indexes.get(object) ?? indexes.size;
    indexes.set(object, index);
    return [index, offset, length];
  });
  const paths = files.map((file) => file.path);
  const ids = files.map((file) => file.id).join("");
  return encodeRecord<StoredShard>({ version: 1, objects: [...indexes.keys()], paths, ids, refs });
}

export function decodeShard(bytes: Uint8Array): FileEntry[] {
  const { objects, paths, ids, refs } = decodeRecord<StoredShard>(bytes, "A list of files");
  return paths.map((path, i) => ({
    path,
    id: ids.slice(i * ID_LENGTH, (i + 1) * ID_LENGTH),
    ref: [objects[refs[i * 3] ?? 0] ?? "", refs[i * 3 + 1] ?? 0, refs[i * 3 + 2] ?? 0],
  }));
}

/** The objects that a shard's files lie in. */
export function objectsOfShard(bytes: Uint8Array): string[] {
  return decodeRecord<StoredShard>(bytes, "A list of files").objects;
}
