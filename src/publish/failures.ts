import { GitError } from "../git/error.ts";
import { type Bucket, ignoreStorageError, StorageError } from "../storage/bucket.ts";
import { encodeRecord, readRecord, type Versioned } from "../storage/records.ts";
import { isPassing, type Position, SiteError } from "../support/error.ts";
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
  /** Set if a remote file could not be had: the same revision is tried again from then on. */
  readonly retryAt?: number | undefined;
  /** The git host has asked to be left alone until `retryAt`. */
  readonly isThrottled?: true | undefined;
}

type Attempt = Pick<Failure, "preview" | "branch" | "commit" | "revision" | "isRefresh">;

interface Failures extends Versioned {
  readonly failures: readonly Failure[];
}

const KEY = "failures.json";
const KEPT_FAILURES = 100;
const MINUTE = 60_000;
const LONGEST_PAUSE = 60 * MINUTE;

/** Whether trying a revision now would only meet this failure again. */
export const holdsBack = (failure: Failure, revision: string, now: number): boolean =>
  failure.revision === revision && (failure.lasting || now < (failure.retryAt ?? 0));

/** The last failure of each branch, of the command line for each target, and of a refresh. Newest first. */
export async function readFailures(bucket: Bucket): Promise<readonly Failure[]> {
  return (await readRecord<Failures>(bucket, KEY))?.failures ?? [];
}

function explain(error: unknown): string {
  if (error instanceof SiteError || error instanceof GitError || error instanceof PublishError) return error.message;
  if (error instanceof StorageError) return `${error.message}. Nothing is lost, and trying again should work`;
  return `Deckle failed unexpectedly (${error}). Please report this, with the Worker's log`;
}

/** Each pause is twice the one before, since a source that is turning Deckle away must not be asked every minute. */
function withLongerPause(failure: Failure, last: Failure | undefined): Failure {
  if (!failure.retryAt || failure.isThrottled || !last?.retryAt || last.revision !== failure.revision) return failure;
  return { ...failure, retryAt: failure.at + Math.min(LONGEST_PAUSE, 2 * (last.retryAt - last.at)) };
}

async function replaceFailure(bucket: Bucket, attempt: Attempt, failure: Failure | undefined): Promise<void> {
  const failures = await readFailures(bucket);
  const last = failures.find(
    ({ preview, branch, isRefresh }) =>
      preview === attempt.preview && branch === attempt.branch && isRefresh === attempt.isRefresh,
  );
  // Polling meets the same failure every minute.
  const isRepeat = attempt.branch && last?.message === failure?.message && last?.revision === failure?.revision;
  if ((isRepeat && !failure?.retryAt && !last?.retryAt) || (!last && !failure)) return;
  const kept = [...(failure ? [withLongerPause(failure, last)] : []), ...failures.filter((other) => other !== last)];
  await bucket.put(KEY, encodeRecord<Failures>({ version: 1, failures: kept.slice(0, KEPT_FAILURES) }));
}

/** Keeps an error for `status`, if storage allows. */
export async function recordFailure({ store, now }: Publisher, attempt: Attempt, error: unknown): Promise<Failure> {
  const isOfSite = error instanceof SiteError;
  const mayPass = isOfSite && isPassing(error);
  const asked = error instanceof GitError ? error.retryAfter : undefined;
  const pause = asked ?? (mayPass && attempt.revision ? MINUTE : undefined);
  const at = now();
  const failure = {
    ...attempt,
    at,
    message: explain(error),
    position: isOfSite ? error.position : undefined,
    lasting: isOfSite && !mayPass,
    retryAt: pause && at + pause,
    isThrottled: asked ? (true as const) : undefined,
  };
  await replaceFailure(store.bucket, attempt, failure).catch(ignoreStorageError);
  return failure;
}

export async function clearFailure({ store }: Publisher, attempt: Attempt): Promise<void> {
  await replaceFailure(store.bucket, attempt, undefined).catch(ignoreStorageError);
}
