import { ignoreStorageError } from "../../storage/bucket.ts";
import type { Storage } from "../../storage/types.ts";
import { SiteError } from "../../support/error.ts";
import { decode, getJson, PREFIX, putBytes, putJson } from "../derived.ts";
import { fetchRemote, type RemoteRequest, type RemoteResponse, shownUrl } from "./fetch.ts";
import { sniff } from "./sniff.ts";

/** The last good answer to a request. */
export interface RemoteCopy extends Omit<RemoteResponse, "bytes"> {
  readonly request: RemoteRequest;
  readonly hash: string;
  readonly length: number;
  readonly sniffed: string | undefined;
  /** When the source first gave this answer. */
  readonly date: number;
}

/** The dates of some copies, by their keys. */
export type CopyDates = Readonly<Record<string, number>>;

/** When each copy is next to be fetched, about when a page last used it, and its date at the last refresh. */
type Schedule = Record<string, { dueAt: number; usedAt: number; date?: number }>;

export const COPIES = `${PREFIX}/remote/`;
const copyKey = (key: string): string => COPIES + key;
const SCHEDULE = `${PREFIX}/remote-schedule`;
const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;
/** GitHub's API says a minute, yet allows an address without a token 60 requests an hour. */
const SHORTEST_LIFE = 15 * MINUTE;
const FORGOTTEN_AFTER = 30 * DAY;
const MOST_SCHEDULED = 2000;

/** As long as the source's Cache-Control says, from 15 minutes to a day. */
function lifeOf({ headers }: RemoteCopy): number {
  const seconds = /\bmax-age=(\d+)/.exec(new Headers([...headers]).get("Cache-Control") ?? "")?.[1];
  return Math.min(DAY, Math.max(SHORTEST_LIFE, 1000 * Number(seconds ?? 0)));
}

/** The headers that let a source answer 304 if a copy is still right. */
function conditionsOf({ request, status, headers }: RemoteCopy): [name: string, value: string][] {
  if (request.method !== "GET" || status !== 200 || request.headers.some(([name]) => /^if-/i.test(name))) return [];
  const given = new Headers([...headers]);
  const [etag, modified] = [given.get("ETag"), given.get("Last-Modified")];
  if (etag) return [["If-None-Match", etag]];
  return modified ? [["If-Modified-Since", modified]] : [];
}

async function fetchCopy(
  storage: Storage,
  request: RemoteRequest,
  date: number,
  old?: RemoteCopy,
): Promise<RemoteCopy> {
  const conditions = old ? conditionsOf(old) : [];
  const asked = { ...request, headers: [...request.headers, ...conditions] };
  const { bytes, ...response } = await fetchRemote(asked, conditions.length > 0);
  if (old && response.status === 304) return old;
  const hash = await putBytes(storage, bytes);
  return { ...response, request, hash, length: bytes.length, sniffed: sniff(bytes), date };
}

const readSchedule = async (storage: Storage): Promise<Schedule> => (await getJson(storage, SCHEDULE)) ?? {};

/** When a remote file last changed. A page that was rendered after that shows the newest of every one. */
export async function newestCopyDate(storage: Storage): Promise<number> {
  return Math.max(0, ...Object.values(await readSchedule(storage)).map(({ date = 0 }) => date));
}

/** The keys of the copies that a page has used within the time that they are kept for. */
export async function scheduledCopies(storage: Storage, now: number): Promise<Set<string>> {
  const entries = Object.entries(await readSchedule(storage));
  return new Set(entries.filter(([, { usedAt }]) => now - usedAt < FORGOTTEN_AFTER).map(([key]) => key));
}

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

const readings = new WeakMap<Storage, Promise<Schedule>>();

/** A round may load hundreds of copies side by side, and they share one read. */
function readScheduleOnce(storage: Storage): Promise<Schedule> {
  const reading = readings.get(storage) ?? readSchedule(storage).finally(() => readings.delete(storage));
  readings.set(storage, reading);
  return reading;
}

