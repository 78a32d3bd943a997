import { folderNames, lfsServerOf } from "../git/checkout.ts";
import { GitObjects } from "../git/objects.ts";
import type { Problem } from "../render/types.ts";
import { type Bucket, ignoreStorageError } from "../storage/bucket.ts";
import { treeId } from "../storage/shards.ts";
import { withBufferedBucket } from "./buffered.ts";
import { importHistory } from "./git-history.ts";
import { type Budget, type Import, importDifference } from "./git-import.ts";
import { planDeploy } from "./git-plan.ts";
import { type Connect, type GitSource, previewOf } from "./git-source.ts";
import type { Publisher } from "./publisher.ts";
import { finishPending, type GitOrigin, type Outcome } from "./steps.ts";
import { keepWritten } from "./unpulled-edits.ts";

const TREES_KEY = "git/trees";
/** A step that downloads modules uses most of the requests that the Free plan allows an invocation. */
const STEPS_OF_A_DOWNLOAD = 8;

export const loadObjects = async (bucket: Bucket): Promise<GitObjects> =>
  new GitObjects((await bucket.get(TREES_KEY))?.bytes);

export interface Deploy {
  readonly publisher: Publisher;
  readonly source: GitSource;
  readonly connect: Connect;
  readonly objects: GitObjects;
  readonly budget: Budget;
  readonly warnings: Problem[];
  /** A webhook has just told of the commit. */
  readonly isPushed?: boolean;
  /** For a commit that was made here, and that the remote is given only once it has passed every check. */
  readonly unpushed?: {
    readonly edit: string;
    readonly blobs: ReadonlyMap<string, Uint8Array>;
    push(): Promise<void>;
  };
}

/** Imports, compiles and publishes one commit. Undefined if the budget ran out. */
export const deployCommit = (deploy: Deploy, origin: GitOrigin): Promise<Outcome | undefined> =>
  withBufferedBucket(deploy.publisher, (publisher) => importAndPublish({ ...deploy, publisher }, origin));

async function importAndPublish(deploy: Deploy, origin: GitOrigin): Promise<Outcome | undefined> {
  const { publisher, source, connect, objects, budget, warnings, unpushed } = deploy;
  const preview = previewOf(source, origin.branch);
  const site = { remote: connect(), commit: origin.commit, folder: folderNames(source.dir) };
  const checkout = {
    objects,
    connect,
    warn: (message: string, position?: Problem["position"]) => void warnings.push({ message, position }),
  };
  const target = { preview, options: source.options, edit: unpushed?.edit };
  const plan = await planDeploy(publisher, checkout, site, target, deploy.isPushed || unpushed !== undefined);
  const missing = plan.difference.missing.map((file) => ({
    ...file,
    bytes: file.bytes ?? unpushed?.blobs.get(file.id),
  }));
  const work: Import = {
    publisher,
    budget,
    lfsServerOf: async (remote) => (remote === site.remote ? lfsServerOf(objects, site) : undefined),
  };
  let imported = await importDifference(work, plan.pending, { ...plan.difference, missing });
  if (plan.needsHistory) imported &&= await importHistory(publisher, imported, { ...site, objects }, budget);

  let pending = imported && (await keepWritten(publisher, imported));
  let outcome: Outcome | undefined;
  while (pending && budget.steps-- > 0) {
    outcome = await finishPending(publisher, pending, { git: origin, beforeLive: unpushed?.push });
    pending = outcome.kind === "compiling" ? outcome.pending : undefined;
    if (outcome.kind === "compiling" && outcome.hasFetched) budget.steps -= STEPS_OF_A_DOWNLOAD;
    if (outcome.kind === "published") warnings.push(...outcome.published.warnings);
  }
  const isKnownToRemote = !unpushed || outcome?.kind === "published";
  const listing = imported && plan.listing && { ...plan.listing, tree: treeId(imported.tree) };
  const trees = !preview && isKnownToRemote && objects.save(listing);
  if (trees) await publisher.store.bucket.put(TREES_KEY, trees).catch(ignoreStorageError);
  return pending ? undefined : outcome;
}
