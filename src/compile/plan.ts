import { type CopyDates, watchCopies } from "../assets/index.ts";
import type { MadeBlob } from "../catalog/entry.ts";
import { Indexer } from "../catalog/indexer.ts";
import type { CatalogShard } from "../catalog/shard.ts";
import type { StoredConfig } from "../config/open.ts";
import { digest, type Manifest, outlineOf, type StoredBranch } from "../render/manifest.ts";
import type { Problem } from "../render/types.ts";
import type { Dependencies, Gathered } from "../sources/index.ts";
import type { FileEntry, Tree } from "../storage/types.ts";
import { type Addition, runAdapter } from "./adapters.ts";
import { addedBranches, indexAdditions } from "./additions.ts";
import { writeShards } from "./catalog.ts";
import { byId, type Compilation } from "./compilation.ts";
import { configure } from "./configure.ts";
import { downloadedIn } from "./dependencies.ts";
import { textInspector } from "./inspector.ts";
import { placeBranches, type Survey, survey } from "./survey.ts";
import { type BundledTemplates, bundleTemplates } from "./template-bundle.ts";
import { openTrial } from "./verify.ts";

/** Raise it when the same files would give other entries, so that the next publish indexes them again. */
const INDEXER_VERSION = 2;
const SURVEYS_AT_ONCE = 32;
/** Stands in a build cache, beside the ids of the shards, for the files that the tree lacks. */
export const ADDED = "added";

/** What a release keeps for the next publish. Shards of the tree are named by their ids. */
export interface BuildCache {
  readonly version: 1;
  readonly templates: BundledTemplates;
  /** A hash of the settings that the surveys depend on. */
  readonly surveyId: string;
  readonly surveys: Readonly<Record<string, Survey>>;
  /** A hash of all that an entry depends on besides its own file. */
  readonly indexId: string;
  /** Null for a shard without content. */
  readonly shards: Record<string, CatalogShard | null>;
  /** The text of pages and resources made from data. */
  readonly made: readonly MadeBlob[];
  readonly gathered?: Gathered;
  /** The blob id of the history that pages were dated by. */
  readonly historyId?: string | undefined;
}

/** All that is settled before the pages are indexed, and how far that has come. It is stored between steps. */
export interface Plan {
  /** Set if modules or packages were added to the site's files. */
  readonly tree?: Tree | undefined;
  readonly config: StoredConfig;
  readonly added: readonly FileEntry[];
  /** A plan is stored, so this keeps its name of stored format 1. */
  readonly ledger: BuildCache;
  readonly branches: readonly StoredBranch[];
  readonly fromData: readonly CatalogShard[];
  readonly remoteCopies: CopyDates;
  readonly changed: string[];
  warnings: Problem[];
}

/** What is known of a site's files before its configuration is read. */
type Found = Pick<Plan, "tree"> & Pick<BuildCache, "gathered" | "historyId"> & Pick<Dependencies, "moduleFolders">;

export function indexerFor(compilation: Compilation, config: StoredConfig, templates: BundledTemplates): Indexer {
  const settings = compilation.caches.settings({ config, configId: digest(config) });
  return new Indexer(
    settings.config,
    settings.mounts,
    textInspector(settings.config, templates.shortcodes, compilation.request.willRenderAll),
    compilation.warn,
    compilation.history,
  );
}

/** A manifest without a catalog, which is enough to run templates on. */
export function bareManifest(
  compilation: Compilation,
  { config, added, ledger }: Pick<Plan, "config" | "added" | "ledger">,
): Manifest {
  const configId = digest(config);
  const sources = Object.values(ledger.surveys)
    .map(({ sourcesId }) => sourcesId)
    .filter(Boolean);
  return {
    version: 1,
    config,
    configId,
    hugoOnly: compilation.request.options.hugoOnly ?? false,
    added,
    sourcesId: digest(
      configId,
      sources,
      added.map(({ id }) => id),
    ),
    templates: ledger.templates.blob,
    usesRelated: ledger.templates.usesRelated,
    remoteCopies: {},
    catalog: [],
    catalogId: digest(configId),
    cascades: [],
    compiledAt: compilation.request.now,
    instants: [],
    assets: [],
    facts: {},
    ledger: ledger.templates.blob.ref,
  };
}

