import { GitError } from "../git/error.ts";
import { type Bucket, ignoreStorageError, StorageError } from "../storage/bucket.ts";
import { encodeRecord, readRecord, type Versioned } from "../storage/records.ts";
import { type Position, SiteError } from "../support/error.ts";
import { PublishError, type Publisher } from "./publisher.ts";

export interface Failure {
  readonly at: number;
  /** The cause and the remedy, after the position if there is one. */
  readonly message: string;
  readonly position?: Position | undefined;
  readonly preview?: string | undefined;
  readonly branch?: string | undefined;
  readonly commit?: string | undefined;
  readonly revision?: string | undefined;
  /** Of making pages again from remote data that has changed. */
  readonly isRefresh?: true;
  /** The site itself is at fault, so trying the same revision again is of no use. */
  readonly lasting: boolean;
}

type Attempt = Pick<Failure, "preview" | "branch" | "commit" | "revision" | "isRefresh">;

interface Failures extends Versioned {
  readonly failures: readonly Failure[];
}

const KEY = "failures.json";
const KEPT_FAILURES = 100;

/** The last failure of each branch, of the command line for each target, and of a refresh. Newest first. */
export async function readFailures(bucket: Bucket): Promise<readonly Failure[]> {
  return (await readRecord<Failures>(bucket, KEY))?.failures ?? [];
}

function explain(error: unknown): string {
  if (error instanceof SiteError || error instanceof GitError || error instanceof PublishError) return error.message;
  if (error instanceof StorageError) return `${error.message}. Nothing is lost, and trying again should work`;
  return `Deckle failed unexpectedly (${error}). Please report this, with the Worker's log`;
}

async function replaceFailure(bucket: Bucket, attempt: Attempt, failure: Failure | undefined): Promise<void> {
  const failures = await readFailures(bucket);
  const last = failures.find(
    ({ preview, branch, isRefresh }) =>
      preview === attempt.preview && branch === attempt.branch && isRefresh === attempt.isRefresh,
  );
  // Polling meets the same failure every minute.
  const isRepeat = attempt.branch && last?.message === failure?.message && last?.revision === failure?.revision;
  if (isRepeat || (!last && !failure)) return;
  const kept = [...(failure ? [failure] : []), ...failures.filter((other) => other !== last)];
  await bucket.put(KEY, encodeRecord<Failures>({ version: 1, failures: kept.slice(0, KEPT_FAILURES) }));
}

/** Keeps an error for `status`, if storage allows. */
export async function recordFailure({ store, now }: Publisher, attempt: Attempt, error: unknown): Promise<Failure> {
  const lasting = error instanceof SiteError;
  const failure = {
    ...attempt,
    at: now(),
    message: explain(error),
    position: lasting ? error.position : undefined,
    lasting,
  };
  await replaceFailure(store.bucket, attempt, failure).catch(ignoreStorageError);
  return failure;
}

export async function clearFailure({ store }: Publisher, attempt: Attempt): Promise<void> {
  await replaceFailure(store.bucket, attempt, undefined).catch(ignoreStorageError);
}
