import { type PagesReport, reportPages } from "../precompute/pages/report.ts";
import { requestContext } from "../render/request-context.ts";
import type { HiddenPage } from "../render/types.ts";
import type { Pointer, ReleaseSummary } from "../storage/pointer.ts";
import { openStorage } from "../storage/store.ts";
import { type Failure, readFailures } from "./failures.ts";
import { isUsable, listTickets, readPending, startOf } from "./pending.ts";
import { previewPath } from "./previews.ts";
import type { Publisher } from "./publisher.ts";

export interface Progress {
  readonly startedAt: number;
  readonly preview?: string | undefined;
  readonly stage: "importing" | "compiling";
  /** Of this stage, from 0 to 1. */
  readonly share: number;
}

/** A step of the scheduled job whose last attempt did not succeed. */
export interface JobProblem {
  readonly step: string;
  readonly at: number;
  readonly error?: string | undefined;
  /** How many attempts in a row Cloudflare has ended. */
  readonly kills: number;
  /** Set once the step has been put off for that. */
  readonly retryAt?: number | undefined;
}

export interface JobStatus {
  readonly cronFiredAt?: number | undefined;
  readonly jobProblems?: readonly JobProblem[];
}

export interface Status extends JobStatus {
  readonly live?: ReleaseSummary | undefined;
  /** Whether a newer release than the live one is kept. */
  readonly rolledBack: boolean;
  /** Drafts, and private, scheduled and expired pages. */
  readonly hidden: HiddenPage[];
  readonly previews: { name: string; path: string; release: ReleaseSummary }[];
  /** Those that no later publish has made good, newest first. */
  readonly failures: Failure[];
  /** The stored pages of the live site. Absent for a private site, of which none is stored. */
  readonly pages?: PagesReport | undefined;
  readonly unfinished?: Progress | undefined;
}

function lastPublished({ releases, previews }: Pointer, preview: string | undefined): number {
  return (preview ? previews.find(({ name }) => name === preview)?.release : releases[0])?.createdAt ?? 0;
}

async function progressOf(publisher: Publisher, pointer: Pointer, failures: Failure[]): Promise<Progress | undefined> {
  const { bucket } = publisher.store;
  const ticket = (await listTickets(bucket)).at(-1);
  const pending = ticket && isUsable(ticket, publisher.now()) && (await readPending(bucket, ticket));
  if (!pending || pending.target.refresh) return undefined;
  const { preview } = pending.target;
  const startedAt = startOf(pending);
  const hasFailed = failures.some((failure) => failure.preview === preview && failure.at >= startedAt);
  if (hasFailed || lastPublished(pointer, preview) >= startedAt) return undefined;
  if (pending.compiled) return { startedAt, preview, stage: "compiling", share: pending.compiled.share };
  const stored = pending.tree.reduce((sum, shard) => sum + shard.count, 0);
  return { startedAt, preview, stage: "importing", share: Math.min(1, stored / Math.max(1, pending.files)) };
}

export async function readStatus(publisher: Publisher): Promise<Status> {
  const { store, engine, now } = publisher;
  const [pointer, recorded] = await Promise.all([store.pointer.read(store.bucket), readFailures(store.bucket)]);
  const { live, releases } = pointer;
  // Polling clears a branch's failure once the branch deploys.
  const failures = recorded.filter(({ branch, preview, at }) => branch || at >= lastPublished(pointer, preview));
  const context = requestContext(openStorage(store));
  const edition = live && engine.open(live, { now: now(), audience: "public" });
  return {
    live: releases.find(({ id }) => id === live?.id),
    rolledBack: live?.id !== releases[0]?.id,
    hidden: (await edition?.hiddenPages(context)) ?? [],
    pages: live && !edition?.isPrivate ? await reportPages(store.bucket, live, now()) : undefined,
    previews: pointer.previews.map(({ name, id, release }) => ({ name, path: previewPath(id), release })),
    failures,
    unfinished: await progressOf(publisher, pointer, failures),
  };
}