export async function makePlan(
  compilation: Compilation,
  old: BuildCache | undefined,
  { tree, moduleFolders, ...kept }: Found,
): Promise<Plan> {
  const { config, added } = await configure(compilation, downloadedIn(moduleFolders));
  for (const { message, position } of config.warnings) compilation.warn(message, position);
  const settings = compilation.caches.settings({ config, configId: digest(config) });
  if (settings.config.defaultSite.enableGitInfo && !kept.historyId) {
    compilation.warn(
      "enableGitInfo is on, but no history came with the files; upgrade the command line, or set it in the site's own settings",
    );
  }
  const templates = await bundleTemplates(compilation, settings, added, old?.templates);
  const indexer = indexerFor(compilation, config, templates);
  const { contentTypes, place } = settings.config.defaultSite;
  const surveyId = digest(
    INDEXER_VERSION,
    config.mounts,
    config.ignoreFiles,
    config.disabledLanguages,
    contentTypes,
    place,
    indexer.settings.map(({ frontmatter }) => frontmatter),
  );
  const surveys = await surveyAll(compilation, indexer, added, old?.surveyId === surveyId ? old.surveys : {});
  const ledger: BuildCache = { version: 1, templates, surveyId, surveys, indexId: "", shards: {}, made: [], ...kept };

  const { additions, remoteCopies } = await runAdapters(
    compilation,
    bareManifest(compilation, { config, added, ledger }),
    surveys,
  );
  const found = [...Object.values(surveys).flatMap(({ branches }) => branches), ...addedBranches(additions)];
  const all = placeBranches(found, indexer);
  // Titles and slugs of list pages reach other pages only through these tokens.
  const usesLabels = /:sectionslug/.test(JSON.stringify([config, all]));
  const branches = usesLabels ? all : all.map((branch) => ({ ...branch, label: "" }));
  const made = new Map<string, MadeBlob>();
  const known = byId(old?.made);
  const write = (content: Uint8Array | string) => {
    const blob = compilation.write(content, known);
    known.set(blob.id, blob);
    made.set(blob.id, blob);
    return blob;
  };
  const { shards, files } = indexAdditions(additions, indexer, outlineOf(branches), write);
  const indexId = digest(surveyId, indexer.settings, branches, templates.shortcodes);
  return {
    tree,
    config,
    added: [...added, ...files],
    ledger: { ...ledger, indexId, made: [...made.values()] },
    branches,
    fromData: writeShards(compilation, shards).flatMap((shard) => shard ?? []),
    remoteCopies,
    changed: [],
    warnings: [],
  };
}

async function surveyAll(compilation: Compilation, indexer: Indexer, added: FileEntry[], known: BuildCache["surveys"]) {
  const { tree, storage } = compilation.request;
  const surveys: Record<string, Survey> = {};
  for (let at = 0; at < tree.length; at += SURVEYS_AT_ONCE) {
    const shards = tree.slice(at, at + SURVEYS_AT_ONCE);
    const found = await Promise.all(
      shards.map(
        async (shard) => known[shard.id] ?? survey(await storage.blobs.readShard(shard), indexer, storage.blobs),
      ),
    );
    for (const [offset, shard] of shards.entries()) surveys[shard.id] = found[offset] as Survey;
  }
  return { ...surveys, [ADDED]: await survey(added, indexer, storage.blobs) };
}

async function runAdapters(compilation: Compilation, manifest: Manifest, surveys: BuildCache["surveys"]) {
  const adapters = Object.values(surveys).flatMap((found) => found.adapters);
  const additions: Addition[] = [];
  const { storage, used } = watchCopies(compilation.context.storage);
  if (adapters.length === 0) return { additions, remoteCopies: used };
  await compilation.request.writer.flush();
  const renderer = await openTrial({ ...compilation, context: { ...compilation.context, storage } }, manifest);
  for (const adapter of adapters) {
    for (const addition of await runAdapter(renderer, adapter)) additions.push(addition);
  }
  return { additions, remoteCopies: used };
}
