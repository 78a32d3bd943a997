import type { MadeBlob, ResourceEntry } from "../catalog/entry.ts";
import type { Indexer } from "../catalog/indexer.ts";
import type { Outline } from "../catalog/outline.ts";
import { type CatalogShard, detailsNeed, encodeShard, type IndexedPage, reindexedPage } from "../catalog/shard.ts";
import { checkTextSize } from "../data/text.ts";
import type { FileEntry, Storage, TreeShard } from "../storage/types.ts";
import { byId, type Compilation } from "./compilation.ts";

/** How much of the pages' text is in memory at once. */
const BATCH_BYTES = 4 * 1024 * 1024;
/** Edits scatter rows over packs. Beyond this many they are gathered, so that a cold isolate needs few reads. */
const MOST_STRAY_ROWS = 4;

/** The pages of files that were indexed before, by path and blob id. */
export type Reusable = ReadonlyMap<string, readonly IndexedPage[]>;

export type EncodedShard = ReturnType<typeof encodeShard>;

const reuseKey = ({ path, id }: FileEntry) => `${id} ${path}`;

/** Reads the shards that an edit replaced, so that only the edited files are parsed again. */
export async function readReusable(
  { request: { storage }, caches }: Compilation,
  replaced: [TreeShard, CatalogShard][],
  redated: ReadonlySet<string>,
): Promise<Reusable> {
  const reusable = await Promise.all(
    replaced.map(async ([tree, shard]) => {
      const [files, { entries }, lines] = await Promise.all([
        storage.blobs.readShard(tree),
        caches.rows.need(shard).load(storage),
        detailsNeed(shard.details).load(storage),
      ]);
      const byFile = Map.groupBy(entries, (entry) => entry.file);
      return files
        .filter(({ path }) => !redated.has(path))
        .map((file) => {
          const pages = (byFile.get(file.path) ?? []).map((entry) => reindexedPage(entry, lines[entry.row] ?? ""));
          return [reuseKey(file), pages] as const;
        });
    }),
  );
  return new Map(reusable.flat());
}

/** `rows` is undefined if none of the files is content. `parsed` names the pages that could not be reused. */
export async function indexFiles(
  { blobs }: Storage,
  files: readonly FileEntry[],
  indexer: Indexer,
  outline: Outline,
  reusable: Reusable,
): Promise<{ rows: EncodedShard | undefined; parsed: string[] }> {
  const classified = files.map((entry) => ({ entry, content: indexer.classify(entry.path).content }));
  const resources: ResourceEntry[] = classified.flatMap(({ content }) =>
    content.flatMap((file) => (file.role === "resource" ? indexer.resources(file) : [])),
  );
  const waiting = classified.filter(({ content }) => content.some(({ role }) => role === "page"));
  for (const { entry } of waiting) checkTextSize(entry.path, entry.ref[2]);
  const parsed = waiting.filter(({ entry }) => !reusable.has(reuseKey(entry))).map(({ entry }) => entry.path);
  const pages: IndexedPage[] = [];
  while (waiting.length > 0) {
    let size = 0;
    for (let bytes = 0; size < waiting.length && bytes < BATCH_BYTES; size++) bytes += waiting[size]?.entry.ref[2] ?? 0;
    const batch = waiting.splice(0, size);
    const read = await Promise.all(
      batch.map(({ entry }) => (reusable.has(reuseKey(entry)) ? undefined : blobs.read(entry.ref))),
    );
    for (const [at, { entry, content }] of batch.entries()) {
      const bytes = read[at];
      const parse = () =>
        content.flatMap((file) => (bytes && file.role === "page" ? indexer.pages(file, bytes, outline) : []));
      pages.push(...(reusable.get(reuseKey(entry)) ?? (await indexer.settle(parse))));
    }
  }
  return { rows: pages.length + resources.length === 0 ? undefined : encodeShard(pages, resources), parsed };
}

/** Writes all the rows before any details, so that one range reads them. */
export function writeShards(
  compilation: Compilation,
  shards: (EncodedShard | undefined)[],
): (CatalogShard | undefined)[] {
  const known = byId(compilation.previous?.catalog.flatMap(({ rows, details }) => [rows, details]));
  const rows = shards.map((shard) => shard && compilation.write(shard.rows, known));
  return shards.map(
    (shard, at) => shard && { rows: rows[at] as MadeBlob, details: compilation.write(shard.details, known) },
  );
}

export async function gatherRows(
  compilation: Compilation,
  catalog: readonly CatalogShard[],
): Promise<Map<string, MadeBlob>> {
  const packs = [...Map.groupBy(catalog, ({ rows }) => rows.ref[0]).values()];
  const strays = packs.filter((shards) => shards.length <= MOST_STRAY_ROWS / 2).flat();
  if (strays.length <= MOST_STRAY_ROWS) return new Map();
  const bytes = await Promise.all(strays.map(({ rows }) => compilation.request.storage.blobs.read(rows.ref)));
  return new Map(bytes.map((rows) => compilation.write(rows)).map((blob) => [blob.id, blob]));
}
