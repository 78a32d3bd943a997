import { GitError } from "../git/error.ts";
import type { GitObjects } from "../git/objects.ts";
import type { Problem } from "../render/types.ts";
import { ignoreStorageError } from "../storage/bucket.ts";
import type { Pointer } from "../storage/pointer.ts";
import { clearFailure, type Failure, holdsBack, readFailures, recordFailure } from "./failures.ts";
import { deployCommit, loadObjects } from "./git-deploy.ts";
import type { Budget } from "./git-import.ts";
import { type Connect, connector, type GitSource, previewOf, revisionOf } from "./git-source.ts";
import { withoutBranches } from "./history.ts";
import type { Publisher } from "./publisher.ts";
import { deployedRevision, type GitOrigin } from "./steps.ts";

export interface SyncOptions {
  /** Tries the live branch even if its head has been refused before. */
  readonly retry?: boolean;
  readonly steps?: number;
}

export interface SyncResult {
  /** False if calling again at once would get further. A failure is not: it waits for the next poll. */
  done: boolean;
  wentLive: boolean;
  readonly warnings: Problem[];
  /** Already recorded for `status`. */
  readonly errors: unknown[];
}

const STEPS_PER_INVOCATION = 16;
const MOST_PREVIEWED_BRANCHES = 50;

class Sync {
  readonly result: SyncResult = { done: true, wentLive: false, warnings: [], errors: [] };
  readonly #publisher: Publisher;
  readonly #source: GitSource;
  readonly #budget: Budget;
  readonly #connect: Connect;
  /** Branches that have failed in this invocation. */
  readonly #failed = new Set<string>();
  readonly #retry: boolean;
  #objects: Promise<GitObjects | undefined> | undefined;

  constructor(publisher: Publisher, source: GitSource, { retry = false, steps = STEPS_PER_INVOCATION }: SyncOptions) {
    this.#publisher = publisher;
    this.#source = source;
    this.#connect = connector(source);
    this.#budget = { steps };
    this.#retry = retry;
  }

  /** Looks at the remote again after each deploy, so that overlapping runs end at the head. */
  async run(): Promise<void> {
    // After a push there is surely work, so its first read need not wait for the remote.
    if (this.#retry) this.#objects = loadObjects(this.#publisher.store.bucket).catch(ignoreStorageError);
    for (let origin = await this.#next(); origin; origin = await this.#next()) {
      const { branch, commit, revision } = origin;
      try {
        this.result.done = this.#budget.steps > 0 && (await this.#deploy(origin));
        if (!this.result.done) return;
      } catch (error) {
        this.#budget.steps--;
        this.#failed.add(branch);
        await this.fail({ branch, commit, revision }, error);
      }
    }
  }

  async fail(attempt: Pick<Failure, "commit" | "revision"> & { branch: string }, error: unknown): Promise<void> {
    this.result.errors.push(error);
    await recordFailure(this.#publisher, { ...attempt, preview: previewOf(this.#source, attempt.branch) }, error);
  }

  /** The first branch whose head is neither deployed nor refused, the live one before others. */
  async #next(): Promise<GitOrigin | undefined> {
    const { bucket, pointer: cache } = this.#publisher.store;
    const { branch: live, previews } = this.#source;
    const remote = this.#connect();
    // A head must never be older than what the pointer says was deployed. After a push both are asked at once, and
    // those heads count if the pointer turns out not to have moved since before.
    const before = this.#retry ? cache.last : undefined;
    const early = before && remote.branches();
    early?.catch(() => {});
    const [pointer, failures] = await Promise.all([cache.read(bucket), readFailures(bucket)]);
    const isThrottled = failures.some(
      ({ branch, isThrottled, retryAt = 0 }) => branch && isThrottled && retryAt > this.#publisher.now(),
    );
    if (isThrottled && !this.#retry) return undefined;
    const heads = await ((before?.sequence === pointer.sequence && early) || this.#connect().branches());
    if (!heads.has(live)) {
      throw new GitError(`${remote.url} has no branch "${live}". Push it, or set DECKLE_GIT_BRANCH`);
    }
    await this.#forgetDeleted(pointer, failures, heads);
    const others = previews ? [...heads.keys()].filter((branch) => branch !== live) : [];
    for (const branch of [live, ...others.slice(0, MOST_PREVIEWED_BRANCHES)]) {
      const commit = heads.get(branch) ?? "";
      const revision = revisionOf(this.#source, branch, commit);
      const after = deployedRevision(pointer, branch);
      const failure = failures.find((failure) => failure.branch === branch);
      const isRefused =
        failure && holdsBack(failure, revision, this.#publisher.now()) && !(this.#retry && branch === live);
      if (after !== revision && !isRefused && !this.#failed.has(branch)) return { branch, commit, revision, after };
      if (after === revision && failure) await clearFailure(this.#publisher, failure);
    }
    return undefined;
  }

  async #forgetDeleted(pointer: Pointer, failures: readonly Failure[], heads: Map<string, string>): Promise<void> {
    const { store, now } = this.#publisher;
    for (const failure of failures) {
      if (failure.branch && !heads.has(failure.branch)) await clearFailure(this.#publisher, failure);
    }
    const gone = new Set(pointer.deployed.map(({ branch }) => branch).filter((branch) => !heads.has(branch)));
    if (gone.size > 0) await store.pointer.move(store.bucket, (before) => withoutBranches(before, gone, now()));
  }

  /** False if the budget ran out. */
  async #deploy(origin: GitOrigin): Promise<boolean> {
    const [publisher, source, { warnings }] = [this.#publisher, this.#source, this.result];
    const objects = (await this.#objects) ?? (await loadObjects(publisher.store.bucket));
    this.#objects = undefined;
    const outcome = await deployCommit(
      { publisher, source, connect: this.#connect, objects, budget: this.#budget, warnings, isPushed: this.#retry },
      origin,
    );
    this.result.wentLive ||= outcome?.kind === "published" && origin.branch === source.branch;
    return outcome !== undefined;
  }
}

/**
 * A bounded amount of work towards having each branch's head deployed. It is safe to overlap, writes nothing when
 * idle, and does not throw.
 */
export async function syncGit(publisher: Publisher, source: GitSource, options: SyncOptions = {}): Promise<SyncResult> {
  const sync = new Sync(publisher, source, options);
  await sync.run().catch((error) => sync.fail({ branch: source.branch }, error));
  return sync.result;
}
