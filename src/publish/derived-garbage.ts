import { decode, PREFIX } from "../assets/derived.ts";
import { carryOver, SHARED_RECORDS } from "../assets/published.ts";
import { COPIES, newestCopyDate, scheduledCopies } from "../assets/remote/store.ts";
import { currentInventory } from "../precompute/pages/report.ts";
import { manifestOf } from "../render/manifest.ts";
import { requestContext } from "../render/request-context.ts";
import type { Pointer } from "../storage/pointer.ts";
import { encodeRecord, readRecord, type Versioned } from "../storage/records.ts";
import { DERIVED } from "../storage/results.ts";
import { openStorage, readRelease } from "../storage/store.ts";
import { keptReleases } from "./history.ts";
import type { Publisher } from "./publisher.ts";

/*
 * Collects the derived results that no release owns: generated files, drawn images and copies of remote files. They
 * are named by hashes, and records name them by the same. A cycle reads the records, and deletes a result that
 * nothing has named in this cycle or the one a day before. By then no isolate remembers it either.
 */

const KEY = "garbage.json";
const DAY = 24 * 3_600_000;
const RECORDS_IN_A_STEP = 200;
const ASSETS = `${DERIVED}${PREFIX}/`;
const RESULTS = [`${ASSETS}bytes/`, `${ASSETS}image/`];
/** These only spare work, and go when what they name is not in use. */
const CACHES = new RegExp(`^${ASSETS}(facts/\\w+/made|compiled|executed)/`);

interface Cycle {
  /** The last record that was read. Roots are read first, and then caches. */
  readonly after: string;
  readonly readsCaches: boolean;
  /** What is in use, and what only a cache named. */
  readonly used: string[];
  readonly spared: string[];
}

interface State extends Versioned {
  /** When the last cycle ended, and what the site was at its start. */
  readonly endedAt: number;
  readonly seen: string;
  /** What the last cycle found unused. */
  readonly unused: string[];
  readonly cycle?: Cycle | undefined;
}

/** The start of a hash stands for it. Two that share one only keep each other longer. */
const markOf = (key: string): string => key.slice(key.lastIndexOf("/") + 1).slice(0, 12);
const marksIn = (json: string): string[] =>
  Array.from(json.matchAll(/"(?:hash|key)":"([\da-f]{40,64})"/g), ([, hash = ""]) => markOf(hash));

/** What the kept releases and the stored pages name. */
async function marksOfReleases({ store: { bucket }, now }: Publisher, pointer: Pointer): Promise<string[]> {
  const releases = await Promise.all([...keptReleases(pointer, now())].map((id) => readRelease(bucket, id, pointer)));
  const stored = pointer.live && (await currentInventory(bucket, pointer.live, now()));
  const named = [
    ...releases.flatMap((release) => (release ? [manifestOf(release).assets, manifestOf(release).facts] : [])),
    ...[...(stored?.inventory.items.values() ?? [])].flatMap(({ asset }) => asset ?? []),
  ];
  return named.flatMap((value) => marksIn(JSON.stringify(value)));
}

/** Tells whether a record that is no cache is still of use. One under a release's id goes with that release. */
async function rootTest(publisher: Publisher, { live }: Pointer) {
  const storage = openStorage(publisher.store);
  const scheduled = await scheduledCopies(storage, publisher.now());
  const asOwner = live && publisher.engine.open(live, { now: publisher.now(), audience: "owner" });
  return async (key: string, json: string): Promise<boolean> => {
    if (key.startsWith(DERIVED + COPIES)) return scheduled.has(key.slice((DERIVED + COPIES).length));
    if (!asOwner || !key.startsWith(DERIVED + SHARED_RECORDS)) return true;
    const renderer = await asOwner.start(requestContext(storage));
    const { value } = await renderer.run(({ files }) => carryOver(JSON.parse(json), renderer.assetScope, files));
    return value !== undefined;
  };
}

/** Reads some more records, and deletes those of no use. Undefined once all have been read. */
async function readRecords(publisher: Publisher, pointer: Pointer, keys: string[], cycle: Cycle) {
  const { bucket } = publisher.store;
  const isRoot = (key: string) => key.includes(`/${SHARED_RECORDS}`) || key.startsWith(DERIVED + COPIES);
  const due = keys.filter((key) => key > cycle.after && (cycle.readsCaches ? CACHES.test(key) : isRoot(key)));
  const some = due.slice(0, RECORDS_IN_A_STEP);
  const texts = await Promise.all(some.map(async (key) => decode((await bucket.get(key))?.bytes ?? Uint8Array.of())));
  const [used, spared] = [new Set(cycle.used), new Set(cycle.spared)];
  const isOfUse = cycle.readsCaches
    ? (_: string, json: string) => marksIn(json).some((mark) => used.has(mark))
    : await rootTest(publisher, pointer);
  const useless: string[] = [];
  for (const [at, key] of some.entries()) {
    const json = texts[at];
    if (!json) continue;
    const isKept = await isOfUse(key, json);
    if (!isKept) useless.push(key);
    for (const mark of marksIn(json)) (isKept && !cycle.readsCaches ? used : spared).add(mark);
  }
  await bucket.delete(useless);
  const place = due.length > some.length ? { after: some.at(-1) ?? "" } : { after: "", readsCaches: true };
  const isOver = cycle.readsCaches && due.length === some.length;
  return { isOver, cycle: { ...cycle, ...place, used: [...used], spared: [...spared] } };
}

/** One step. A cycle starts at most once a day, and only if the site has changed or something waits to be deleted. */
export async function collectDerived(publisher: Publisher): Promise<{ done: boolean }> {
  const { store, now } = publisher;
  const { bucket } = store;
  const [stored, pointer] = await Promise.all([readRecord<State>(bucket, KEY), store.pointer.read(bucket)]);
  const state = stored ?? { version: 1, endedAt: 0, seen: "", unused: [] };
  if (!pointer.live || (!state.cycle && now() - state.endedAt < DAY)) return { done: true };
  const seen = state.cycle ? state.seen : `${pointer.sequence} ${await newestCopyDate(openStorage(store))}`;
  if (!state.cycle && seen === state.seen && state.unused.length === 0) return { done: true };

  const keys = await bucket.list(DERIVED);
  const begun = state.cycle ?? {
    after: "",
    readsCaches: false,
    used: await marksOfReleases(publisher, pointer),
    spared: [],
  };
  let { isOver, cycle } = await readRecords(publisher, pointer, keys, begun);
  if (!isOver && cycle.after === "") ({ isOver, cycle } = await readRecords(publisher, pointer, keys, cycle));
  if (!isOver) {
    await bucket.put(KEY, encodeRecord<State>({ ...state, seen, cycle }));
    return { done: false };
  }

  // A release may have come while the cycle ran.
  const used = new Set([...cycle.used, ...(state.cycle ? await marksOfReleases(publisher, pointer) : [])]);
  const [spared, wasUnused] = [new Set(cycle.spared), new Set(state.unused)];
  const unused = keys.filter((key) => RESULTS.some((folder) => key.startsWith(folder)) && !used.has(markOf(key)));
  const isDead = (key: string) => wasUnused.has(markOf(key)) && !spared.has(markOf(key));
  await bucket.delete(unused.filter(isDead));
  const left = unused.filter((key) => !isDead(key)).map(markOf);
  await bucket.put(KEY, encodeRecord<State>({ version: 1, endedAt: now(), seen, unused: left }));
  return { done: true };
}
