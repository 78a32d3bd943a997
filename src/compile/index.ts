import type { CatalogShard } from "../catalog/shard.ts";
import type { EngineCaches } from "../render/engine-caches.ts";
import { hiddenPagesOf } from "../render/hidden-pages.ts";
import { digest, type Manifest, outlineOf } from "../render/manifest.ts";
import { readJson } from "../storage/records.ts";
import type { BlobRef, TreeShard } from "../storage/types.ts";
import { type EncodedShard, gatherRows, indexFiles, type Reusable, readReusable, writeShards } from "./catalog.ts";
import { Compilation } from "./compilation.ts";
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
  const plan = (request.progress as Plan | undefined) ?? (await makePlan(compilation, old));
  for (const { message, position } of plan.warnings) compilation.warn(message, position);

  await indexSome(compilation, plan, old?.indexId === plan.ledger.indexId ? old : undefined);
  await request.writer.flush();
  const indexed = request.tree.filter((shard) => shard.id in plan.ledger.shards).length;
  if (indexed < request.tree.length) {
    plan.warnings = context.warnings;
    return { done: false, progress: plan, objects: objectsOf(plan), share: indexed / request.tree.length };
  }
  const { manifest, renderer } = await verify(compilation, await trialManifest(compilation, plan), plan.changed);
  const assetRefs = manifest.assets.flatMap(({ recipe }) => (recipe.kind === "file" ? [recipe.file.ref] : []));
  return {
    done: true,
    site: manifest,
    objects: objectsOf(plan, manifest.ledger, ...assetRefs),
    warnings: context.warnings,
    hidden: hiddenPagesOf(renderer.edition),
    losses: await lossesOf(compilation, renderer),
  };
}

/** Takes over the unchanged shards, and indexes as many of the others as fit in a step. */
async function indexSome(compilation: Compilation, plan: Plan, old: BuildCache | undefined): Promise<void> {
  const { tree, storage } = compilation.request;
  const { shards } = plan.ledger;
  for (const { id } of tree) if (old && id in old.shards) shards[id] = old.shards[id] ?? null;
  const indexer = indexerFor(compilation, plan.config, plan.ledger.templates);
  const outline = outlineOf(plan.branches);
  const reusable = await reusableFrom(compilation, old);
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

async function reusableFrom(compilation: Compilation, old: BuildCache | undefined): Promise<Reusable> {
  const { request } = compilation;
  const kept = new Set(request.tree.map(({ id }) => id));
  const replaced = (request.previous?.tree ?? []).flatMap((shard): [TreeShard, CatalogShard][] => {
    const indexed = kept.has(shard.id) ? undefined : old?.shards[shard.id];
    return indexed ? [[shard, indexed]] : [];
  });
  return readReusable(compilation, replaced.length > MOST_REUSED_SHARDS ? [] : replaced);
}

async function trialManifest(compilation: Compilation, plan: Plan): Promise<Manifest> {
  const { tree, writer } = compilation.request;
  const { shards, indexId } = plan.ledger;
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
      catalog.map(({ rows, details }) => [rows.id, details.id, details.ref]),
    ),
    cascades: plan.branches.filter((branch) => branch.cascade !== undefined || branch.slug !== undefined),
    remoteCopies: plan.remoteCopies,
    ledger,
  };
}

/** Every stored object that a plan points into. */
function objectsOf({ ledger, added, fromData }: Plan, ...others: BlobRef[]): string[] {
  const shards = [...Object.values(ledger.shards).flatMap((shard) => shard ?? []), ...fromData];
  const blobs = [
    ledger.templates.blob,
    ...ledger.made,
    ...added,
    ...shards.flatMap(({ rows, details }) => [rows, details]),
  ];
  return [...new Set([...blobs.map(({ ref }) => ref), ...others].map(([object]) => object))];
}
