import { blobId } from "../storage/ids.ts";
import { packReader, writeLargeBlob } from "../storage/packs.ts";
import { type NamedBlob, treeId } from "../storage/shards.ts";
import { checkFileSize, checkNotLfsPointer, isSitePath } from "../storage/site-files.ts";
import type { FileEntry } from "../storage/types.ts";
import { SiteError } from "../support/error.ts";
import { withBufferedBucket } from "./buffered.ts";
import { filesAt, SHARDS_PER_STEP } from "./changes.ts";
import { recordFailure } from "./failures.ts";
import { keptReleases } from "./history.ts";
import {
  beginPending,
  formatTicket,
  isUsable,
  publishGone,
  readPending,
  requirePending,
  type Ticket,
} from "./pending.ts";
import type { StepAnswer } from "./protocol.ts";
import { type BeginAnswer, type BeginRequest, decodeBatch, type FinishAnswer, malformed } from "./protocol.ts";
import { PublishError, type Publisher } from "./publisher.ts";
import { changePending, finishPending, publishedAs } from "./steps.ts";
import { keepWritten } from "./unpulled-edits.ts";

const PREVIEW_NAME = /^[^\p{C}]{1,100}$/u;

function checkPath(path: string): void {
  if (!isSitePath(path)) throw malformed(`${JSON.stringify(path)} is not a path that a site may have`);
}

function checkId(file: string, claimed: string, actual: string): void {
  if (claimed !== actual) throw new SiteError("this file changed while it was being sent. Publish again", { file });
}

export async function beginUpload(publisher: Publisher, request: BeginRequest): Promise<BeginAnswer> {
  const { preview, baseUrl, environment, variables, force, files } = request;
  if (preview !== undefined && !PREVIEW_NAME.test(preview)) {
    throw new PublishError("A preview's name must have 1 to 100 printable characters");
  }
  const target = { preview, options: { baseUrl, environment, variables }, force: force || undefined };
  const pending = await beginPending(publisher, target, files);
  return { ticket: formatTicket(pending), tree: pending.tree.map(({ id, firstPath }) => ({ id, firstPath })) };
}

export async function listShards(publisher: Publisher, ticket: Ticket, ids: readonly string[]): Promise<NamedBlob[]> {
  if (ids.length > SHARDS_PER_STEP) throw malformed("it asks for too many shards");
  const shards = (await requirePending(publisher, ticket)).tree.filter(({ id }) => ids.includes(id));
  const files = await Promise.all(shards.map(packReader(publisher.store.bucket).readShard));
  return files.flat().map(({ path, id }) => ({ path, id }));
}

/** Files as they were when the publish began, which no step since can have overwritten. */
async function originals(publisher: Publisher, ticket: Ticket, paths: string[]): Promise<Map<string, FileEntry>> {
  if (paths.length === 0) return new Map();
  const { tree } = await requirePending(publisher, { ...ticket, step: 0 });
  const files = await filesAt(packReader(publisher.store.bucket), tree, paths);
  return new Map(files.map((file) => [file.path, file]));
}

export async function uploadBatch(publisher: Publisher, ticket: Ticket, body: Uint8Array): Promise<StepAnswer> {
  const { changes, contents } = decodeBatch(body);
  const copied = changes.flatMap((change) => (change.kind === "copy" ? change.from : []));
  const [pending, sources] = await Promise.all([
    requirePending(publisher, ticket),
    originals(publisher, ticket, copied),
  ]);
  const next = await changePending(publisher, pending, (writer) => {
    const files = new Map<string, FileEntry | undefined>();
    let offset = 0;
    for (const change of changes) {
      const { path } = change;
      if (change.kind !== "remove") checkPath(path);
      if (change.kind === "add") {
        const bytes = contents.subarray(offset, offset + change.size);
        offset += change.size;
        checkId(path, change.id, blobId(bytes));
        checkNotLfsPointer(path, bytes);
        files.set(path, { path, id: change.id, ref: writer.add(bytes) });
      } else if (change.kind === "copy") {
        const source = sources.get(change.from);
        if (!source) throw malformed(`there is no ${change.from} to copy`);
        files.set(path, { ...source, path });
      } else {
        files.set(path, undefined);
      }
    }
    return files;
  });
  return { ticket: formatTicket(next) };
}

export async function uploadLargeFile(
  publisher: Publisher,
  ticket: Ticket,
  { path, id, size }: NamedBlob & { size: number },
  chunks: AsyncIterable<Uint8Array>,
): Promise<StepAnswer> {
  checkPath(path);
  checkFileSize(path, size);
  const pending = await requirePending(publisher, ticket);
  const blob = await writeLargeBlob(publisher.store.bucket, pending.id, chunks, size);
  checkId(path, id, blob.id);
  return { ticket: formatTicket(await changePending(publisher, pending, () => new Map([[path, { path, ...blob }]]))) };
}

/** `tree` is the id of the tree that the client meant to send. */
export async function finishUpload(publisher: Publisher, ticket: Ticket, tree: string): Promise<FinishAnswer> {
  const { store, now } = publisher;
  const pending = isUsable(ticket, now()) && (await readPending(store.bucket, ticket));
  if (!pending) {
    // The answer to the last step may have been lost.
    const pointer = await store.pointer.read(store.bucket);
    if (!keptReleases(pointer, now()).has(ticket.id)) throw publishGone();
    return { done: true, ...publishedAs(pointer, ticket.id) };
  }
  try {
    if ((pending.merged?.sent ?? treeId(pending.tree)) !== tree)
      throw malformed("the files that arrived are not those that were announced");
    const outcome = await withBufferedBucket(publisher, async (buffered) =>
      finishPending(buffered, await keepWritten(buffered, pending)),
    );
    if (outcome.kind === "published") return { done: true, ...outcome.published };
    if (outcome.kind !== "compiling") throw publishGone();
    return { done: false, ticket: formatTicket(outcome.pending), share: outcome.pending.compiled?.share ?? 0 };
  } catch (error) {
    await recordFailure(publisher, { preview: pending.target.preview }, error);
    throw error;
  }
}
