import type { BuildCache } from "../compile/plan.ts";
import {
  type Checkout,
  descend,
  type GitFile,
  listCommit,
  readSettingsFiles,
  type SiteInGit,
} from "../git/checkout.ts";
import { editsBetween } from "../git/edits.ts";
import type { Listing } from "../git/objects.ts";
import { readSurroundings } from "../git/surroundings.ts";
import { manifestOf } from "../render/manifest.ts";
import { blobId } from "../storage/ids.ts";
import { packReader } from "../storage/packs.ts";
import { readJson } from "../storage/records.ts";
import { HISTORY_FILE } from "../storage/reserved-paths.ts";
import { type NamedBlob, shardIndexOf, treeId } from "../storage/shards.ts";
import type { FileEntry } from "../storage/types.ts";
import { compareFiles, compareTrees, type Difference, filesAt, shardFiles } from "./changes.ts";
import { beginPending, type PendingPublish, type Target } from "./pending.ts";
import type { Publisher } from "./publisher.ts";

const MOST_SHARDS_READ_AHEAD = 2;

export interface Plan {
  readonly pending: PendingPublish;
  readonly difference: Difference<GitFile, FileEntry>;
  readonly needsHistory: boolean;
  /** Absent for a site with links or with files outside its folder, whose changes its own tree does not show. */
  readonly listing: Omit<Listing, "tree"> | undefined;
}

function resultOf<T>(result: PromiseSettledResult<T>): T {
  if (result.status === "rejected") throw result.reason;
  return result.value;
}

/** Reads what importing and compiling an edit to some files will begin with. A publish's bucket keeps the bytes. */
async function readAhead({ store }: Publisher, edited: Promise<readonly NamedBlob[]>): Promise<void> {
  const live = store.pointer.peek()?.live;
  if (!live) return;
  const reader = packReader(store.bucket);
  const [files, cache] = await Promise.all([edited, readJson<BuildCache>(reader, manifestOf(live).ledger)]);
  const shards = [...new Set(files.flatMap(({ path }) => live.tree[shardIndexOf(live.tree, path)] ?? []))];
  if (shards.length > MOST_SHARDS_READ_AHEAD) return;
  const details = shards.flatMap(({ id }) => cache.shards[id]?.details ?? []);
  await Promise.all([...shards, ...details].map(({ ref }) => reader.read(ref)));
}

/** Begins a publish, and works out what it lacks: from git's own difference where it can, or else from a listing. */
export async function planDeploy(
  publisher: Publisher,
  checkout: Checkout,
  site: SiteInGit,
  target: Target,
  isAwaited: boolean,
): Promise<Plan> {
  const { remote, commit } = site;
  const { objects } = checkout;
  const reader = packReader(publisher.store.bucket);
  // When a writer is waiting, storage is asked while the remote is. A poll writes nothing until it has work to do.
  const known = isAwaited ? objects.listing : undefined;
  const loading = objects.loadCommit(remote, commit);
  const editedSince = async (earlier: string) =>
    editsBetween(objects, earlier, descend(objects, await loading, site.folder))?.after ?? [];
  const [loaded, begun] = await Promise.allSettled([
    loading,
    known && beginPending(publisher, target, known.files),
    known &&
      readAhead(
        publisher,
        editedSince(known.folder).catch(() => []),
      ),
  ]);
  const root = resultOf(loaded);
  const folder = descend(objects, root, site.folder);
  const settings = await readSettingsFiles(objects, remote, folder);
  const has = (at: string, file: string) =>
    objects.entries(at === "" ? root : folder).some(({ name }) => name === file);
  const surroundings = readSurroundings(settings, { folder: site.folder.join("/"), has }, target.options.variables);
  const needsHistory = surroundings.needsHistory || surroundings.needsFileTimes;
  const origin = surroundings.origin && blobId(surroundings.origin);
  const last = objects.listing?.origin === origin ? objects.listing : undefined;
  const edits = last && editsBetween(objects, last.folder, folder);
  const count = edits ? last.files + edits.after.length - edits.before.length : 0;
  const early = resultOf(begun);
  const begin = async (files: number) => (early ? { ...early, files } : beginPending(publisher, target, files));
  let pending = count > 0 ? await begin(count) : undefined;

  if (edits && pending && treeId(pending.tree) === last?.tree) {
    objects.keepSubmodules();
    const stored = await filesAt(
      reader,
      pending.tree,
      edits.before.map(({ path }) => path),
    );
    const difference = compareFiles(
      edits.after.map((file) => ({ ...file, remote })),
      stored,
    );
    return { pending, difference, needsHistory, listing: { folder, origin, files: count } };
  }

  const { files, hasLinks } = await listCommit(checkout, site, surroundings);
  pending ??= await begin(files.length);
  const difference = await compareTrees(shardFiles(files), pending.tree, async (shards) =>
    (await Promise.all(shards.map(reader.readShard))).flat(),
  );
  const removed = difference.removed.filter((path) => path !== HISTORY_FILE || !needsHistory);
  const listing = hasLinks || surroundings.outside.length > 0 ? undefined : { folder, origin, files: files.length };
  return { pending, difference: { ...difference, removed }, needsHistory, listing };
}
