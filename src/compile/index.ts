import type { CatalogShard } from "../catalog/shard.ts";
import type { EngineCaches } from "../render/engine-caches.ts";
import { hiddenPagesOf } from "../render/hidden-pages.ts";
import { digest, type Manifest, outlineOf } from "../render/manifest.ts";
import type { Problem } from "../render/types.ts";
import type { Gathered } from "../sources/index.ts";
import { readJson } from "../storage/records.ts";
import { shardIndexOf } from "../storage/shards.ts";
import type { BlobRef, Tree, TreeShard } from "../storage/types.ts";
import { type EncodedShard, gatherRows, indexFiles, type Reusable, readReusable, writeShards } from "./catalog.ts";
import { cautionsIn } from "./cautions.ts";
import { Compilation } from "./compilation.ts";
import { blamingDownload, downloadSome, treeWith } from "./dependencies.ts";
import { historyIn, redatedFiles } from "./history.ts";
import { lossesOf } from "./losses.ts";
import { ADDED, type BuildCache, bareManifest, indexerFor, makePlan, type Plan } from "./plan.ts";
import type { CompileRequest, CompileStep } from "./types.ts";
import { verify } from "./verify.ts";

/** About two seconds of work, and a few megabytes of rows and details. */
const FILES_IN_A_STEP = 12_000;
/** Beyond this many replaced shards, the edit is large enough to parse their files again. */
const MOST_REUSED_SHARDS = 16;
const MOST_CHANGED_PAGES_RENDERED = 25;

/** One bounded step from a tree of files to a manifest. */
export async function compile(caches: EngineCaches, request: CompileRequest): Promise<CompileStep> {
  const compilation = new Compilation(caches, request);
  const { previous, context } = compilation;
  const stored = previous && (await readJson<BuildCache>(request.storage.blobs, previous.ledger));
  const old = stored?.version === 1 ? stored : undefined;
  const progress = request.progress as Plan | Downloading | undefined;
  if (progress && "ledger" in progress) return compileOn(compilation, progress.tree, old, async () => progress);

  for (const { message, position } of progress?.warnings ?? []) compilation.warn(message, position);
  const { gathered, moduleFolders, failures } = await downloadSome(compilation, progress?.gathered ?? old?.gathered);
  if (!moduleFolders) {
    const next: Downloading = { gathered, warnings: context.warnings };
    return { done: false, progress: next, objects: downloadedObjects(gathered), share: 0, hasFetched: true };
  }
  for (const { reason, position } of failures) compilation.warn(reason, position);
  const tree = await treeWith(compilation, gathered);
  const begin = (historyId: string | undefined) =>
    makePlan(compilation, old, { tree, gathered, moduleFolders, historyId });
  return compileOn(compilation, tree, old, begin).catch((error) => Promise.reject(blamingDownload(error, failures)));
}

/** How far a publish is that has yet to download all that it needs. */
interface Downloading {
  readonly gathered: Gathered;
  readonly warnings: Problem[];
}

const downloadedObjects = (gathered: Gathered | undefined): string[] =>
  gathered?.downloads.flatMap(({ objects }) => objects) ?? [];

async function compileOn(
  compilation: Compilation,
  tree: Tree | undefined,
  old: BuildCache | undefined,
  planFor: (historyId: string | undefined) => Promise<Plan>,
): Promise<CompileStep> {
  if (tree) compilation.request = { ...compilation.request, tree };
  const { request, context } = compilation;
  const { id: historyId, history } = await historyIn(compilation, request.tree);
  compilation.history = history;
  const plan = await planFor(historyId);
  for (const { message, position } of plan.warnings) compilation.warn(message, position);

  await indexSome(compilation, plan, old?.indexId === plan.ledger.indexId ? old : undefined);
  await request.writer.flush();
  const indexed = request.tree.filter((shard) => shard.id in plan.ledger.shards).length;
  if (indexed < request.tree.length) {
    plan.warnings = context.warnings;
    return { done: false, progress: plan, objects: objectsOf(plan), share: indexed / request.tree.length };
  }
  const { manifest, renderer } = await verify(compilation, await trialManifest(compilation, plan), plan.changed);
  const cautions = cautionsIn(renderer.edition.project.pageTree);
  const assetRefs = manifest.assets.flatMap(({ recipe }) => (recipe.kind === "file" ? [recipe.file.ref] : []));
  return {
    done: true,
    site: manifest,
    tree,
    objects: objectsOf(plan, manifest.ledger, ...assetRefs),
    warnings: [...context.warnings, ...cautions],
    hidden: hiddenPagesOf(renderer.edition),
    losses: await lossesOf(compilation, renderer),
  };
}

