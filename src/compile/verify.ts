import { notedStylesheets } from "../assets/css/used-classes.ts";
import type { Asset } from "../assets/index.ts";
import { Entry } from "../catalog/entry.ts";
import type { Rows } from "../catalog/shard.ts";
import { costlyFact, EditionKey, TRIAL } from "../render/loaded-edition.ts";
import { digest, isFixed, type Manifest, outlastsPages } from "../render/manifest.ts";
import { Renderer } from "../render/renderer.ts";
import { type OutputRoute, renderedFormats } from "../render/routes.ts";
import { sampleRoutes } from "../render/samples.ts";
import { summariseRules } from "../routing/rules/index.ts";
import { addInstants } from "../tree/visibility/rules.ts";
import { changedFiles } from "./changed-files.ts";
import type { Compilation } from "./compilation.ts";
import { describeOversized, findOversized } from "./oversized-images.ts";
import { StylesheetLinks } from "./stylesheets.ts";

/** The manifest travels with the live pointer, so it holds the theme's assets and not every post's. */
const MOST_IN_MANIFEST = 100;

/** A renderer for a release that is not stored yet. */
export function openTrial(
  { caches, request, context }: Pick<Compilation, "caches" | "request" | "context">,
  manifest: Manifest,
): Promise<Renderer> {
  const id = `${TRIAL}${digest(
    manifest,
    request.tree.map((shard) => shard.id),
  )}`;
  const release = { version: 1, id, createdAt: request.now, tree: request.tree, site: manifest, objects: [] } as const;
  return Renderer.start(caches, new EditionKey(caches, release, { now: request.now, audience: "public" }), context);
}

/**
 * Renders the changed pages, those whose folder has a new image that is too large to process and, if anything but
 * pages changed, one page of each layout. Throws what they throw.
 */
export async function verify(compilation: Compilation, candidate: Manifest, changed: readonly string[]) {
  const { previous, request } = compilation;
  const isSameTheme = previous?.sourcesId === candidate.sourcesId;
  const carried = isSameTheme ? previous : candidate;
  const rows = previous?.catalogId === candidate.catalogId ? undefined : await compilation.rows(candidate.catalog);
  const instants = rows ? instantsIn(rows, request.now) : (previous?.instants.filter((at) => at > request.now) ?? []);
  const renderer = await openTrial(compilation, { ...candidate, instants, facts: carried.facts });
  const { project } = renderer.edition;
  const { mounts } = renderer.edition.editionKey.settings;
  const files = isSameTheme ? undefined : await changedFiles(request, mounts);
  const oversized = await findOversized(request.storage, files?.written ?? [], mounts);
  // Feeds and indexes read many pages, and a photo is no likelier to break them than an edit to a page is.
  const isHtmlEnough = files?.areContent && previous?.configId === candidate.configId;
  const holdsOversized = (path: string) =>
    oversized.size > 0 && project.pageTree.resourcesAt(path).some(({ file }) => oversized.has(file));
  const { value: routes } = await renderer.run((pass) => {
    if (!isSameTheme) pass.data();
    if (request.willRenderAll) return sampleRoutes(renderer.edition).filter(({ format }) => format.isHTML);
    const isChanged = Entry.hasFileAmong(changed);
    const edited: OutputRoute[] = [];
    project.pageTree.entries.forEach((entry, id) => {
      const isDue = isChanged(entry) || holdsOversized(entry.path);
      const format = isDue ? renderedFormats(entry, project.siteOf(entry))[0] : undefined;
      if (format) edited.push({ page: project.page(id), format });
    });
    const samples = isSameTheme ? [] : sampleRoutes(renderer.edition);
    return [...samples.filter(({ format }) => format.isHTML || !isHtmlEnough), ...edited];
  });
  const showsSamePages = rows === undefined && instants.length === previous?.instants.length;
  const assets = new Map(
    carried.assets.filter(showsSamePages ? isFixed : outlastsPages).map((asset) => [asset.path, asset]),
  );
  const facts = new Map(Object.entries(carried.facts));
  const published = new Map<string, Asset>();
  const writes: (() => Promise<void>)[] = [];
  const stylesheets = new StylesheetLinks(renderer);
  for (const route of routes) {
    // A build needs only to learn of stylesheets that are made from classes, and the first site shows if there are any.
    const isNeedless = request.willRenderAll && route.page.site !== routes[0]?.page.site;
    if (isNeedless && notedStylesheets(facts.keys()).length === 0) break;
    const outcome = await renderer.render({ ...route, pager: 1 });
    stylesheets.add(route, outcome);
    const ofTheme = outcome.assets.filter((asset) => asset.bundle === undefined && asset.recipe.kind !== "image");
    const fresh = ofTheme.filter((asset) => !published.has(asset.path));
    for (const asset of ofTheme) published.set(asset.path, asset);
    // Pages cached from this release will still ask for these after the next one.
    const lasting = fresh.filter((asset) => asset.immutable && isFixed(asset));
    if (renderer.assetScope.shows([route.page.entry.site, route.page.entry.path]))
      writes.push(() => renderer.keepAssets(lasting, route.page));
    for (const [key, fact] of outcome.facts) facts.set(key, fact);
  }
  await stylesheets.warnOfMissing(compilation.warn);
  for (const [file, size] of oversized) compilation.warn(describeOversized(size), { file });
  for (const [path, asset] of published) assets.set(path, asset);
  await Promise.all(writes.map((write) => write()));
  const costly = Array.from(renderer.edition.costlyTemplates, (file) => [costlyFact(file), true] as const);
  const styles = notedStylesheets(facts.keys());
  const manifest: Manifest = {
    ...candidate,
    stylesId: carried.stylesId ?? (styles.length > 0 ? digest(styles) : undefined),
    rules: isSameTheme && !rows ? previous.rules : await summariseRules(renderer, compilation.warn),
    instants,
    assets: [...assets.values()].slice(0, MOST_IN_MANIFEST),
    facts: Object.fromEntries([...costly, ...facts].slice(0, MOST_IN_MANIFEST)),
  };
  return { manifest, renderer };
}

function instantsIn(shards: readonly Rows[], now: number): number[] {
  const instants = new Set<number>();
  for (const { entries } of shards) {
    for (const entry of entries) addInstants(entry, now, instants);
  }
  return [...instants].sort((a, b) => a - b);
}
