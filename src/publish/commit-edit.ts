import { posix } from "node:path";
import { folderNames } from "../git/checkout.ts";
import { Conflict, type FileChange, makeCommit, writePack } from "../git/commit.ts";
import { GitError } from "../git/error.ts";
import type { GitObject } from "../git/pack.ts";
import { ignoreStorageError, StorageError } from "../storage/bucket.ts";
import { blobId, randomHex } from "../storage/ids.ts";
import { packReader, packWriter } from "../storage/packs.ts";
import { WRITTEN_FILE } from "../storage/reserved-paths.ts";
import { applyChanges, filesAt } from "./changes.ts";
import { deployCommit, loadObjects } from "./git-deploy.ts";
import { type Connect, connector, type GitSource, revisionOf } from "./git-source.ts";
import { advance, beginPending, deleteTickets, laneOf, listTickets, type Target } from "./pending.ts";
import { PublishError, type Publisher } from "./publisher.ts";
import { deployedRevision, finishPending, type Published } from "./steps.ts";
import { readWritten, withChanges, writtenFile } from "./unpulled-edits.ts";

/** A change to a few files, from the editor or an app. Its paths are from the site's root. */
export interface Edit {
  readonly message: string;
  readonly changes: readonly FileChange[];
}

const MOST_ATTEMPTS = 25;
const STEPS = 24;

/** The branch has moved since it was read. */
class Moved extends Error {}

/** An edit is never resumed, so what a failed attempt has stored is of no use. */
async function discard({ store: { bucket } }: Publisher, target: Target): Promise<void> {
  const tickets = await listTickets(bucket);
  await deleteTickets(
    bucket,
    tickets.filter(({ lane }) => lane === laneOf(target)),
  );
}

/** Publishes the live release with some changes, or previews it. Undefined if another release went live meanwhile. */
async function editRelease(publisher: Publisher, { changes }: Edit, preview?: string): Promise<Published | undefined> {
  const { bucket, pointer } = publisher.store;
  const { live } = await pointer.read(bucket);
  const target: Target = { preview, options: live?.options ?? {}, edit: randomHex(8) };
  try {
    const begun = await beginPending(publisher, target, 0);
    const [reader, writer] = [packReader(bucket), packWriter(bucket, begun.id)];
    const [found, written] = await Promise.all([
      filesAt(
        reader,
        begun.tree,
        changes.map(({ path }) => path),
      ),
      readWritten(reader, begun.tree),
    ]);
    const changed = changes.find(({ path, before }) => found.find((file) => file.path === path)?.id !== before);
    if (changed) throw new Conflict(changed.path);
    const files = new Map(
      changes.map(({ path, bytes }) => [path, bytes && { path, id: blobId(bytes), ref: writer.add(bytes) }]),
    );
    const list = writtenFile(withChanges(written, changes), writer);
    const tree = await applyChanges(begun.tree, files.set(WRITTEN_FILE, list), { reader, writer });
    await writer.flush();
    let pending = await advance(bucket, begun, {
      tree,
      merged: { sent: "", from: live?.written, written: list?.id, kept: [] },
    });
    for (;;) {
      const outcome = await finishPending(publisher, pending);
      if (outcome.kind !== "compiling") return outcome.kind === "published" ? outcome.published : undefined;
      ({ pending } = outcome);
    }
  } catch (error) {
    await discard(publisher, target).catch(ignoreStorageError);
    throw error;
  }
}

/** One try at committing on top of the branch's head. False if it was pushed, but is not live yet. */
async function commit(publisher: Publisher, source: GitSource, connect: Connect, edit: Edit): Promise<boolean> {
  const { bucket, pointer } = publisher.store;
  const [{ branch, options }, remote] = [source, connect()];
  const headNow = async () => (await remote.branches()).get(branch);
  const after = deployedRevision(await pointer.read(bucket), branch);
  const [head, objects] = await Promise.all([headNow(), loadObjects(bucket), remote.checkMayPush()]);
  if (!head) throw new GitError(`${remote.url} has no branch "${branch}". Push it, or set DECKLE_GIT_BRANCH`);
  const changes = edit.changes.map((change) => ({
    ...change,
    path: posix.join(...folderNames(source.dir), change.path),
  }));
  const parent = { commit: head, root: await objects.loadCommit(remote, head) };
  const made = makeCommit(objects, parent, { changes, message: edit.message, time: publisher.now() });
  const { id } = made.at(-1) as GitObject;
  for (const object of made) if (object.type !== "blob") objects.add(object);

  let isPushed = false;
  async function push(): Promise<void> {
    const refusal = await remote.push(branch, head as string, id, writePack(made)).catch((error: unknown) => error);
    // An answer may be lost after the branch has moved, so the branch itself is asked.
    const now = refusal === undefined ? id : await headNow();
    isPushed = now === id;
    if (isPushed) return;
    if (typeof refusal !== "string") throw refusal;
    if (now !== head) throw new Moved();
    throw new GitError(
      `${remote.url} refused the push to "${branch}": ${refusal}. If the branch is protected, let Deckle's token push to it`,
    );
  }
  const blobs = new Map(made.flatMap(({ type, id, bytes }) => (type === "blob" ? [[id, bytes] as const] : [])));
  const unpushed = { edit: randomHex(8), blobs, push };
  const deploy = { publisher, source, connect, objects, budget: { steps: STEPS }, warnings: [], unpushed };
  try {
    const outcome = await deployCommit(deploy, { branch, commit: id, revision: revisionOf(source, branch, id), after });
    if (!outcome) throw new StorageError("The site is still being imported from git. Try again in a few minutes");
    return outcome.kind === "published";
  } catch (error) {
    await discard(publisher, { preview: undefined, options, edit: unpushed.edit }).catch(ignoreStorageError);
    // Once git has the change, the next poll deploys it, and an error would only have the writer post it twice.
    if (isPushed) return false;
    throw error;
  }
}

/**
 * Checks a change like any publish, commits and pushes it if there is a remote, and makes it live. False if git has it
 * and it will be live shortly. Throws a Conflict if one of its files has changed, and never forces a push.
 */
export async function publishEdit(publisher: Publisher, source: GitSource | undefined, edit: Edit): Promise<boolean> {
  const connect = source && connector(source);
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    try {
      if (source && connect) return await commit(publisher, source, connect, edit);
      if (await editRelease(publisher, edit)) return true;
    } catch (error) {
      if (!(error instanceof Moved)) throw error;
    }
  }
  throw new StorageError("The site keeps changing under this post. Try again");
}

/** Gives the path of a preview of the live site with a change. Nothing is committed. */
export async function previewEdit(publisher: Publisher, edit: Edit, name: string): Promise<string> {
  const path = (await editRelease(publisher, edit, name))?.previewPath;
  if (!path) throw new PublishError("The preview could not be made. Try again");
  return path;
}
