import { suffixOf, targetOf } from "../catalog/targets.ts";
import { mediaTypeOfFile } from "../config/media-types.ts";
import { escapePath } from "../config/urls.ts";
import { precomputedFeeds, watchedLists } from "../feeds/outputs.ts";
import type { WatchedList } from "../feeds/websub.ts";
import { encodePostings, postingsFor, postingsKey } from "../objects/related/postings.ts";
import type { EngineCaches } from "../render/engine-caches.ts";
import { hiddenPagesOf } from "../render/hidden-pages.ts";
import { NO_INPUTS } from "../render/inputs.ts";
import { EditionKey } from "../render/loaded-edition.ts";
import { Renderer } from "../render/renderer.ts";
import { runPasses } from "../render/request-context.ts";
import { bundleFileAt, outputsAt, renderedFormats } from "../render/routes.ts";
import { reachOf } from "../render/samples.ts";
import { staticFileAt } from "../render/static-files.ts";
import type { Answered, HiddenPage, Output, RequestContext, View } from "../render/types.ts";
import { fileAt, notFound, respond, storedAsset } from "../routing/resolve.ts";
import type { Walked, WalkOptions } from "../routing/walk.ts";
import { walk } from "../routing/walk.ts";
import type { SearchAnswer } from "../search/answer.ts";
import { type Searching, search, searchPage } from "../search/answer.ts";
import { readParts } from "../search/catalog-parts.ts";
import type { IndexStore } from "../search/head.ts";
import { updateIndex } from "../search/update.ts";
import type { Release } from "../storage/types.ts";
import type { Edition, SearchPage } from "./types.ts";

/** The feeds of the longest lists are precomputed. Any other is quick to make when it is asked for. */
const MOST_WHOLE_SITE_PATHS = 200;

export class SiteEdition implements Edition {
  readonly key: string;
  readonly endsAt: number;
  readonly baseUrl: string;
  readonly isPrivate: boolean;
  readonly hub: string | undefined;
  readonly #caches: EngineCaches;
  readonly #editionKey: EditionKey;

  constructor(caches: EngineCaches, release: Release, view: View) {
    this.#caches = caches;
    this.#editionKey = new EditionKey(caches, release, view);
    const { baseURL, deckle } = this.#editionKey.settings.config.defaultSite;
    this.key = this.#editionKey.id;
    this.endsAt = this.#editionKey.endsAt;
    this.baseUrl = baseURL;
    this.isPrivate = deckle.private;
    this.hub = deckle.hub || undefined;
  }

  start(context: RequestContext): Promise<Renderer> {
    return Renderer.start(this.#caches, this.#editionKey, context);
  }

  /** The path from the base URL, unless it is outside it. */
  #within(path: string): string | undefined {
    const { basePath } = this.#editionKey;
    return path.startsWith(`${basePath}/`) && !/\/\.\.?(\/|$)/.test(path) ? path.slice(basePath.length) : undefined;
  }

  async respond(context: RequestContext, path: string): Promise<Answered> {
    const { basePath } = this.#editionKey;
    if (path === basePath) return { kind: "redirect", location: escapePath(`${basePath}/`), inputs: NO_INPUTS };
    const inner = this.#within(path);
    const file = inner !== undefined && (await this.#plainFile(context, inner));
    if (file) return { ...file, inputs: NO_INPUTS };
    const renderer = await this.start(context);
    const output = await (inner === undefined ? notFound(renderer, "/") : respond(renderer, inner));
    return { ...output, inputs: renderer.inputs };
  }

  /** A static file that no page's output could be, found without loading the catalog. */
  async #plainFile(context: RequestContext, file: string): Promise<Output | undefined> {
    const editionKey = this.#editionKey;
    const config = editionKey.settings.config.defaultSite;
    const mayBeRendered = [...config.outputFormats.values()].some((format) => file.endsWith(suffixOf(format)));
    if (file.endsWith("/") || mayBeRendered || editionKey.manifest.assets.some(({ path }) => `/${path}` === file))
      return undefined;
    const entry = await runPasses(this.#caches, context, (needs) =>
      staticFileAt(editionKey, editionKey.files(needs), file),
    );
    // Only the catalog can tell whether a file that is content too is a private page's.
    if (!entry || editionKey.settings.mounts.locate(entry.path).some(({ component }) => component === "content"))
      return undefined;
    return { kind: "file", file: entry, mediaType: mediaTypeOfFile(config, file).type };
  }

