import { isDeepStrictEqual } from "node:util";
import type { FileChange } from "../git/commit.ts";
import { blobId } from "../storage/ids.ts";
import { packReader, packWriter } from "../storage/packs.ts";
import { decodeRecord, encodeRecord, type Versioned } from "../storage/records.ts";
import { PULLED_FILE, WRITTEN_FILE } from "../storage/reserved-paths.ts";
import { treeId } from "../storage/shards.ts";
import { sourcesOf } from "../storage/store.ts";
import type { BlobReader, BlobWriter, FileEntry, Tree } from "../storage/types.ts";
import { SiteError } from "../support/error.ts";
import { applyChanges, filesAt } from "./changes.ts";
import { advance, type PendingPublish } from "./pending.ts";
import type { Publisher } from "./publisher.ts";

/*
 * Without a git remote, the live release is the only copy of what the editor or an app wrote. It lists those files, so
 * that a publish from a folder which lacks them keeps them.
 */

/** A blob id, or "" for no file. */
type Version = string;

export interface Written extends Versioned {
  /** By path: what each file has been, ending with what it is. */
  readonly files: Readonly<Record<string, readonly Version[]>>;
}

/** What `PULLED_FILE` holds: the part of that list which a folder has received. */
export type Pulled = Written;

async function readFrom<T extends Versioned>(reader: BlobReader, tree: Tree, path: string): Promise<T | undefined> {
  const [file] = await filesAt(reader, tree, [path]);
  return file && decodeRecord<T>(await reader.read(file.ref), path);
}

export const readWritten = async (reader: BlobReader, tree: Tree): Promise<Written["files"]> =>
  (await readFrom<Written>(reader, tree, WRITTEN_FILE))?.files ?? {};

export function writtenFile(files: Written["files"], writer: BlobWriter): FileEntry | undefined {
  if (Object.keys(files).length === 0) return undefined;
  const bytes = encodeRecord<Written>({ version: 1, files });
  return { path: WRITTEN_FILE, id: blobId(bytes), ref: writer.add(bytes) };
}

export function withChanges(files: Written["files"], changes: readonly FileChange[]): Written["files"] {
  const changed = changes.map(({ path, before = "", bytes }) => [
    path,
    [...(files[path] ?? [before]), bytes ? blobId(bytes) : ""],
  ]);
  return { ...files, ...Object.fromEntries(changed) };
}

/** Puts back what was written on the Worker and is not in a publish. Throws if the publish has changed it otherwise. */
export async function keepWritten({ store }: Publisher, pending: PendingPublish): Promise<PendingPublish> {
  const { bucket } = store;
  const { live } = store.pointer.peek() ?? (await store.pointer.read(bucket));
  if (!live?.written || pending.target.preview || pending.merged) return pending;
  const reader = packReader(bucket);
  const [written, pulled] = await Promise.all([
    readWritten(reader, sourcesOf(live)),
    readFrom<Pulled>(reader, pending.tree, PULLED_FILE),
  ]);
  const filesIn = async (tree: Tree) =>
    new Map((await filesAt(reader, tree, Object.keys(written))).map((file) => [file.path, file]));
  const [ours, theirs] = await Promise.all([filesIn(sourcesOf(live)), filesIn(pending.tree)]);
  const kept = Object.entries(written).filter(([path, versions]) => {
    const [sent, current] = [theirs.get(path)?.id ?? "", versions.at(-1)];
    if (sent === current || isDeepStrictEqual(pulled?.files[path], versions)) return false;
    if (versions.includes(sent)) return true;
    if (pending.target.force) return false;
    throw new SiteError(
      'this file was changed here, and also in the editor or an app. Run "deckle pull" into another folder to compare, or publish with --force to keep this one',
      { file: path },
    );
  });
  const writer = packWriter(bucket, pending.id);
  const list = writtenFile(Object.fromEntries(kept), writer);
  const changes = new Map([...kept.map(([path]) => [path, ours.get(path)] as const), [WRITTEN_FILE, list]]);
  const tree = await applyChanges(pending.tree, changes, { reader, writer });
  await writer.flush();
  const merged = {
    sent: treeId(pending.tree),
    from: live.written,
    written: list?.id,
    kept: kept.map(([path]) => path),
  };
  return advance(bucket, pending, { tree, merged, compiled: undefined });
}
