import { createHash } from "node:crypto";
import type { CompileOptions } from "../compile/types.ts";
import { hugoVariablesIn } from "../config/variables.ts";
import { locate, parseOrigin } from "../git/addresses.ts";
import { type Checkout, folderNames, lfsServerOf } from "../git/checkout.ts";
import { GitError } from "../git/error.ts";
import { GitObjects } from "../git/objects.ts";
import { Remote } from "../git/remote.ts";
import type { Problem } from "../render/types.ts";
import { ignoreStorageError } from "../storage/bucket.ts";
import type { Pointer } from "../storage/pointer.ts";
import { treeId } from "../storage/shards.ts";
import { clearFailure, type Failure, holdsBack, readFailures, recordFailure } from "./failures.ts";
import { importHistory } from "./git-history.ts";
import { type Budget, type Import, importDifference } from "./git-import.ts";
import { planDeploy } from "./git-plan.ts";
import { withoutBranches } from "./history.ts";
import type { Publisher } from "./publisher.ts";
import { deployedRevision, finishPending, type GitOrigin } from "./steps.ts";

export interface GitSource {
  readonly url: string;
  readonly branch: string;
  readonly token?: string | undefined;
  readonly rewrite?: string | undefined;
  /** The site's folder in the repository, or "". */
  readonly dir: string;
  /** Whether other branches get previews. */
  readonly previews: boolean;
  readonly options: CompileOptions;
}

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

type GitVariable = "GIT_URL" | "GIT_BRANCH" | "GIT_TOKEN" | "GIT_REWRITE" | "GIT_DIR" | "GIT_PREVIEWS" | "BASE_URL";
export type GitVariables = { readonly [Name in GitVariable as `DECKLE_${Name}`]?: string | undefined };

const TREES_KEY = "git/trees";
const STEPS_PER_INVOCATION = 16;
const STEPS_OF_A_DOWNLOAD = 8;
const MOST_PREVIEWED_BRANCHES = 50;

/** Undefined if deploying by git is not set up. */
export function gitSourceOf(env: GitVariables): GitSource | undefined {
  if (!env.DECKLE_GIT_URL) return undefined;
  return {
    url: env.DECKLE_GIT_URL,
    branch: env.DECKLE_GIT_BRANCH || "main",
    token: env.DECKLE_GIT_TOKEN,
    rewrite: env.DECKLE_GIT_REWRITE,
    dir: env.DECKLE_GIT_DIR ?? "",
    previews: !/^(false|off|no|0)$/i.test(env.DECKLE_GIT_PREVIEWS ?? ""),
    options: { baseUrl: env.DECKLE_BASE_URL || undefined, variables: hugoVariablesIn(env) },
  };
}

class Sync {
  readonly result: SyncResult = { done: true, wentLive: false, warnings: [], errors: [] };
  readonly #publisher: Publisher;
  readonly #source: GitSource;
  readonly #budget: Budget;
  readonly #remotes = new Map<string, Remote>();
  /** Branches that have failed in this invocation. */
  readonly #failed = new Set<string>();
  readonly #retry: boolean;

  constructor(publisher: Publisher, source: GitSource, { retry = false, steps = STEPS_PER_INVOCATION }: SyncOptions) {
    this.#publisher = publisher;
    this.#source = source;
    this.#budget = { steps };
    this.#retry = retry;
  }

  /** Looks at the remote again after each deploy, so that overlapping runs end at the head. */
  async run(): Promise<void> {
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
    await recordFailure(this.#publisher, { ...attempt, preview: this.#previewOf(attempt.branch) }, error);
  }

  #previewOf(branch: string): string | undefined {
    return branch === this.#source.branch ? undefined : branch;
  }

  #connect(address?: string): Remote {
    const { url: own, token, rewrite } = this.#source;
    const access = { DECKLE_GIT_URL: own, DECKLE_GIT_TOKEN: token, DECKLE_GIT_REWRITE: rewrite };
    const { url, credentials } = address ? locate(address, access) : parseOrigin(own, token);
    const remote = this.#remotes.get(url) ?? new Remote(url, credentials);
    this.#remotes.set(url, remote);
    return remote;
  }

  /** The same commit is deployed again if the settings that shape its release have changed. */
  #revisionOf(branch: string, commit: string): string {
    const { baseUrl, variables } = this.#source.options;
    const settings = JSON.stringify([
      this.#source.dir,
      baseUrl,
      this.#previewOf(branch),
      ...(variables ? [variables] : []),
    ]);
    return `${commit}+${createHash("sha256").update(settings).digest("hex").slice(0, 8)}`;
  }

  /** The first branch whose head is neither deployed nor refused, the live one before others. */
  async #next(): Promise<GitOrigin | undefined> {
    const { bucket, pointer: cache } = this.#publisher.store;
    const { branch: live, previews } = this.#source;
    // Before the heads, so that a head is never older than what the pointer says was deployed.
    const [pointer, failures] = await Promise.all([cache.read(bucket), readFailures(bucket)]);
    const isThrottled = failures.some(
      ({ branch, isThrottled, retryAt = 0 }) => branch && isThrottled && retryAt > this.#publisher.now(),
    );
    if (isThrottled && !this.#retry) return undefined;
    const remote = this.#connect();
    const heads = await remote.branches();
    if (!heads.has(live)) {
      throw new GitError(`${remote.url} has no branch "${live}". Push it, or set DECKLE_GIT_BRANCH`);
    }
    await this.#forgetDeleted(pointer, failures, heads);
    const others = previews ? [...heads.keys()].filter((branch) => branch !== live) : [];
    for (const branch of [live, ...others.slice(0, MOST_PREVIEWED_BRANCHES)]) {
      const commit = heads.get(branch) ?? "";
      const revision = this.#revisionOf(branch, commit);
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
    const { bucket } = this.#publisher.store;
    const objects = new GitObjects((await bucket.get(TREES_KEY))?.bytes);
    const preview = this.#previewOf(origin.branch);
    const { dir, options } = this.#source;
    const checkout: Checkout = {
      objects,
      connect: (url) => this.#connect(url),
      warn: (message, position) => this.result.warnings.push({ message, position }),
    };
    const site = { remote: this.#connect(), commit: origin.commit, folder: folderNames(dir) };
    const plan = await planDeploy(this.#publisher, checkout, site, { preview, options });
    const work: Import = {
      publisher: this.#publisher,
      budget: this.#budget,
      lfsServerOf: async (remote) => (remote === site.remote ? lfsServerOf(objects, site) : undefined),
    };
    let imported = await importDifference(work, plan.pending, plan.difference);
    if (plan.needsHistory)
      imported &&= await importHistory(this.#publisher, imported, { ...site, objects }, this.#budget);
    let pending = imported;
    while (pending && this.#budget.steps-- > 0) {
      const outcome = await finishPending(this.#publisher, pending, origin);
      pending = outcome.kind === "compiling" ? outcome.pending : undefined;
      // Such a step has used most of the requests that the Free plan allows an invocation.
      if (outcome.kind === "compiling" && outcome.hasFetched) this.#budget.steps -= STEPS_OF_A_DOWNLOAD;
      if (outcome.kind !== "published") continue;
      this.result.wentLive ||= !preview;
      this.result.warnings.push(...outcome.published.warnings);
    }
    const trees =
      !preview && objects.save(imported && plan.listing && { ...plan.listing, tree: treeId(imported.tree) });
    if (trees) await bucket.put(TREES_KEY, trees).catch(ignoreStorageError);
    return imported !== undefined && pending === undefined;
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
