import { type CopyDates, refreshRemotes } from "../assets/index.ts";
import { digest, manifestOf } from "../render/manifest.ts";
import { openStorage } from "../storage/store.ts";
import type { Release } from "../storage/types.ts";
import { SiteError } from "../support/error.ts";
import { clearFailure, holdsBack, readFailures, recordFailure } from "./failures.ts";
import { beginPending, deletePending, laneOf, listTickets, startOf, type Target } from "./pending.ts";
import type { Publisher } from "./publisher.ts";
import { finishPending } from "./steps.ts";

/** An interrupted publish can be resumed only while its base is live, so one that began this lately goes first. */
const YIELD_MS = 10 * 60_000;

/**
 * One bounded step: fetches the remote files that are due and, if the live release has pages made from an older copy
 * of one, compiles its files again. The dates of the copies are compared, so a step that is cut short loses nothing.
 */
export async function followRemotes(publisher: Publisher): Promise<{ done: boolean; failures: string[] }> {
  const { store, now } = publisher;
  const { live } = await store.pointer.read(store.bucket);
  const { newer, done, failures } = await refreshRemotes(
    openStorage(store),
    now(),
    live && manifestOf(live).remoteCopies,
  );
  if (!done || !live || Object.keys(newer).length === 0) return { done, failures };
  return { done: await recompile(publisher, live, newer), failures };
}

/** True if nothing more can be done now. */
async function recompile(publisher: Publisher, live: Release, newer: CopyDates): Promise<boolean> {
  const { store, now } = publisher;
  const revision = digest(live.id, newer);
  const target: Target = { options: live.options ?? {}, refresh: revision };
  const [failures, tickets] = await Promise.all([readFailures(store.bucket), listTickets(store.bucket, `${live.id}.`)]);
  if (failures.some((failure) => holdsBack(failure, revision, now()))) return true;
  if (tickets.some((ticket) => ticket.lane !== laneOf(target) && now() - startOf(ticket) < YIELD_MS)) return true;

  const pending = await beginPending(publisher, target, 0);
  if (pending.base !== live.id) {
    await deletePending(store.bucket, pending);
    return false;
  }
  try {
    const { kind } = await finishPending(publisher, pending);
    if (kind === "published") await clearFailure(publisher, { isRefresh: true });
    return kind !== "compiling";
  } catch (error) {
    if (!(error instanceof SiteError)) throw error;
    await recordFailure(publisher, { isRefresh: true, revision }, error);
    await deletePending(store.bucket, pending);
    return true;
  }
}
