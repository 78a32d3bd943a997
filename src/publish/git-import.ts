import type { GitFile } from "../git/checkout.ts";
import { damaged } from "../git/error.ts";
import { type LargeBlob, readPack } from "../git/pack.ts";
import { objectHash } from "../store/ids.ts";
import { packReader, writeLargeBlob } from "../store/packs.ts";
import { checkFileSize, checkNotLfsPointer, MAX_FILE_BYTES } from "../store/site-files.ts";
import type { BlobRef, BlobWriter, FileEntry } from "../store/types.ts";
import { BYTES_PER_STEP, type Changes, compareTrees, inSteps, shardFiles } from "./changes.ts";
import type { Draft } from "./drafts.ts";
import type { Publisher } from "./publisher.ts";
import { changeDraft } from "./steps.ts";

/** How many more steps this invocation may take. */
export interface Budget {
  steps: number;
}

const FEWEST_WANTS = 16;
const MOST_WANTS = 2500;
/** Streamed bytes cost time but no memory, so a step may take this many times more of them. */
const STREAM_DISCOUNT = 8;

/** Sizes are not known beforehand, so this stops reading once it has a step's worth. The rest is asked for again. */
async function download(publisher: Publisher, draft: Draft, files: GitFile[], writer: BlobWriter): Promise<Changes> {
  const [first] = files;
  if (!first) return new Map();
  const { remote } = first;
  const wanted = new Set(files.filter((file) => file.remote === remote).map(({ id }) => id));
  const received = new Map<string, Uint8Array | BlobRef>();
  let weight = 0;
  for await (const object of readPack(remote.fetchBlobs(wanted), { holds: () => true })) {
    if (object.type === "large") {
      if (object.size > MAX_FILE_BYTES) await refuseOversized(files, object);
      const { id, ref } = await writeLargeBlob(publisher.store.bucket, draft.id, object.chunks, object.size);
      received.set(id, ref);
      weight += object.size / STREAM_DISCOUNT;
    } else {
      received.set(object.id, object.bytes);
      weight += object.bytes.length;
    }
    if (weight >= BYTES_PER_STEP) break;
  }
  const changes = new Map<string, FileEntry>();
  for (const { path, id } of files) {
    const content = received.get(id);
    if (!content) continue;
    if (content instanceof Uint8Array) checkNotLfsPointer(path, content);
    const ref = content instanceof Uint8Array ? writer.add(content) : content;
    received.set(id, ref);
    changes.set(path, { path, id, ref });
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

/** Brings a draft's tree to `files`, as far as the budget goes. Undefined if there is more to do. */
export async function importFiles(
  publisher: Publisher,
  begun: Draft,
  files: readonly GitFile[],
  budget: Budget,
): Promise<Draft | undefined> {
  const { readShard } = packReader(publisher.store.bucket);
  const difference = await compareTrees(shardFiles(files), begun.tree, async (shards) =>
    (await Promise.all(shards.map(readShard))).flat(),
  );
  let draft = begun;
  const apply = async (changes: [string, FileEntry | undefined][]): Promise<boolean> => {
    for (const step of inSteps(changes, draft.tree, ([path]) => ({ paths: [path] }))) {
      if (budget.steps-- <= 0) return false;
      draft = await changeDraft(publisher, draft, () => new Map(step));
    }
    return true;
  };

  if (!(await apply(difference.copied.map(({ file: { path }, from }) => [path, { ...from, path }])))) return undefined;
  for (let { missing } = difference, wants = MOST_WANTS; missing.length > 0; ) {
    if (budget.steps-- <= 0) return undefined;
    const [batch = []] = inSteps(missing.slice(0, wants), draft.tree, ({ path }) => ({ paths: [path] }));
    draft = await changeDraft(publisher, draft, async (writer) => {
      const changes = await download(publisher, draft, batch, writer);
      missing = missing.filter(({ path }) => !changes.has(path));
      const wasCutShort = batch.some(({ path, remote }) => remote === batch[0]?.remote && !changes.has(path));
      wants = Math.min(MOST_WANTS, wasCutShort ? Math.max(FEWEST_WANTS, changes.size) : wants * 4);
      return changes;
    });
  }
  // Last, so that an import that goes on later still finds the bytes of files that were moved.
  return (await apply(difference.removed.map((path) => [path, undefined]))) ? draft : undefined;
}