  async *walk(context: RequestContext, options: WalkOptions = {}): AsyncIterable<Walked> {
    yield* walk(await this.start(context), options);
  }

  async wholeSitePaths(context: RequestContext): Promise<string[]> {
    const renderer = await this.start(context);
    const { project } = renderer.edition;
    const { value: routes } = await renderer.run(() =>
      project.sites
        .flatMap(({ tree }) => [...tree.standalone.values(), ...tree.branches])
        .map((id) => project.page(id))
        .flatMap((page) => renderedFormats(page.entry, page.site).map((format) => ({ page, format })))
        .filter(({ format }) => !format.isHTML)
        .map((route) => ({ ...route, reach: reachOf(route) })),
    );
    const { value: feeds } = await renderer.run(() => precomputedFeeds(renderer.edition));
    const own = routes
      .sort((a, b) => b.reach - a.reach)
      .slice(0, MOST_WHOLE_SITE_PATHS)
      .map(({ page, format }) => this.#editionKey.basePath + targetOf(page.entry, page.site.config, format).file);
    return [...new Set([...own, ...feeds])];
  }

  async feedLists(context: RequestContext, start: number, count: number): Promise<WatchedList[]> {
    return watchedLists(await this.start(context), start, count);
  }

  /** The catalog, the ledger and the index's head are read side by side, which is one wait. */
  async #searching(context: RequestContext, index: IndexStore): Promise<Searching> {
    const aside = { ...context };
    const [stored, parts] = await Promise.all([
      index.read(),
      readParts(this.#caches, this.#editionKey, aside),
      this.start(aside),
    ]);
    context.rounds++;
    return { renderer: await this.start(context), stored, parts };
  }

  async search(context: RequestContext, index: IndexStore, query: string, language?: string): Promise<SearchAnswer> {
    return search(await this.#searching(context, index), query, language);
  }

  async searchPageAt(context: RequestContext, path: string): Promise<SearchPage | undefined> {
    const inner = this.#within(path);
    const [route] = inner === undefined ? [] : outputsAt((await this.start(context)).edition.project, fileAt(inner));
    if (route?.page.Layout() !== "search" || route.pager !== undefined) return undefined;
    return async (index, query) => searchPage(await this.#searching(context, index), route, query);
  }

  async updateSearch(context: RequestContext, index: IndexStore): Promise<boolean> {
    const parts = await readParts(this.#caches, this.#editionKey, context);
    return updateIndex(index, parts, context.storage, this.#editionKey.view.now);
  }

  async precomputeRelated(context: RequestContext): Promise<boolean> {
    if (!this.#editionKey.manifest.usesRelated) return false;
    const renderer = await this.start(context);
    const { project } = renderer.edition;
    let wrote = false;
    for (const { config } of project.sites) {
      const key = postingsKey(project, config.related);
      if (key === undefined || (await context.storage.precomputed.get(key))) continue;
      const { value: postings } = await renderer.run(() => postingsFor(project, config.related));
      if (postings) await context.storage.precomputed.put(key, encodePostings(postings));
      wrote = true;
    }
    return wrote;
  }

  async ownerOf(context: RequestContext, path: string): Promise<string | undefined> {
    const inner = this.#within(path);
    if (inner === undefined) return undefined;
    const renderer = await this.start(context);
    const { project } = renderer.edition;
    const [route] = [...outputsAt(project, fileAt(inner)), ...outputsAt(project, `${inner}/index.html`)];
    // The feeds and indexes of a list hold the text of other pages.
    if (route && !route.format.isHTML && !route.page.IsPage()) return undefined;
    let page = route?.page ?? bundleFileAt(project, inner)?.publisher ?? null;
    const bundle = page ? undefined : (await storedAsset(renderer, inner.slice(1)))?.bundle;
    if (bundle !== undefined)
      page = project.pageOrNil(project.sites.map(({ tree }) => tree.byPath.get(bundle)).find((id) => id !== undefined));
    const format = page?.formats[0];
    return page && format ? this.#editionKey.basePath + targetOf(page.entry, page.site.config, format).link : undefined;
  }

  async hiddenPages(context: RequestContext): Promise<HiddenPage[]> {
    return hiddenPagesOf((await this.start(context)).edition);
  }
}
