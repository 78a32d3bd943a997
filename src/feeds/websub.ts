import type { Bucket } from "../storage/bucket.ts";
import { WAIT_AFTER_MS } from "../storage/pointer.ts";
import { decodeRecord, encodeRecord, type Versioned } from "../storage/records.ts";
import { FEED_FORMATS } from "./formats.ts";

const KEY = "websub.json";
const LISTS_IN_A_STEP = 300;
/** Each list has three feeds, and Free allows an invocation 50 requests. */
const CHANGES_IN_A_STEP = 5;
const PINGS_IN_A_STEP = CHANGES_IN_A_STEP * FEED_FORMATS.length;
const TIMEOUT_MS = 10_000;
const MINUTE = 60_000;
/** After this many failures in a row, the pauses double, up to an hour. */
const PROMPT_RETRIES = 3;

/** The feeds of one list page. */
export interface WatchedList {
  /** The URL of their folder. */
  readonly folder: string;
  readonly isHome: boolean;
  /** Differs when they may have changed. */
  readonly inputs: string;
  /** Differs when they have. It costs a render. */
  outcome(): Promise<string>;
}

export interface Watched {
  readonly key: string;
  readonly hub: string;
  lists(start: number, count: number): Promise<WatchedList[]>;
}

interface State extends Versioned {
  /** The edition that is being compared, and the list to go on from. Null once all are done. */
  edition: string;
  next: number | null;
  /** When every isolate serves that edition. A hub that was told sooner could fetch the old feed, and pass that on. */
  servedEverywhereAt?: number;
  /** Whether every list was compared once, so that one without a record is new. */
  hasBaseline: boolean;
  readonly seen: Record<string, [inputs: string, outcome: string]>;
  /** The feeds that the hub has yet to hear of. */
  owed: string[];
  failures: number;
  retryAt: number;
}

async function compareSome(state: State, watched: Watched): Promise<void> {
  const start = state.next ?? 0;
  const lists = await watched.lists(start, LISTS_IN_A_STEP);
  let renders = 0;
  for (const [at, list] of lists.entries()) {
    const [inputs, before] = state.seen[list.folder] ?? [];
    if (inputs === list.inputs) continue;
    // When a hub is first named, nobody can have subscribed through it, so the home page's feeds will do.
    const matters = state.hasBaseline || list.isHome || inputs !== undefined;
    if (matters && renders++ === CHANGES_IN_A_STEP) {
      state.next = start + at;
      return;
    }
    const outcome = matters ? await list.outcome() : "";
    state.seen[list.folder] = [list.inputs, outcome];
    if (matters && outcome !== before) state.owed.push(...FEED_FORMATS.map(({ file }) => list.folder + file));
  }
  state.next = lists.length < LISTS_IN_A_STEP ? null : start + lists.length;
  state.hasBaseline ||= state.next === null;
}

/** WebSub leaves this request to each hub. Most read `hub.url`, and some `hub.topic`. */
async function ping(hub: string, url: string): Promise<boolean> {
  const body = new URLSearchParams({ "hub.mode": "publish", "hub.url": url, "hub.topic": url });
  try {
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const response = await fetch(hub, { method: "POST", body, redirect: "manual", signal });
    await response.body?.cancel();
    return response.ok;
  } catch {
    return false;
  }
}

const pauseAfter = (failures: number): number =>
  failures < PROMPT_RETRIES ? 0 : Math.min(60, 2 ** (failures - PROMPT_RETRIES)) * MINUTE;

/**
 * One step of telling the hub which feeds have changed. `refused` are those that a later run tries again, and `waitMs`
 * is how long it will be before the pings may go.
 */
export async function tellHub(
  bucket: Bucket,
  watched: Watched,
  now: number,
): Promise<{ done: boolean; refused: readonly string[]; waitMs?: number }> {
  const stored = await bucket.get(KEY);
  const state: State = stored
    ? decodeRecord<State>(stored.bytes, KEY)
    : { version: 1, edition: "", next: 0, hasBaseline: false, seen: {}, owed: [], failures: 0, retryAt: 0 };
  if (state.edition !== watched.key) {
    Object.assign(state, { edition: watched.key, next: 0, servedEverywhereAt: now + WAIT_AFTER_MS });
  }
  if (now < state.retryAt || (state.next === null && state.owed.length === 0)) return { done: true, refused: [] };
  const isComparing = state.next !== null;
  if (isComparing) await compareSome(state, watched);
  state.owed = [...new Set(state.owed)];
  const waitMs = (state.servedEverywhereAt ?? 0) - now;
  if (waitMs > 0 && state.owed.length > 0) {
    if (isComparing) await bucket.swap(KEY, encodeRecord(state), stored?.etag);
    return { done: false, refused: [], waitMs: state.next === null ? waitMs : 0 };
  }

  // Whoever stores this sends the pings. A run that overlaps finds them claimed.
  const claim = { ...state, retryAt: state.owed.length > 0 ? now + MINUTE : 0 };
  const etag = await bucket.swap(KEY, encodeRecord(claim), stored?.etag);
  if (!etag || state.owed.length === 0) return { done: !!etag && state.next === null, refused: [] };
  const sent = state.owed.slice(0, PINGS_IN_A_STEP);
  const accepted = await Promise.all(sent.map((url) => ping(watched.hub, url)));
  const refused = sent.filter((_, at) => !accepted[at]);
  const owed = [...state.owed.slice(PINGS_IN_A_STEP), ...refused];
  const failures = refused.length > 0 ? state.failures + 1 : 0;
  const pause = pauseAfter(failures);
  await bucket.swap(KEY, encodeRecord({ ...state, owed, failures, retryAt: pause && now + pause }), etag);
  return { done: refused.length > 0 || (state.next === null && owed.length === 0), refused };
}
