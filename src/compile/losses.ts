import { type Entry, Flag } from "../catalog/entry.ts";
import { parentPath } from "../catalog/logical-path.ts";
import type { CatalogShard } from "../catalog/shard.ts";
import { formatsOf, targetOf } from "../catalog/targets.ts";
import { EditionKey } from "../render/loaded-edition.ts";
import type { Renderer } from "../render/renderer.ts";
import { outputsAt } from "../render/routes.ts";
import { aliasRoutes } from "../routing/redirects.ts";
import { hiddenReason } from "../tree/visibility/rules.ts";
import type { Compilation } from "./compilation.ts";
import type { Losses } from "./types.ts";

const NONE: Losses = { urls: [], withdrawnFiles: [], replacesPagesWithNone: false };

const without = (shards: readonly CatalogShard[], others: readonly CatalogShard[]): CatalogShard[] => {
  const taken = new Set(others.map(({ rows }) => rows.id));
  return shards.filter(({ rows }) => !taken.has(rows.id));
};

/** A page inside a leaf bundle has no URL. */
function withoutBundled(entries: readonly Entry[]): Entry[] {
  const leaves = new Set(entries.flatMap(({ flags, path }) => (flags & Flag.leaf ? path : [])));
  const isInLeaf = (path: string): boolean =>
    path !== "/" && (leaves.has(parentPath(path)) || isInLeaf(parentPath(path)));
  return entries.filter(({ path }) => leaves.size === 0 || !isInLeaf(path));
}

const isPost = ({ kind }: Entry): boolean => kind === "page";

/** What the release that `renderer` tries out lacks of the previous one. Only shards that differ are read. */
export async function lossesOf(compilation: Compilation, renderer: Renderer): Promise<Losses> {
  const { previous, request, caches } = compilation;
  const { edition } = renderer;
  const { manifest, basePath } = edition.editionKey;
  if (!previous || !request.previous || previous.catalogId === manifest.catalogId) return NONE;
  const entriesIn = async (shards: readonly CatalogShard[]) =>
    (await compilation.rows(shards)).flatMap(({ entries }) => entries);
  // A theme may bring a page, as the default one does for searching.
  const isOfTheme = ({ file }: Entry) => file.startsWith("themes/");
  const isSameConfig = previous.configId === manifest.configId;
  const [before, after] = await Promise.all([
    entriesIn(isSameConfig ? without(previous.catalog, manifest.catalog) : previous.catalog),
    entriesIn(isSameConfig ? without(manifest.catalog, previous.catalog) : manifest.catalog),
  ]);

  const old = new EditionKey(caches, request.previous, { now: request.now, audience: "public" });
  const [{ sites, defaultSite }, { rules }] = [old.settings.config, old];
  const { value: urls } = await renderer.run(() =>
    withoutBundled(before).flatMap((entry) => {
      const config = sites[entry.site] ?? defaultSite;
      const [format] = config.disableKinds.includes(entry.kind) ? [] : formatsOf(entry, config);
      if (!format || entry.flags & Flag.noRender || hiddenReason(entry, config, rules)) return [];
      const { file, link } = targetOf(entry, config, format);
      const isServed = outputsAt(edition.project, file).length > 0 || aliasRoutes(edition).has(file);
      return isServed && basePath === old.basePath ? [] : old.basePath + link;
    }),
  );

  const privateIn = (entries: Entry[]) =>
    new Set(entries.flatMap(({ flags, file }) => (flags & Flag.private ? file : [])));
  const [wasPrivate, remaining] = [privateIn(before), new Set(after.map(({ file }) => file))];
  // A page that is moved and made private at once looks like one that went and another that came.
  const hidesMore = !privateIn(after).isSubsetOf(wasPrivate);
  const gone = before.map(({ file }) => file).filter((file) => !remaining.has(file));

  const own = (entries: Entry[]) => entries.filter((entry) => !isOfTheme(entry));
  const [had, left] = [own(before), own(own(after).some(isPost) ? after : await entriesIn(manifest.catalog))];
  return {
    urls,
    withdrawnFiles: [...new Set(gone.filter((file) => hidesMore || wasPrivate.has(file)))],
    // A list page that is left over does not make a blog.
    replacesPagesWithNone: left.length === 0 ? had.length > 0 : !left.some(isPost) && had.filter(isPost).length > 1,
  };
}
