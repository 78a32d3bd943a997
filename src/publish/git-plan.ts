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
import { HISTORY_FILE } from "../storage/reserved-paths.ts";
import { treeId } from "../storage/shards.ts";
import type { FileEntry } from "../storage/types.ts";
import { compareFiles, compareTrees, type Difference, filesAt, shardFiles } from "./changes.ts";
import { beginPending, type PendingPublish, type Target } from "./pending.ts";
import type { Publisher } from "./publisher.ts";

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

/** Compiling begins with this read, whose bytes a publish's bucket keeps. */
async function readBuildCache({ store }: Publisher): Promise<void> {
  const live = store.pointer.peek()?.live;
  const ledger = live && manifestOf(live).ledger;
  if (ledger) await packReader(store.bucket).read(ledger);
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
  const [loaded, begun] = await Promise.allSettled([
    objects.loadCommit(remote, commit),
    known && beginPending(publisher, target, known.files),
    known && readBuildCache(publisher),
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
