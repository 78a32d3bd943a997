import { type Entry, Flag } from "../catalog/entry.ts";
import type { CatalogShard } from "../catalog/shard.ts";
import type { BuildCache } from "../compile/plan.ts";
import { storedFormat } from "../markup/format.ts";
import type { Need } from "../passes/needs.ts";
import type { EngineCaches } from "../render/engine-caches.ts";
import type { EditionKey } from "../render/loaded-edition.ts";
import { runPasses } from "../render/request-context.ts";
import type { RequestContext } from "../render/types.ts";
import { readJson } from "../storage/records.ts";
import type { FileEntry, Storage, TreeShard } from "../storage/types.ts";
import { numberOf, type Part, type Source, TERMS_VERSION } from "./corpus.ts";

/** One shard of the catalog, as the search index sees it. */
export interface CatalogPart extends Part {
  readonly shard: CatalogShard;
}

/** A file that is a page in several languages is indexed once. */
export const keyOf = ({ file, site, path, more }: Entry): number =>
  numberOf(more.body ? `${file} ${site} ${path}` : file);

/** Who may see a page is not asked here, since the index serves every edition and audience. */
export const isIndexed = ({ kind, flags, more }: Entry): boolean =>
  kind === "page" && !(flags & (Flag.noGlobalList | Flag.noRender | Flag.noLink)) && more.layout !== "search";

/** Which shard of the catalog each shard of the tree became. */
const buildCacheNeed = ({ manifest }: EditionKey): Need<BuildCache["shards"]> => ({
  key: `ledger/${manifest.ledger}`,
  load: async ({ blobs }) => (await readJson<BuildCache>(blobs, manifest.ledger)).shards,
  weigh: () => manifest.ledger[2],
});

export async function readParts(
  caches: EngineCaches,
  editionKey: EditionKey,
  context: RequestContext,
): Promise<CatalogPart[]> {
  const shards = await runPasses(caches, context, (needs) => needs.require(buildCacheNeed(editionKey)));
  const { release, manifest, settings } = editionKey;
  const isUnsafe = settings.config.sites.map(({ markup }) => markup.goldmark.renderer.unsafe);
  const sourceOf = (entry: Entry, files: ReadonlyMap<string, FileEntry>): Source[] => {
    const { title, more } = entry;
    const blob = more.body ?? files.get(entry.file);
    if (!blob) return [];
    const key = keyOf(entry);
    const format = storedFormat(more);
    const showsHtml = format.omitsRawHtml && isUnsafe[entry.site] === true;
    const stamp = numberOf(
      `${TERMS_VERSION} ${key} ${blob.id} ${format.name}${showsHtml ? "-with-html" : ""} ${title}`,
    );
    return [{ key, stamp, title, format, showsHtml, body: blob.ref, hasFrontMatter: !more.body }];
  };
  const partOf = (shard: CatalogShard, filesId: string, tree?: TreeShard): CatalogPart => {
    const id = numberOf(`${TERMS_VERSION} ${shard.rows.id} ${filesId} ${isUnsafe}`).toString(36);
    const load = async (storage: Storage) => {
      const [{ entries }, files] = await Promise.all([
        caches.rows.need(shard).load(storage),
        tree ? storage.blobs.readShard(tree) : manifest.added,
      ]);
      const byPath = new Map(files.map((file) => [file.path, file]));
      const sources = entries.filter(isIndexed).flatMap((entry) => sourceOf(entry, byPath));
      return [...new Map(sources.map((source) => [source.key, source])).values()];
    };
    return { id, shard, sources: { key: `search/sources/${id}`, load } };
  };
  const trees = new Map(release.tree.map((tree) => [shards[tree.id]?.rows.id, tree]));
  const addedId = manifest.added.map(({ id }) => id).join();
  return manifest.catalog.map((shard) => {
    const tree = trees.get(shard.rows.id);
    return partOf(shard, tree?.id ?? addedId, tree);
  });
}
