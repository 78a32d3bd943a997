import { suffixOf, targetOf } from "../catalog/targets.ts";
import { mediaTypeOfFile } from "../config/media-types.ts";
import { watchedLists } from "../feeds/outputs.ts";
import type { WatchedList } from "../feeds/websub.ts";
import type { EngineCaches } from "../render/engine-caches.ts";
import { hiddenPagesOf } from "../render/hidden-pages.ts";
import { NO_INPUTS } from "../render/inputs.ts";
import { EditionKey, isLoaded } from "../render/loaded-edition.ts";
import { Renderer } from "../render/renderer.ts";
import { runPasses } from "../render/request-context.ts";
import { bundleFileAt, outputsAt } from "../render/routes.ts";
import { staticFileAt } from "../render/static-files.ts";
import type { Answered, HiddenPage, Output, RequestContext, View } from "../render/types.ts";
import { redirectToFolder } from "../routing/redirects.ts";
import { fileAt, isForHost, notFound, respond, storedAsset } from "../routing/resolve.ts";
import type { Ruled } from "../routing/rules/index.ts";
import type { Asked } from "../routing/rules/pattern.ts";
import type { Walked, WalkOptions } from "../routing/walk.ts";
import type { SearchAnswer, Searching } from "../search/answer.ts";
import type { IndexStore } from "../search/head.ts";
import type { Release } from "../storage/types.ts";
import type { Edition, SearchPage } from "./types.ts";

const loadSearch = () => import("../search/index.ts");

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

  get basePath(): string {
    return this.#editionKey.basePath;
  }

  get isLoaded(): boolean {
    return isLoaded(this.#caches, this.#editionKey);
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
    if (path === basePath) return { ...redirectToFolder(path), inputs: NO_INPUTS };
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
    if (
      file.endsWith("/") ||
      isForHost(file) ||
      mayBeRendered ||
      editionKey.manifest.assets.some(({ path }) => `/${path}` === file)
    )
      return undefined;
    const entry = await runPasses(this.#caches, context, (needs) =>
      staticFileAt(editionKey, editionKey.files(needs), file),
    );
    // Only the catalog can tell whether a file that is content too is a private page's.
    if (!entry || editionKey.settings.mounts.locate(entry.path).some(({ component }) => component === "content"))
      return undefined;
    return { kind: "file", file: entry, mediaType: mediaTypeOfFile(config, file).type };
  }

  async ruleFor(context: RequestContext, asked: Asked, isMissing: boolean): Promise<Ruled | undefined> {
    const { ruleFor } = await import("../routing/rules/index.ts");
    return ruleFor(await this.start(context), asked, isMissing);
  }

  async *walk(context: RequestContext, options: WalkOptions = {}): AsyncIterable<Walked> {
    const { walk } = await import("../routing/walk.ts");
    yield* walk(await this.start(context), options);
  }

  async feedLists(context: RequestContext, start: number, count: number): Promise<WatchedList[]> {
    return watchedLists(await this.start(context), start, count);
  }

  /** The catalog, the build cache and the index's head are read side by side, which is one wait. */
  async #searching(context: RequestContext, index: IndexStore): Promise<Searching> {
    const { readParts } = await loadSearch();
    const aside = { ...context };
    const [stored, parts] = await Promise.all([
      index.read(),
      readParts(this.#caches, this.#editionKey, aside),
      this.start(aside),
    ]);
    context.rounds++;
    return { renderer: await this.start(context), stored, parts };
  }

  async search(
    context: RequestContext,
    index: IndexStore,
    query: string,
    language?: string,
    page = 1,
  ): Promise<SearchAnswer> {
    const { search } = await loadSearch();
    return search(await this.#searching(context, index), { query, page }, language);
  }

  async searchPageAt(context: RequestContext, path: string): Promise<SearchPage | undefined> {
    const inner = this.#within(path);
    const [route] = inner === undefined ? [] : outputsAt((await this.start(context)).edition.project, fileAt(inner));
    if (route?.page.Layout() !== "search" || route.pager !== undefined) return undefined;
    const { searchPage } = await loadSearch();
    return async (index, query, page) => searchPage(await this.#searching(context, index), route, { query, page });
  }

  async updateSearch(context: RequestContext, index: IndexStore): Promise<boolean> {
    const { readParts, updateIndex } = await loadSearch();
    const parts = await readParts(this.#caches, this.#editionKey, context);
    return updateIndex(index, parts, context.storage, this.#editionKey.view.now);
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
