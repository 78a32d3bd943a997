import { ignoreStorageError } from "../../store/bucket.ts";
import type { Storage } from "../../store/types.ts";
import { SiteError } from "../../values/error.ts";
import { getJson, PREFIX, putBytes, putJson } from "../derived.ts";
import { fetchRemote, type RemoteRequest, type RemoteResponse, shownUrl } from "./fetch.ts";
import { sniff } from "./sniff.ts";

/** The last good answer to a request. */
export interface RemoteCopy extends Omit<RemoteResponse, "bytes"> {
  readonly request: RemoteRequest;
  readonly hash: string;
  readonly length: number;
  readonly sniffed: string | undefined;
}

/** When each copy is next to be fetched, and about when a page last used it. */
type Schedule = Record<string, { dueAt: number; usedAt: number }>;

const copyKey = (key: string): string => `${PREFIX}/remote/${key}`;
const SCHEDULE = `${PREFIX}/remote-schedule`;
const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;
const USUAL_LIFE = 15 * MINUTE;
const FORGOTTEN_AFTER = 30 * DAY;
const MOST_SCHEDULED = 2000;

/** As long as the source's Cache-Control says, from a minute to a day. */
function lifeOf({ headers }: RemoteCopy): number {
  const seconds = /\bmax-age=(\d+)/.exec(new Headers([...headers]).get("Cache-Control") ?? "")?.[1];
  return seconds === undefined ? USUAL_LIFE : Math.min(DAY, Math.max(MINUTE, 1000 * Number(seconds)));
}

async function fetchCopy(storage: Storage, request: RemoteRequest): Promise<RemoteCopy> {
  const { bytes, ...response } = await fetchRemote(request);
  return { ...response, request, hash: await putBytes(storage, bytes), length: bytes.length, sniffed: sniff(bytes) };
}

const readSchedule = async (storage: Storage): Promise<Schedule> => (await getJson(storage, SCHEDULE)) ?? {};

/** A change that a racing writer loses is made again when the copy is next used or refreshed. */
async function amendSchedule(storage: Storage, changes: Schedule, now: number): Promise<void> {
  const kept = Object.entries({ ...(await readSchedule(storage)), ...changes })
    .filter(([, { usedAt }]) => now - usedAt < FORGOTTEN_AFTER)
    .sort(([, a], [, b]) => b.usedAt - a.usedAt)
    .slice(0, MOST_SCHEDULED);
  await putJson(storage, SCHEDULE, Object.fromEntries(kept));
}

/** What each request has yet to write to the schedule. Its writes go one at a time, each with all that is waiting. */
const queues = new WeakMap<Storage, { waiting: Schedule; written: Promise<void> }>();

function enqueue(storage: Storage, changes: Schedule, now: number): Promise<void> {
  const queue = queues.get(storage) ?? { waiting: {}, written: Promise.resolve() };
  queues.set(storage, queue);
  Object.assign(queue.waiting, changes);
  queue.written = queue.written.then(async () => {
    const { waiting } = queue;
    queue.waiting = {};
    // R2 takes one write a second to a key. The page has its copy, and need not fail for that.
    if (Object.keys(waiting).length > 0) await amendSchedule(storage, waiting, now).catch(ignoreStorageError);
  });
  return queue.written;
}

/** The stored copy, fetched now only if there is none. */
export async function loadCopy(
  storage: Storage,
  key: string,
  request: RemoteRequest,
  now: number,
): Promise<RemoteCopy> {
  const [stored, schedule] = await Promise.all([getJson<RemoteCopy>(storage, copyKey(key)), readSchedule(storage)]);
  const copy = stored ?? (await fetchCopy(storage, request));
  if (!stored) await putJson(storage, copyKey(key), copy);
  const { dueAt = stored ? now : now + lifeOf(copy), usedAt = -Infinity } = schedule[key] ?? {};
  if (now - usedAt > DAY) await enqueue(storage, { [key]: { dueAt, usedAt: now } }, now);
  return copy;
}

export interface RefreshReport {
  /** Some page would now show something else. */
  readonly changed: boolean;
  /** Nothing else is due. */
  readonly done: boolean;
  /** Why some sources gave nothing good. Their last copies stay in use. */
  readonly failures: string[];
}

/** Fetches again at most `limit` of the remote files that are due. It writes nothing when none is. */
export async function refreshRemotes(storage: Storage, now: number, limit = 6): Promise<RefreshReport> {
  const due = Object.entries(await readSchedule(storage))
    .filter(([, { dueAt }]) => dueAt <= now)
    .sort(([, a], [, b]) => a.dueAt - b.dueAt);
  const changes: Schedule = {};
  const failures: string[] = [];
  let changed = false;
  for (const [key, { usedAt }] of due.slice(0, limit)) {
    const old = await getJson<RemoteCopy>(storage, copyKey(key));
    changes[key] = old ? { dueAt: now + lifeOf(old), usedAt } : { dueAt: now, usedAt: now - FORGOTTEN_AFTER };
    try {
      const copy = old && (await fetchCopy(storage, old.request));
      if (!copy || (copy.hash === old.hash && copy.status === old.status)) continue;
      if (copy.status === 404 && old.status !== 404)
        throw new SiteError(`${shownUrl(copy.request.url)} now answers 404`);
      await putJson(storage, copyKey(key), copy);
      changed = true;
    } catch (error) {
      if (!(error instanceof SiteError)) throw error;
      failures.push(error.message);
    }
  }
  if (due.length > 0) await amendSchedule(storage, changes, now);
  return { changed, done: due.length <= limit, failures };
}
