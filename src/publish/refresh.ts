import type { Release } from "../storage/types.ts";
import { SiteError } from "../support/error.ts";
import { clearFailure, holdsBack, readFailures, recordFailure } from "./failures.ts";
import { beginPending, deletePending, laneOf, listTickets, startOf, type Target } from "./pending.ts";
import type { Publisher } from "./publisher.ts";
import { finishPending } from "./steps.ts";

/** An interrupted publish can be resumed only while its base is live, so one that began this lately goes first. */
const YIELD_MS = 10 * 60_000;

/** "working" wants another step now, and "waiting" one later. "dropped" failed, or would have changed nothing. */
export type RefreshState = "working" | "waiting" | "published" | "dropped";

/** One bounded step of compiling the live release's files again, into a release that takes its place. */
export async function refreshLive(
  publisher: Publisher,
  live: Release,
  reason: Required<Pick<Target, "refresh">> & Pick<Target, "classes">,
): Promise<RefreshState> {
  const { store, now } = publisher;
  const revision = reason.refresh;
  const target: Target = { options: live.options ?? {}, ...reason };
  const [failures, tickets] = await Promise.all([readFailures(store.bucket), listTickets(store.bucket, `${live.id}.`)]);
  if (failures.some((failure) => holdsBack(failure, revision, now()))) return "dropped";
  if (tickets.some((ticket) => ticket.lane !== laneOf(target) && now() - startOf(ticket) < YIELD_MS)) return "waiting";

  const pending = await beginPending(publisher, target, 0);
  if (pending.base !== live.id) {
    await deletePending(store.bucket, pending);
    return "working";
  }
  try {
    const { kind } = await finishPending(publisher, pending);
    if (kind === "published") await clearFailure(publisher, { isRefresh: true });
    return ({ compiling: "working", published: "published", overtaken: "waiting", unchanged: "dropped" } as const)[
      kind
    ];
  } catch (error) {
    if (!(error instanceof SiteError)) throw error;
    await recordFailure(publisher, { isRefresh: true, revision }, error);
    await deletePending(store.bucket, pending);
    return "dropped";
  }
}
