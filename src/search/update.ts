import type { BlobReader, BlobRef, BlobWriter, Storage } from "../storage/types.ts";
import { buildSegment, mergeSegments, type Survivors } from "./build.ts";
import { numberOf, type Part, type Source, withinBytes } from "./corpus.ts";
import type { Head, IndexStore } from "./head.ts";
import { decodeNumbers, encodeNumbers, type Segment, Table } from "./segment.ts";

/** Indexing holds several times as much. */
const BYTES_IN_A_STEP = 1 << 20;
const PARTS_IN_A_STEP = 16;
/** A merge holds its inputs and its output in memory. */
const LARGEST_SEGMENT = 6 << 20;
const FEWEST_TO_MERGE = 4;
/** Segments below this size count as equals. */
const SMALL_SEGMENT = 4 << 10;
/** Replaced and deleted pages are cleared out once there is one for every two that are in use. */
const MOST_DOCUMENTS_PER_PAGE = 1.5;

interface Step {
  readonly head: Head;
  readonly blobs: BlobReader;
  readonly writer: BlobWriter;
}

const sum = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0);
const sizeOf = ({ table, postings }: Segment): number => Math.max(SMALL_SEGMENT, table[2] + postings[2]);

/** One bounded step towards an index of these parts. True if nothing was left to do. */
export async function updateIndex(
  index: IndexStore,
  parts: readonly Part[],
  storage: Storage,
  now: number,
): Promise<boolean> {
  const stored = await index.read();
  const { head } = stored;
  const step = { head, blobs: storage.searchBlobs, writer: index.writer(now) };
  const changes = (await mergeNewest(step)) ?? (await indexSome(step, parts, storage)) ?? (await clearOut(step));
  if (changes) {
    await step.writer.flush();
    await index.move(stored, changes, now);
  } else if (head.sweepAt !== undefined && head.sweepAt <= now) await index.sweep(stored, now);
  return !changes;
}

async function readStamps(blobs: BlobReader, refs: readonly BlobRef[]): Promise<Set<number>> {
  const stamps = new Set<number>();
  for (const bytes of await Promise.all(refs.map((ref) => blobs.read(ref))))
    for (const stamp of decodeNumbers(bytes)) stamps.add(stamp);
  return stamps;
}

/** Reads only the parts that changed, and indexes only their pages that the parts before them did not have. */
async function indexSome(
  { head, blobs, writer }: Step,
  wanted: readonly Part[],
  storage: Storage,
): Promise<Partial<Head> | undefined> {
  const ids = new Set(wanted.map(({ id }) => id));
  const waiting = wanted.filter(({ id }) => !(id in head.parts));
  const { kept = [], gone = [] } = Object.groupBy(Object.entries(head.parts), ([id]) =>
    ids.has(id) ? "kept" : "gone",
  );
  if (waiting.length + gone.length === 0 && !head.progress) return undefined;
  // Work towards another release may have replaced the pages that these stamps vouch for.
  const target = String(numberOf([...ids].join()));
  const vouching = [...gone.map(([, ref]) => ref), ...(head.progress?.target === target ? head.progress.stamps : [])];
  const known = await readStamps(blobs, vouching);
  const stampsOf = (sources: Source[]) => writer.add(encodeNumbers(sources.map(({ stamp }) => stamp)));

  const parts = Object.fromEntries(kept);
  let taken: Source[] = [];
  for (const part of waiting.slice(0, PARTS_IN_A_STEP)) {
    const sources = await part.sources.load(storage);
    const changed = [...taken, ...sources.filter(({ stamp }) => !known.has(stamp))];
    const before = taken.length;
    taken = withinBytes(changed, BYTES_IN_A_STEP);
    if (taken.length < changed.length) {
      vouching.push(stampsOf(taken.slice(before)));
      break;
    }
    parts[part.id] = stampsOf(sources);
  }
  const added = taken.length > 0 ? [await buildSegment(taken, storage.blobs, writer)] : [];
  const progress = waiting.every(({ id }) => id in parts) ? undefined : { target, stamps: vouching };
  return { parts, progress, segments: [...head.segments, ...added] };
}

/** The documents that no later one replaces, among these segments. */
async function survivorsOf(segments: readonly Segment[], blobs: BlobReader): Promise<Survivors[]> {
  const tables = await Promise.all(
    segments.map(async (segment) => new Table(segment, await blobs.read(segment.table))),
  );
  const seen = new Set<number>();
  const isFirstSight = (key: number) => seen.size < seen.add(key).size;
  const survivors = tables.toReversed().map((table) => {
    const documents = Array.from({ length: table.segment.documents }, (_, document) => document);
    return { table, kept: documents.filter((document) => isFirstSight(table.key(document))) };
  });
  return survivors.reverse();
}

/** Joins the newest segments once there are several of like size, so that a search has few to read. */
async function mergeNewest({ head: { segments }, blobs, writer }: Step): Promise<Partial<Head> | undefined> {
  let start = segments.length;
  let size = 0;
  for (const older of segments.map(sizeOf).reverse()) {
    if (size > 0 && (older > size * 1.5 || size + older > LARGEST_SEGMENT)) break;
    size += older;
    start--;
  }
  if (segments.length - start < FEWEST_TO_MERGE) return undefined;
  const merged = await mergeSegments(await survivorsOf(segments.slice(start), blobs), blobs, writer);
  return { segments: [...segments.slice(0, start), merged] };
}

/** Rewrites the segment with the most documents that no page uses. */
async function clearOut({ head: { segments, parts }, blobs, writer }: Step): Promise<Partial<Head> | undefined> {
  const pages = sum(Object.values(parts).map(([, , length]) => length / Float64Array.BYTES_PER_ELEMENT));
  if (sum(segments.map(({ documents }) => documents)) <= pages * MOST_DOCUMENTS_PER_PAGE) return undefined;
  const inUse = await readStamps(blobs, Object.values(parts));
  const waste = ({ table, kept }: Survivors) => table.segment.documents - kept.length;
  const worst = (await survivorsOf(segments, blobs))
    .map(({ table, kept }) => ({ table, kept: kept.filter((document) => inUse.has(table.stamp(document))) }))
    .reduce((a, b) => (waste(b) > waste(a) ? b : a));
  const rewritten = worst.kept.length > 0 ? [await mergeSegments([worst], blobs, writer)] : [];
  return { segments: segments.flatMap((segment) => (segment === worst.table.segment ? rewritten : segment)) };
}
