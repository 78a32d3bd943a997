import type { GitFile } from "../git/checkout.ts";
import { damaged } from "../git/error.ts";
import { type LfsFile, openLfs, readPointer } from "../git/lfs.ts";
import { type LargeBlob, readPack } from "../git/pack.ts";
import type { Remote } from "../git/remote.ts";
import { objectHash } from "../storage/ids.ts";
import { writeLargeBlob } from "../storage/packs.ts";
import { checkFileSize, isLfsPointer, MAX_FILE_BYTES } from "../storage/site-files.ts";
import type { BlobRef, BlobWriter, FileEntry } from "../storage/types.ts";
import { BYTES_PER_STEP, type Changes, type Difference, inSteps } from "./changes.ts";
import type { PendingPublish } from "./pending.ts";
import type { Publisher } from "./publisher.ts";
import { changePending } from "./steps.ts";

/** How many more steps this invocation may take. */
export interface Budget {
  steps: number;
}

/** The work of one deploy. */
export interface Import {
  readonly publisher: Publisher;
  readonly budget: Budget;
  /** The Git LFS server that a repository names, if it names one. */
  lfsServerOf(remote: Remote): Promise<string | undefined>;
}

/** Each takes a request or two, and the Free plan allows the eight steps of an invocation 50. */
const LFS_FILES_IN_A_STEP = 4;
const FEWEST_WANTS = 16;
const MOST_WANTS = 2500;
/** A server packs all that is asked for before it sends any, so files that may be large are asked for in few. */
const FIRST_MEDIA_WANTS = 64;
const MEDIA = /\.(jpe?g|png|gif|webp|avif|heic|tiff?|mp[34]|m4[av]|og[gv]|opus|wav|flac|webm|mov|pdf|zip|gz)$/i;
/** Streamed bytes cost time but no memory, so a step may take this many times more of them. */
const STREAM_DISCOUNT = 8;

/** Files of one repository. Their sizes are not known beforehand, so this stops once it has a step's worth. */
async function download(work: Import, owner: string, files: GitFile[], writer: BlobWriter): Promise<Changes> {
  const [first] = files;
  if (!first) return new Map();
  if (first.bytes)
    return new Map(files.map(({ path, id, bytes = Uint8Array.of() }) => [path, { path, id, ref: writer.add(bytes) }]));
  const { publisher } = work;
  const wanted = new Set(files.map(({ id }) => id));
  const received = new Map<string, Uint8Array | BlobRef>();
  let weight = 0;
  for await (const object of readPack(first.remote.fetchBlobs(wanted), { holds: () => true })) {
    if (object.type === "large") {
      if (object.size > MAX_FILE_BYTES) await refuseOversized(files, object);
      const { id, ref } = await writeLargeBlob(publisher.store.bucket, owner, object.chunks, object.size);
      received.set(id, ref);
      weight += object.size / STREAM_DISCOUNT;
    } else {
      received.set(object.id, object.bytes);
      weight += object.bytes.length;
    }
    if (weight >= BYTES_PER_STEP) break;
  }
  const changes = new Map<string, FileEntry>();
  const pointers: (LfsFile & { id: string })[] = [];
  for (const { path, id } of files) {
    const content = received.get(id);
    if (!content) continue;
    if (content instanceof Uint8Array && isLfsPointer(content)) {
      if (pointers.length < LFS_FILES_IN_A_STEP) pointers.push({ ...readPointer(path, content), id });
      continue;
    }
    const ref = content instanceof Uint8Array ? writer.add(content) : content;
    received.set(id, ref);
    changes.set(path, { path, id, ref });
  }
  const [pointer, ...others] = pointers;
  if (pointer) {
    const stream = await openLfs(first.remote, await work.lfsServerOf(first.remote), [pointer, ...others]);
    for (const { id, ...file } of pointers) {
      const { ref } = await writeLargeBlob(publisher.store.bucket, owner, await stream(file), file.size);
      // The pointer's id names the bytes just as well, and is what the next commit's listing will have.
      changes.set(file.path, { path: file.path, id, ref });
    }
  }
  if (changes.size === 0) throw damaged(`${first.path} was asked for and did not come`);
  return changes;
}

/** A pack does not name its objects, so the file is found by its hash. */
async function refuseOversized(files: GitFile[], { size, chunks }: LargeBlob): Promise<void> {
  const hash = objectHash("blob", size);
  for await (const chunk of chunks) hash.update(chunk);
  const id = hash.digest("hex");
  checkFileSize(files.find((file) => file.id === id)?.path ?? id, size);
}

/** Undefined if the budget ran out. `wants` is how many to ask for at first; it then follows what fitted in a step. */
async function fetchMissing(work: Import, from: PendingPublish | undefined, files: GitFile[], wants: number) {
  const { publisher, budget } = work;
  let pending = from;
  for (let missing = files, count = wants; pending && missing.length > 0; ) {
    if (budget.steps-- <= 0) return undefined;
    const { id, tree } = pending;
    const [step = []] = inSteps(missing.slice(0, count), tree, ({ path }) => ({ paths: [path] }));
    const batch = step.filter(({ remote, bytes }) => remote === step[0]?.remote && !bytes === !step[0].bytes);
    pending = await changePending(publisher, pending, async (writer) => {
      const changes = await download(work, id, batch, writer);
      missing = missing.filter(({ path }) => !changes.has(path));
      const next = changes.size < batch.length ? changes.size : Math.max(count, changes.size * 4);
      count = Math.min(MOST_WANTS, Math.max(FEWEST_WANTS, next));
      return changes;
    });
  }
  return pending;
}

/** For changes that need no bytes. Undefined if the budget ran out. */
async function rearrange({ publisher, budget }: Import, from: PendingPublish | undefined, changes: Changes) {
  if (!from) return undefined;
  let pending = from;
  for (const step of inSteps([...changes], from.tree, ([path]) => ({ paths: [path] }))) {
    if (budget.steps-- <= 0) return undefined;
    pending = await changePending(publisher, pending, () => new Map(step));
  }
  return pending;
}

/** Undefined if the budget ran out. */
export async function importDifference(
  work: Import,
  begun: PendingPublish,
  { copied, missing, removed }: Difference<GitFile, FileEntry>,
): Promise<PendingPublish | undefined> {
  const { media = [], text = [] } = Object.groupBy(missing, ({ path, bytes }) =>
    MEDIA.test(path) && !bytes ? "media" : "text",
  );
  const copies = new Map(copied.map(({ file: { path }, from }) => [path, { ...from, path }]));
  let pending = await rearrange(work, begun, copies);
  pending = await fetchMissing(work, pending, text, MOST_WANTS);
  pending = await fetchMissing(work, pending, media, FIRST_MEDIA_WANTS);
  // Last, so that an import that goes on later still finds the bytes of files that were moved.
  return rearrange(work, pending, new Map(removed.map((path) => [path, undefined])));
}