/** Takes over the unchanged shards, and indexes as many of the others as fit in a step. */
async function indexSome(compilation: Compilation, plan: Plan, old: BuildCache | undefined): Promise<void> {
  const { tree, storage } = compilation.request;
  const { shards } = plan.ledger;
  const redated = old ? await redatedFiles(compilation, plan.ledger.historyId, old.historyId) : new Set<string>();
  const stale = new Set([...redated].map((path) => tree[shardIndexOf(tree, path)]?.id));
  for (const { id } of tree) if (old && id in old.shards && !stale.has(id)) shards[id] = old.shards[id] ?? null;
  const indexer = indexerFor(compilation, plan.config, plan.ledger.templates);
  const outline = outlineOf(plan.branches);
  const reusable = await reusableFrom(compilation, old, shards, redated);
  const encoded = new Map<string, EncodedShard | undefined>();
  let files = 0;
  for (const shard of tree.filter(({ id }) => !(id in shards))) {
    if (files >= FILES_IN_A_STEP) break;
    files += shard.count;
    const entries = await storage.blobs.readShard(shard);
    const { rows, parsed } = await indexFiles(storage, entries, indexer, outline, reusable);
    encoded.set(shard.id, rows);
    plan.changed.push(...parsed.slice(0, MOST_CHANGED_PAGES_RENDERED - plan.changed.length));
  }
  if (!(ADDED in shards)) {
    const theme = plan.added.filter(({ path }) => path.startsWith("themes/"));
    const { rows } = await indexFiles(storage, theme, indexer, outline, new Map());
    encoded.set(ADDED, rows);
  }
  const written = writeShards(compilation, [...encoded.values()]);
  for (const [at, id] of [...encoded.keys()].entries()) shards[id] = written[at] ?? null;
}

async function reusableFrom(
  compilation: Compilation,
  old: BuildCache | undefined,
  kept: BuildCache["shards"],
  redated: ReadonlySet<string>,
): Promise<Reusable> {
  const { request } = compilation;
  const replaced = (request.previous?.tree ?? []).flatMap((shard): [TreeShard, CatalogShard][] => {
    const indexed = shard.id in kept ? undefined : old?.shards[shard.id];
    return indexed ? [[shard, indexed]] : [];
  });
  return readReusable(compilation, replaced.length > MOST_REUSED_SHARDS ? [] : replaced, redated);
}

async function trialManifest(compilation: Compilation, plan: Plan): Promise<Manifest> {
  const { tree, writer } = compilation.request;
  const { shards, indexId, historyId } = plan.ledger;
  const ids = [...tree.map(({ id }) => id), ADDED];
  const gathered = await gatherRows(
    compilation,
    ids.flatMap((id) => shards[id] ?? []),
  );
  for (const id of ids) {
    const shard = shards[id];
    if (shard) shards[id] = { ...shard, rows: gathered.get(shard.rows.id) ?? shard.rows };
  }
  const catalog = [...ids.flatMap((id) => shards[id] ?? []), ...plan.fromData];
  const ledger = compilation.write(JSON.stringify(plan.ledger)).ref;
  await writer.flush();
  const bare = bareManifest(compilation, plan);
  return {
    ...bare,
    catalog,
    catalogId: digest(
      bare.configId,
      indexId,
      ...(historyId ? [historyId] : []),
      catalog.map(({ rows, details }) => [rows.id, details.id, details.ref]),
    ),
    cascades: plan.branches.filter((branch) => branch.cascade !== undefined || branch.slug !== undefined),
    remoteCopies: plan.remoteCopies,
    ledger,
  };
}

/** Every stored object that a plan points into. */
function objectsOf({ ledger, added, fromData, tree = [] }: Plan, ...others: BlobRef[]): string[] {
  const shards = [...Object.values(ledger.shards).flatMap((shard) => shard ?? []), ...fromData];
  const blobs = [
    ledger.templates.blob,
    ...ledger.made,
    ...added,
    ...tree,
    ...shards.flatMap(({ rows, details }) => [rows, details]),
  ];
  const objects = [...blobs.map(({ ref }) => ref), ...others].map(([object]) => object);
  return [...new Set([...objects, ...downloadedObjects(ledger.gathered)])];
}
