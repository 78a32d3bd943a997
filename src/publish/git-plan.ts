import { type Checkout, descend, type GitFile, listCommit } from "../git/checkout.ts";
import { editsBetween } from "../git/edits.ts";
import type { Listing } from "../git/objects.ts";
import type { Remote } from "../git/remote.ts";
import { packReader } from "../storage/packs.ts";
import { treeId } from "../storage/shards.ts";
import type { FileEntry } from "../storage/types.ts";
import { compareFiles, compareTrees, type Difference, filesAt, shardFiles } from "./changes.ts";
import { beginPending, type PendingPublish, type Target } from "./pending.ts";
import type { Publisher } from "./publisher.ts";

export interface Plan {
  readonly pending: PendingPublish;
  readonly difference: Difference<GitFile, FileEntry>;
  /** Absent for a site with links, where an edit to one file may change others. */
  readonly listing: Omit<Listing, "tree"> | undefined;
}

/** Begins a publish, and works out what it lacks: from git's own difference where it can, or else from a listing. */
export async function planDeploy(
  publisher: Publisher,
  checkout: Checkout,
  site: { remote: Remote; commit: string; folder: string[] },
  target: Target,
): Promise<Plan> {
  const { remote, commit } = site;
  const { objects } = checkout;
  const reader = packReader(publisher.store.bucket);
  const folder = descend(objects, await objects.loadCommit(remote, commit), site.folder);
  const last = objects.listing;
  const edits = last && editsBetween(objects, last.folder, folder);
  const count = edits ? last.files + edits.after.length - edits.before.length : 0;
  let pending = count > 0 ? await beginPending(publisher, target, count) : undefined;

  if (edits && pending && treeId(pending.tree) === last.tree) {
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
    return { pending, difference, listing: { folder, files: count } };
  }

  const { files, hasLinks } = await listCommit(checkout, remote, commit, site.folder);
  pending ??= await beginPending(publisher, target, files.length);
  const difference = await compareTrees(shardFiles(files), pending.tree, async (shards) =>
    (await Promise.all(shards.map(reader.readShard))).flat(),
  );
  return { pending, difference, listing: hasLinks ? undefined : { folder, files: files.length } };
}
