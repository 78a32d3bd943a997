import { createHash } from "node:crypto";
import type { CompileOptions } from "../compile/types.ts";
import { type Bucket, StorageError } from "../storage/bucket.ts";
import { randomHex } from "../storage/ids.ts";
import type { Pointer } from "../storage/pointer.ts";
import { createRecord, readRecord, type Versioned } from "../storage/records.ts";
import { readRelease, sourcesOf } from "../storage/store.ts";
import type { Tree } from "../storage/types.ts";
import { keptReleases } from "./history.ts";
import { PublishError, type Publisher } from "./publisher.ts";

export interface Target {
  /** The name of the preview to publish. Without one, the live site. */
  readonly preview?: string | undefined;
  readonly options: CompileOptions;
  /** Lets a site with no pages replace one that has some. */
  readonly force?: true | undefined;
  /** Set for a change from the editor or an app, which starts from the live release and resumes no other attempt. */
  readonly edit?: string | undefined;
  /** Set to compile the live release again, in its place. It names what calls for that. */
  readonly refresh?: string;
  /** With `refresh`: the classes of its pages. The result goes live only if they change a stylesheet. */
  readonly classes?: readonly string[];
}

/** Names one step of an unfinished publish. It says all that garbage collection needs while it is idle. */
export interface Ticket {
  /** The release that it builds on, or "none". */
  readonly base: string;
  /** A hash of its target. */
  readonly lane: string;
  /** Becomes the id of the release. Begins with the time, so ids sort by age. */
  readonly id: string;
  readonly step: number;
}

/**
 * An unfinished publish. Each step is a new record, so a step can be repeated safely, and no key is written twice
 * within R2's second.
 */
export interface PendingPublish extends Versioned, Ticket {
  readonly target: Target;
  readonly tree: Tree;
  /** How many files the finished tree will have. */
  readonly files: number;
  /** Set once the posts that were written on the Worker have been put back into `tree`. */
  readonly merged?: Merged | undefined;
  readonly compiled?: { progress: unknown; objects: string[]; share: number } | undefined;
}

export interface Merged {
  /** The id of the tree as it was sent. */
  readonly sent: string;
  /** The live release's `written`, and this one's. */
  readonly from: string | undefined;
  readonly written: string | undefined;
  readonly kept: readonly string[];
}

const PENDING = "drafts/";
const NO_BASE = "none";
const TIME_DIGITS = 9;
const HOUR_MS = 3_600_000;
const USABLE_MS = 5 * HOUR_MS;
/** Well after a pending publish's last use, whatever the clocks say. */
const ABANDONED_MS = 6 * HOUR_MS;
const BEGIN_ATTEMPTS = 8;

export const startOf = (ticket: Ticket): number => Number.parseInt(ticket.id.slice(0, TIME_DIGITS), 36);
export const isAbandoned = (ticket: Ticket, now: number): boolean => now - startOf(ticket) >= ABANDONED_MS;
export const isUsable = (ticket: Ticket, now: number): boolean => now - startOf(ticket) < USABLE_MS;
export const formatTicket = ({ base, lane, id, step }: Ticket): string => `${base}.${lane}.${id}.${step}`;
export const laneOf = (target: Target): string =>
  createHash("sha256").update(JSON.stringify(target)).digest("hex").slice(0, 12);
const keyOf = (ticket: Ticket): string => PENDING + formatTicket(ticket);

/** Whether a key is that of a step after the first, which only saves progress. */
export const isLaterStep = (key: string): boolean => key.startsWith(PENDING) && !key.endsWith(".0");

export function parseTicket(text: string): Ticket | undefined {
  const [, base, lane, id, step] = /^(\w{1,32})\.(\w{1,32})\.(\w{1,32})\.(\d{1,9})$/.exec(text) ?? [];
  return base && lane && id ? { base, lane, id, step: Number(step) } : undefined;
}

/** Oldest first, by publish and then by step. */
export async function listTickets(bucket: Bucket, prefix = ""): Promise<Ticket[]> {
  const tickets = (await bucket.list(PENDING + prefix)).flatMap((key) => parseTicket(key.slice(PENDING.length)) ?? []);
  return tickets.sort((a, b) => (a.id === b.id ? a.step - b.step : a.id < b.id ? -1 : 1));
}

