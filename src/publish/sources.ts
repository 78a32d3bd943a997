import { Buffer } from "node:buffer";
import { packReader, streamBlob } from "../storage/packs.ts";
import type { ReleaseSummary } from "../storage/pointer.ts";
import { type NamedBlob, shardIndexOf } from "../storage/shards.ts";
import { readRelease, sourcesOf } from "../storage/store.ts";
import type { FileEntry, Release, TreeShard } from "../storage/types.ts";
import { BYTES_PER_STEP, filesAt, SHARDS_PER_STEP } from "./changes.ts";
import { predecessorOf } from "./history.ts";
import { malformed } from "./protocol.ts";
import { PublishError, type Publisher } from "./publisher.ts";

/* A kept release's source files, read back. Wherever a release is named, "live" stands for the live one. */

export interface SourceFile extends NamedBlob {
  readonly size: number;
}

export interface SourceListing {
  readonly files: SourceFile[];
  /** The `from` that lists the files after these, if there are any. */
  readonly next?: number | undefined;
}

async function findRelease({ store }: Publisher, name: string) {
  const pointer = await store.pointer.read(store.bucket);
  if (!pointer.live) throw new PublishError("Nothing has been published yet");
  const id = name === "live" ? pointer.live.id : name;
  const summary = pointer.releases.find((kept) => kept.id === id);
  const release = summary && (await readRelease(store.bucket, id, pointer));
  if (!release) throw new PublishError(`No release ${id} is kept. Run "deckle releases" to see those that are`);
  return { pointer, summary, release };
}

export async function describeSources(publisher: Publisher, name: string): Promise<ReleaseSummary> {
  return (await findRelease(publisher, name)).summary;
}

export async function listSources(publisher: Publisher, name: string, from: number): Promise<SourceListing> {
  if (!Number.isInteger(from) || from < 0) throw malformed("`from` is not a whole number");
  const tree = sourcesOf((await findRelease(publisher, name)).release);
  const end = from + SHARDS_PER_STEP;
  const shards = await Promise.all(tree.slice(from, end).map(packReader(publisher.store.bucket).readShard));
  const files = shards.flat().map(({ path, id, ref }) => ({ path, id, size: ref[2] }));
  return { files, next: end < tree.length ? end : undefined };
}

function shardsAt(release: Release, paths: readonly string[]): Set<TreeShard> {
  const tree = sourcesOf(release);
  return new Set(paths.flatMap((path) => tree[shardIndexOf(tree, path)] ?? []));
}

async function requireFiles(publisher: Publisher, name: string, paths: readonly string[]): Promise<FileEntry[]> {
  const { release } = await findRelease(publisher, name);
  if (shardsAt(release, paths).size > SHARDS_PER_STEP) throw malformed("its files lie in too many shards");
  const found = await filesAt(packReader(publisher.store.bucket), sourcesOf(release), paths);
  const byPath = new Map(found.map((file) => [file.path, file]));
  return paths.map((path) => {
    const file = byPath.get(path);
    if (!file) throw new PublishError(`Release ${release.id} has no file ${path}`);
    return file;
  });
}

/** The bytes of some files, end to end in the order asked. */
export async function readSources(publisher: Publisher, name: string, paths: readonly string[]): Promise<Uint8Array> {
  const files = await requireFiles(publisher, name, paths);
  if (files.reduce((sum, { ref }) => sum + ref[2], 0) > BYTES_PER_STEP) throw malformed("it asks for too many bytes");
  const { read } = packReader(publisher.store.bucket);
  return Buffer.concat(await Promise.all(files.map(({ ref }) => read(ref))));
}

export async function streamSource(publisher: Publisher, name: string, path: string) {
  const [file] = await requireFiles(publisher, name, [path]);
  return streamBlob(publisher.store.bucket, (file as FileEntry).ref);
}

/**
 * The paths of those files that are just as some kept release had them, among the releases that led to this one.
 * Such a file holds no change of its own: it is only out of date.
 */
export async function supersededFiles(publisher: Publisher, name: string, files: readonly NamedBlob[]) {
  const { pointer, release } = await findRelease(publisher, name);
  const { bucket } = publisher.store;
  const unknown = new Map(files.map(({ path, id }) => [path, id]));
  const read = new Set<string>();
  const superseded: string[] = [];
  for (let id = predecessorOf(pointer, release.id); id && unknown.size > 0; id = predecessorOf(pointer, id)) {
    const earlier = pointer.releases.some((kept) => kept.id === id) && (await readRelease(bucket, id));
    if (!earlier) break;
    const shards = [...shardsAt(earlier, [...unknown.keys()])].filter((shard) => !read.has(shard.id));
    for (const shard of shards) read.add(shard.id);
    const { readShard } = packReader(bucket);
    const matches = async (shard: TreeShard) =>
      (await readShard(shard)).filter(({ path, id }) => unknown.get(path) === id);
    for (const { path } of (await Promise.all(shards.map(matches))).flat()) {
      unknown.delete(path);
      superseded.push(path);
    }
  }
  return superseded;
}
