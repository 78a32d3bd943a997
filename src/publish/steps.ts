import type { Losses } from "../compile/types.ts";
import { type Manifest, manifestOf } from "../render/manifest.ts";
import type { HiddenPage, Problem } from "../render/types.ts";
import { ignoreStorageError } from "../storage/bucket.ts";
import { packReader, packWriter } from "../storage/packs.ts";
import type { Pointer } from "../storage/pointer.ts";
import { createRecord } from "../storage/records.ts";
import { openStorage, RELEASES } from "../storage/store.ts";
import type { BlobWriter, Release } from "../storage/types.ts";
import { applyChanges, type Changes } from "./changes.ts";
import { keptReleases, withLive, withPreview, withRefreshed } from "./history.ts";
import { checkKeepsPages, describeRemoved, removedUrlsOf } from "./losses.ts";
import { advance, baseOf, deletePending, isUsable, type PendingPublish, publishGone, type Target } from "./pending.ts";
import { describeEnded, previewPath, withholdFromPreviews } from "./previews.ts";
import { PublishError, type Publisher } from "./publisher.ts";

export interface Published {
  readonly release: string;
  /** For a preview: where it is served, from the root of the host. */
  readonly previewPath?: string | undefined;
  readonly warnings: Problem[];
  readonly hidden: HiddenPage[];
}

export interface GitOrigin {
  readonly branch: string;
  readonly commit: string;
  /** The commit, and the settings that it is deployed with. */
  readonly revision: string;
  /** The revision that had been deployed from the branch when its head was read. */
  readonly after: string | undefined;
}

export type Outcome =
  | { readonly kind: "compiling"; readonly pending: PendingPublish; readonly hasFetched?: true | undefined }
  | { readonly kind: "published"; readonly published: Published }
  /** Another deploy of the branch finished first, or the release to be refreshed is no longer live. */
  | { readonly kind: "overtaken" }
  /** The classes of a refresh changed no stylesheet. */
  | { readonly kind: "unchanged" };

export function deployedRevision(pointer: Pointer, branch: string): string | undefined {
  return pointer.deployed.find((deployed) => deployed.branch === branch)?.revision;
}

/** The result of a publish that has finished, without what compiling said. */
export function publishedAs(pointer: Pointer, id: string): Published {
  const preview = pointer.previews.find(({ release }) => release.id === id);
  return { release: id, previewPath: preview && previewPath(preview.id), warnings: [], hidden: [] };
}

/** One step: stores the bytes that `describe` adds, and the shards that its changes touch. */
export async function changePending(
  { store: { bucket } }: Publisher,
  pending: PendingPublish,
  describe: (writer: BlobWriter) => Changes | Promise<Changes>,
): Promise<PendingPublish> {
  const writer = packWriter(bucket, pending.id);
  const tree = await applyChanges(pending.tree, await describe(writer), { reader: packReader(bucket), writer });
  await writer.flush();
  return advance(bucket, pending, { tree, compiled: undefined, merged: undefined });
}

interface Finished {
  readonly release: Release;
  readonly target: Target;
  readonly losses: Losses;
  readonly git: GitOrigin | undefined;
}

function withRelease(pointer: Pointer, { release, target, losses, git }: Finished, now: number) {
  if (target.refresh) return withRefreshed(pointer, release, now);
  const next = target.preview
    ? withPreview(pointer, release, { name: target.preview, branch: git?.branch }, now)
    : withholdFromPreviews(withLive(pointer, release, now, removedUrlsOf(losses)), losses.withdrawnFiles, now);
  if (!git) return next;
  const others = pointer.deployed.filter(({ branch }) => branch !== git.branch);
  return { ...next, deployed: [...others, { branch: git.branch, revision: git.revision }] };
}

interface Finishing {
  readonly git?: GitOrigin | undefined;
  /** The last check, once the site has passed all others. */
  readonly beforeLive?: (() => Promise<void>) | undefined;
}

function describeKept({ merged }: PendingPublish): Problem[] {
  const [file, ...more] = merged?.kept ?? [];
  const which = `this file${more.length > 0 ? ` and ${more.length} more were` : " was"} changed in the editor or an app`;
  return file
    ? [{ message: `${which}, and the change stays. Run "deckle pull" to bring it here`, position: { file } }]
    : [];
}

/** One step: compiles some more and, once that is done, moves the pointer. Throws a SiteError for a broken site. */
export async function finishPending(
  publisher: Publisher,
  pending: PendingPublish,
  { git, beforeLive }: Finishing = {},
): Promise<Outcome> {
  const { store, engine, now } = publisher;
  const { id, tree, target, compiled } = pending;
  const previous = await baseOf(
    store.bucket,
    pending,
    store.pointer.peek() ?? (await store.pointer.read(store.bucket)),
  );
  const writer = packWriter(store.bucket, id);
  const storage = openStorage(store);
  const progress = compiled?.progress;
  const { options, classes } = target;
  const step = await engine.compile({ tree, options, classes, previous, progress, storage, writer, now: now() });
  await writer.flush();
  const objects = [...new Set([...(compiled?.objects ?? []), ...step.objects])];
  if (!step.done) {
    const next = { tree, compiled: { progress: step.progress, objects, share: step.share } };
    return { kind: "compiling", pending: await advance(store.bucket, pending, next), hasFetched: step.hasFetched };
  }
  if (classes && previous && (step.site as Manifest).stylesId === manifestOf(previous).stylesId) {
    await deletePending(store.bucket, pending);
    return { kind: "unchanged" };
  }

  const { losses } = step;
  if (!target.preview && !target.force && !target.edit) checkKeepsPages(losses);
  await beforeLive?.();
  const { createdAt, commit } = (target.refresh && previous) || { createdAt: now(), commit: git?.commit };
  const trees = step.tree ? { tree: step.tree, sources: tree } : { tree };
  const written = target.refresh ? previous?.written : pending.merged?.written;
  const made: Release = {
    version: 1,
    id,
    createdAt,
    ...trees,
    site: step.site,
    objects,
    commit,
    written,
    options: target.options,
  };
  const stored = createRecord(store.bucket, RELEASES + id, made);
  let ended: string[] = [];
  // The pointer is read while the release is written.
  const moved = store.pointer.move(store.bucket, async (before) => {
    const release = await stored;
    if (keptReleases(before, now()).has(id)) return undefined;
    if (git && deployedRevision(before, git.branch) !== git.after) return undefined;
    const buildsOnLive = target.refresh || (target.edit && !git && !target.preview);
    if (buildsOnLive && before.live?.id !== pending.base) return undefined;
    if (!buildsOnLive && !target.preview && before.live?.written !== pending.merged?.from) {
      throw new PublishError("A post was written in the editor or an app meanwhile. Publish again, which keeps it");
    }
    if (!isUsable(pending, now())) throw publishGone();
    const after = withRelease(before, { release, target, losses, git }, now());
    ended = target.preview ? [] : describeEnded(before, after);
    return after;
  });
  const [pointer] = await Promise.all([moved, stored]);
  await deletePending(store.bucket, pending).catch(ignoreStorageError);
  if (!keptReleases(pointer, now()).has(id)) return { kind: "overtaken" };
  const removed = !target.preview && removedUrlsOf(losses);
  const warnings = [
    ...step.warnings,
    ...describeKept(pending),
    ...(removed ? [describeRemoved(removed)] : []),
    ...ended.map((message) => ({ message })),
  ];
  return { kind: "published", published: { ...publishedAs(pointer, id), warnings, hidden: step.hidden } };
}