export function readPending(bucket: Bucket, ticket: Ticket): Promise<PendingPublish | undefined> {
  return readRecord<PendingPublish>(bucket, keyOf(ticket));
}

export const publishGone = (): PublishError => new PublishError("This publish has ended or expired. Publish again");

export async function requirePending(publisher: Publisher, ticket: Ticket): Promise<PendingPublish> {
  const pending = isUsable(ticket, publisher.now()) && (await readPending(publisher.store.bucket, ticket));
  if (!pending) throw publishGone();
  return pending;
}

export function advance(
  bucket: Bucket,
  pending: PendingPublish,
  change: Pick<PendingPublish, "tree" | "compiled" | "merged">,
): Promise<PendingPublish> {
  const next = { ...pending, ...change, step: pending.step + 1 };
  return createRecord(bucket, keyOf(next), next);
}

export function deleteTickets(bucket: Bucket, tickets: readonly Ticket[]): Promise<void> {
  return bucket.delete(tickets.map(keyOf));
}

export function deletePending(bucket: Bucket, pending: Ticket): Promise<void> {
  const steps = Array.from({ length: pending.step + 1 }, (_, step) => ({ ...pending, step }));
  return deleteTickets(bucket, steps);
}

export async function baseOf(bucket: Bucket, { base }: Pick<Ticket, "base">, pointer: Pointer) {
  if (base === NO_BASE) return undefined;
  const release = await readRelease(bucket, base, pointer);
  if (!release) throw new StorageError(`Release ${base} is missing from storage`);
  return release;
}

/** The furthest that an earlier attempt at the same target got. */
async function earlierAttempt(
  { store, now }: Publisher,
  base: string,
  lane: string,
): Promise<PendingPublish | undefined> {
  const tickets = await listTickets(store.bucket, `${base}.${lane}.`);
  const whole = new Set(tickets.filter(({ step }) => step === 0).map(({ id }) => id));
  const last = tickets.findLast((ticket) => whole.has(ticket.id) && isUsable(ticket, now()));
  return last && readPending(store.bucket, last);
}

/** Ids must sort by age even when the clock has stood still. */
function newId(now: number, earlier: Ticket | undefined): string {
  const time = earlier ? Math.max(now, startOf(earlier) + 1) : now;
  return time.toString(36).padStart(TIME_DIGITS, "0") + randomHex(4);
}

/** Starts from the target's release, or from where an interrupted or refused publish left off. */
export async function beginPending(publisher: Publisher, target: Target, files: number): Promise<PendingPublish> {
  const { bucket, pointer: cache } = publisher.store;
  const lane = laneOf(target);
  const guess = cache.peek();
  let pointer = guess ?? (await cache.read(bucket));
  for (let attempt = 0; attempt < BEGIN_ATTEMPTS; attempt++) {
    const base =
      pointer.previews.find(({ name }) => name === target.preview && !target.edit)?.release.id ??
      pointer.live?.id ??
      NO_BASE;
    const earlier = await earlierAttempt(publisher, base, lane);
    const tree = earlier?.tree ?? sourcesOf((await baseOf(bucket, { base }, pointer)) ?? { tree: [] });
    const ticket = { base, lane, id: newId(publisher.now(), earlier), step: 0 };
    const pending: PendingPublish = { version: 1, ...ticket, target, tree, files, compiled: earlier?.compiled };
    await createRecord(bucket, keyOf(pending), pending);
    // The record now protects what it builds on. Make sure that nothing let go of that just before.
    const { sequence } = pointer;
    const wasRead = attempt > 0 || !guess;
    pointer = await cache.read(bucket);
    const isBaseKept = base === NO_BASE || keptReleases(pointer, publisher.now()).has(base);
    if (pointer.sequence === sequence || (wasRead && isBaseKept && !earlier)) return pending;
    await deletePending(bucket, pending);
  }
  throw new StorageError("Too many publishes are running at once. Try again");
}