/** The stored copy, fetched now only if there is none. */
export async function loadCopy(
  storage: Storage,
  key: string,
  request: RemoteRequest,
  now: number,
): Promise<RemoteCopy> {
  const [stored, schedule] = await Promise.all([getJson<RemoteCopy>(storage, copyKey(key)), readScheduleOnce(storage)]);
  const copy = stored ?? (await fetchCopy(storage, request, now));
  if (!stored) await putJson(storage, copyKey(key), copy);
  const { dueAt = stored ? now : now + lifeOf(copy), usedAt = -Infinity } = schedule[key] ?? {};
  if (now - usedAt > DAY) await enqueue(storage, { [key]: { dueAt, usedAt: now, date: copy.date } }, now);
  return copy;
}

/** A view of storage that notes which copies are used through it. */
export function watchCopies(storage: Storage): { storage: Storage; used: CopyDates } {
  const used: Record<string, number> = {};
  const prefix = copyKey("");
  const note = <T extends Uint8Array | undefined>(key: string, bytes: T): T => {
    if (bytes && key.startsWith(prefix))
      used[key.slice(prefix.length)] ??= (JSON.parse(decode(bytes)) as RemoteCopy).date;
    return bytes;
  };
  const derived: Storage["derived"] = {
    get: async (key) => note(key, await storage.derived.get(key)),
    put: (key, bytes) => storage.derived.put(key, note(key, bytes)),
  };
  return { storage: { ...storage, derived }, used };
}

export interface RefreshReport {
  /** Those of the copies in use that have since been replaced, with their new dates. */
  readonly newer: CopyDates;
  /** Nothing else is due. */
  readonly done: boolean;
  /** Why some sources gave nothing good. Their last copies stay in use. */
  readonly failures: string[];
}

/** The copy that is stored afterwards. Throws a SiteError if the source gives nothing good. */
async function refreshCopy(storage: Storage, key: string, old: RemoteCopy, now: number): Promise<RemoteCopy> {
  const copy = await fetchCopy(storage, old.request, Math.max(now, old.date + 1), old);
  if (copy.hash === old.hash && copy.status === old.status) return old;
  if (copy.status === 404 && old.status !== 404) throw new SiteError(`${shownUrl(copy.request.url)} now answers 404`);
  await putJson(storage, copyKey(key), copy);
  return copy;
}

/**
 * Fetches again at most `limit` of the remote files that are due. It writes nothing when none is.
 * `inUse` are the copies that pages were made from. No request reads those, yet they must not be forgotten.
 */
export async function refreshRemotes(
  storage: Storage,
  now: number,
  inUse: CopyDates = {},
  limit = 6,
): Promise<RefreshReport> {
  const schedule = await readSchedule(storage);
  for (const key of Object.keys(inUse)) schedule[key] = { dueAt: now, ...schedule[key], usedAt: now };
  const due = Object.entries(schedule)
    .filter(([, { dueAt }]) => dueAt <= now)
    .sort(([, a], [, b]) => a.dueAt - b.dueAt);
  const changes: Schedule = {};
  const failures: string[] = [];
  for (const [key, { usedAt }] of due.slice(0, limit)) {
    let copy = await getJson<RemoteCopy>(storage, copyKey(key));
    try {
      copy &&= await refreshCopy(storage, key, copy, now);
    } catch (error) {
      if (!(error instanceof SiteError)) throw error;
      failures.push(error.message);
    }
    changes[key] = copy
      ? { dueAt: now + lifeOf(copy), usedAt, date: copy.date }
      : { dueAt: now, usedAt: now - FORGOTTEN_AFTER };
  }
  if (due.length > 0) await amendSchedule(storage, changes, now);
  const newer = Object.entries(inUse).flatMap(([key, used]) => {
    const { date = used } = changes[key] ?? schedule[key] ?? {};
    return date > used ? [[key, date] as const] : [];
  });
  return { newer: Object.fromEntries(newer), done: due.length <= limit, failures };
}
