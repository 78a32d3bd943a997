import {
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { scanFolder } from "../../folder/scan.ts";
import { pointerTo } from "../../git/lfs.ts";
import { BYTES_PER_STEP, SHARDS_PER_STEP } from "../../publish/changes.ts";
import { BATCHED_FILE_BYTES } from "../../publish/protocol.ts";
import type { SourceFile, SourceListing } from "../../publish/sources.ts";
import type { Pulled, Written } from "../../publish/unpulled-edits.ts";
import { blobId } from "../../storage/ids.ts";
import type { ReleaseSummary } from "../../storage/pointer.ts";
import { decodeRecord, encodeRecord } from "../../storage/records.ts";
import { isBookkeeping, PULLED_FILE, RESERVED, WRITTEN_FILE } from "../../storage/reserved-paths.ts";
import { type NamedBlob, splitIntoShards } from "../../storage/shards.ts";
import { isSitePath } from "../../storage/site-files.ts";
import { CommandError } from "../command.ts";
import { call, download, type Remote } from "./client.ts";

export interface PullOptions {
  /** By default, the live one. */
  readonly release?: string | undefined;
  /** Overwrites local changes too. */
  readonly force?: boolean | undefined;
  onProgress?(share: number): void;
}

export interface PullResult {
  readonly release: ReleaseSummary;
  readonly written: string[];
  /** Files that were left as they are, because they hold a local change or something else is in their place. */
  readonly conflicts: string[];
  /** Files that the editor or an app deleted or moved, and that had no local change. */
  readonly deleted: string[];
  /** Other files of the folder that the release lacks. */
  readonly extra: string[];
}

interface LocalFile extends NamedBlob {
  readonly location: string;
}

/** Well within the 64 KiB that the Worker takes in a request's JSON. */
const JSON_BYTES = 40_000;

/** A file that came from Git LFS has the id of its pointer. */
const isFileOf = (id: string, bytes: Uint8Array): boolean => blobId(bytes) === id || blobId(pointerTo(bytes)) === id;

/** Groups files so that no request passes a limit of the Worker's. `shardOf` numbers the release's shards. */
function* inRequests<T extends NamedBlob & { size?: number }>(files: readonly T[], shardOf: (path: string) => number) {
  let batch = { files: [] as T[], shards: new Set<number>(), json: 0, bytes: 0 };
  for (const file of files) {
    const json = new TextEncoder().encode(JSON.stringify([file.path, file.id])).length;
    const isFull = batch.json + json > JSON_BYTES || batch.bytes + (file.size ?? 0) > BYTES_PER_STEP;
    if (batch.files.length > 0 && (isFull || batch.shards.size >= SHARDS_PER_STEP)) {
      yield batch.files;
      batch = { files: [], shards: new Set(), json: 0, bytes: 0 };
    }
    batch.files.push(file);
    batch.shards.add(shardOf(file.path));
    batch.json += json;
    batch.bytes += file.size ?? 0;
  }
  if (batch.files.length > 0) yield batch.files;
}

async function listFiles(remote: Remote, route: string): Promise<SourceFile[]> {
  const files: SourceFile[] = [];
  for (let from: number | undefined = 0; from !== undefined; ) {
    const listing: SourceListing = await call<SourceListing>(remote, "GET", `${route}/files?from=${from}`);
    for (const file of listing.files) files.push(file);
    from = listing.next;
  }
  const odd = files.find(({ path }) => !isSitePath(path) || (sep === "\\" && /[\\:]/.test(path)));
  if (odd) throw new CommandError(`the release has a file named ${odd.path}, which cannot be written here`);
  return files;
}

/** The folder that is being written to. */
class Destination {
  readonly root: string;
  /** By their paths in a release, which on disk may be spelt differently or reached through a link. */
  readonly scanned: ReadonlyMap<string, LocalFile>;
  readonly #usable = new Map<string, boolean>();

  constructor(dir: string) {
    mkdirSync(dir, { recursive: true });
    this.root = realpathSync(dir);
    this.scanned = new Map(scanFolder(dir).map((file) => [file.path, file]));
  }

  /** What is at a path now. "blocked" is for a folder or a link that leads out, which no flag overwrites. */
  at(path: string): LocalFile | "blocked" | undefined {
    const scanned = this.scanned.get(path);
    if (scanned) return scanned;
    const location = join(this.root, path);
    if (!this.#isUsable(dirname(location))) return "blocked";
    const stats = lstatSync(location, { throwIfNoEntry: false });
    if (!stats) return undefined;
    return stats.isFile() ? { path, location, id: blobId(readFileSync(location)) } : "blocked";
  }

  #isUsable(folder: string): boolean {
    if (folder === this.root) return true;
    const isInside = () =>
      statSync(folder, { throwIfNoEntry: false })?.isDirectory() && realpathSync(folder).startsWith(this.root + sep);
    const isUsable =
      this.#usable.get(folder) ??
      (this.#isUsable(dirname(folder)) && (!lstatSync(folder, { throwIfNoEntry: false }) || isInside() === true));
    this.#usable.set(folder, isUsable);
    return isUsable;
  }

  /** False if the file is no longer `expected`: it was saved meanwhile, or its name differs from another's only in case. */
  write(path: string, bytes: Uint8Array, expected: LocalFile | undefined): boolean {
    const location = expected?.location ?? join(this.root, path);
    const stats = lstatSync(location, { throwIfNoEntry: false });
    const found = stats && blobId(readFileSync(location));
    if (found !== expected?.id) return found === blobId(bytes);
    mkdirSync(dirname(location), { recursive: true });
    // A pull that is cut short leaves no half of a file, which the next would take for a local change.
    const temporary = join(dirname(location), `.${basename(location).slice(0, 50)}.${process.pid}`);
    writeFileSync(temporary, bytes, { mode: stats?.mode });
    renameSync(temporary, location);
    return true;
  }

  /** Removes a file if it has one of these ids, and then its folder if that is left empty. */
  remove(path: string, ids: readonly string[]): boolean {
    const location = this.scanned.get(path)?.location;
    if (!location || !ids.includes(blobId(readFileSync(location)))) return false;
    rmSync(location);
    if (readdirSync(dirname(location)).length === 0) rmdirSync(dirname(location));
    return true;
  }
}

async function* contentsOf(
  remote: Remote,
  route: string,
  files: readonly SourceFile[],
  shardOf: (path: string) => number,
) {
  const isLarge = ({ size }: SourceFile) => size > BATCHED_FILE_BYTES;
  for (const batch of inRequests(
    files.filter((file) => !isLarge(file)),
    shardOf,
  )) {
    const bytes = await download(remote, "POST", `${route}/bytes`, { paths: batch.map(({ path }) => path) });
    let end = 0;
    for (const file of batch) {
      end += file.size;
      yield [file, bytes.subarray(end - file.size, end)] as const;
    }
  }
  for (const file of files.filter(isLarge)) {
    yield [file, await download(remote, "GET", `${route}/file?${new URLSearchParams({ path: file.path })}`)] as const;
  }
}

/** The files of a release that the editor or an app wrote. */
export async function writtenIn(remote: Remote, route: string): Promise<Written["files"]> {
  return decodeRecord<Written>(
    await download(remote, "POST", `${route}/bytes`, { paths: [WRITTEN_FILE] }),
    WRITTEN_FILE,
  ).files;
}

/** With this, a later publish may change or delete those files. Without it, it would be taken to lack them. */
function notePulled(dir: string, files: Pulled["files"]): void {
  mkdirSync(join(dir, RESERVED), { recursive: true });
  writeFileSync(join(dir, PULLED_FILE), encodeRecord<Pulled>({ version: 1, files }));
}

/** Writes a release's source files to a folder. It deletes only what an app did, and keeps local changes unless forced. */
export async function pullFolder(remote: Remote, dir: string, options: PullOptions = {}): Promise<PullResult> {
  const release = await call<ReleaseSummary>(
    remote,
    "GET",
    `/sources/${encodeURIComponent(options.release ?? "live")}`,
  );
  const route = `/sources/${release.id}`;
  const files = await listFiles(remote, route);
  const shards = new Map(splitIntoShards(files).flatMap((shard, at) => shard.map(({ path }) => [path, at] as const)));
  const shardOf = (path: string) => shards.get(path) ?? 0;
  const destination = new Destination(dir);
  const conflicts = new Set<string>();
  const fromEditor = files.some(({ path }) => path === WRITTEN_FILE) ? await writtenIn(remote, route) : {};
  const differing = new Map<string, LocalFile>();
  const stale = files.filter(({ path, id }) => {
    if (isBookkeeping(path)) return false;
    const local = destination.at(path);
    if (local !== "blocked" && local && local.id !== id && isFileOf(id, readFileSync(local.location))) return false;
    if (local === "blocked") conflicts.add(path);
    else if (local && local.id !== id) differing.set(path, local);
    return local === "blocked" || local?.id !== id;
  });
  for (const batch of options.force ? [] : inRequests([...differing.values()], shardOf)) {
    const asked = { paths: batch.map(({ path }) => path), ids: batch.map(({ id }) => id) };
    const superseded = new Set(await call<string[]>(remote, "POST", `${route}/superseded`, asked));
    for (const path of asked.paths)
      if (!superseded.has(path) && !fromEditor[path]?.includes(differing.get(path)?.id ?? "")) conflicts.add(path);
  }
  const wanted = stale.filter(({ path }) => !conflicts.has(path));
  const written: string[] = [];
  for await (const [{ path, id }, bytes] of contentsOf(remote, route, wanted, shardOf)) {
    if (!isFileOf(id, bytes)) throw new CommandError(`${path} arrived damaged, and was not written. Pull again`);
    if (destination.write(path, bytes, differing.get(path))) written.push(path);
    else conflicts.add(path);
    options.onProgress?.(written.length / wanted.length);
  }
  const lacking = [...destination.scanned.keys()].filter((path) => !shards.has(path) && !path.startsWith(RESERVED));
  const deleted = lacking.filter((path) => fromEditor[path] && destination.remove(path, fromEditor[path]));
  const extra = lacking.filter((path) => !deleted.includes(path));
  const arrived = Object.entries(fromEditor).filter(([path]) => !conflicts.has(path) && !extra.includes(path));
  if (arrived.length > 0) notePulled(dir, Object.fromEntries(arrived));
  return { release, written, deleted, conflicts: [...conflicts].sort(), extra };
}
