import { suffixOf, targetOf } from "../catalog/targets.ts";
import { mediaTypeOfFile } from "../config/media-types.ts";
import { escapePath } from "../config/urls.ts";
import { precomputedFeeds, watchedLists } from "../feeds/outputs.ts";
import type { WatchedList } from "../feeds/websub.ts";
import { encodePostings, postingsFor, postingsKey } from "../objects/related/postings.ts";
import type { Workshop } from "../render/engine-caches.ts";
import { hiddenPagesOf } from "../render/hidden-pages.ts";
import { Occasion } from "../render/loaded-edition.ts";
import { Job } from "../render/renderer.ts";
import { runPasses } from "../render/request-context.ts";
import { bundleFileAt, outputsAt, renderedFormats } from "../render/routes.ts";
import { reachOf } from "../render/samples.ts";
import { staticFileAt } from "../render/static-files.ts";
import type { HiddenPage, Output, View, Visit } from "../render/types.ts";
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
  readonly #workshop: Workshop;
  readonly #occasion: Occasion;

  constructor(workshop: Workshop, release: Release, view: View) {
    this.#workshop = workshop;
    this.#occasion = new Occasion(workshop, release, view);
    const { baseURL, deckle } = this.#occasion.settings.config.defaultSite;
    this.key = this.#occasion.key;
    this.endsAt = this.#occasion.endsAt;
    this.baseUrl = baseURL;
    this.isPrivate = deckle.private;
    this.hub = deckle.hub || undefined;
  }

  start(visit: Visit): Promise<Job> {
    return Job.start(this.#workshop, this.#occasion, visit);
  }

  /** The path from the base URL, unless it is outside it. */
  #within(path: string): string | undefined {
    const { basePath } = this.#occasion;
    return path.startsWith(`${basePath}/`) && !/\/\.\.?(\/|$)/.test(path) ? path.slice(basePath.length) : undefined;
  }

  async respond(visit: Visit, path: string): Promise<Output> {
    const { basePath } = this.#occasion;
    if (path === basePath) return { kind: "redirect", location: escapePath(`${basePath}/`) };
    const inner = this.#within(path);
    if (inner === undefined) return notFound(await this.start(visit), "/");
    return (await this.#plainFile(visit, inner)) ?? respond(await this.start(visit), inner);
  }

  /** A static file that no page's output could be, found without loading the catalog. */
  async #plainFile(visit: Visit, file: string): Promise<Output | undefined> {
    const occasion = this.#occasion;
    const config = occasion.settings.config.defaultSite;
    const mayBeRendered = [...config.outputFormats.values()].some((format) => file.endsWith(suffixOf(format)));
    if (file.endsWith("/") || mayBeRendered || occasion.manifest.assets.some(({ path }) => `/${path}` === file))
      return undefined;
    const entry = await runPasses(this.#workshop, visit, (needs) =>
      staticFileAt(occasion, occasion.files(needs), file),
    );
    // Only the catalog can tell whether a file that is content too is a private page's.
    if (!entry || occasion.settings.mounts.locate(entry.path).some(({ component }) => component === "content"))
      return undefined;
    return { kind: "file", file: entry, mediaType: mediaTypeOfFile(config, file).type };
  }

  async *walk(visit: Visit, options: WalkOptions = {}): AsyncIterable<Walked> {
    yield* walk(await this.start(visit), options);
  }

  async wholeSitePaths(visit: Visit): Promise<string[]> {
    const job = await this.start(visit);
    const { project } = job.stage;
    const { value: routes } = await job.run(() =>
      project.sites
        .flatMap(({ tree }) => [...tree.standalone.values(), ...tree.branches])
        .map((id) => project.page(id))
        .flatMap((page) => renderedFormats(page.entry, page.site).map((format) => ({ page, format })))
        .filter(({ format }) => !format.isHTML)
        .map((route) => ({ ...route, reach: reachOf(route) })),
    );
    const { value: feeds } = await job.run(() => precomputedFeeds(job.stage));
    const own = routes
      .sort((a, b) => b.reach - a.reach)
      .slice(0, MOST_WHOLE_SITE_PATHS)
      .map(({ page, format }) => this.#occasion.basePath + targetOf(page.entry, page.site.config, format).file);
    return [...new Set([...own, ...feeds])];
  }

  async feedLists(visit: Visit, start: number, count: number): Promise<WatchedList[]> {
    return watchedLists(await this.start(visit), start, count);
  }

  /** The catalog, the ledger and the index's head are read side by side, which is one wait. */
  async #searching(visit: Visit, index: IndexStore): Promise<Searching> {
    const aside = { ...visit };
    const [stored, parts] = await Promise.all([
      index.read(),
      readParts(this.#workshop, this.#occasion, aside),
      this.start(aside),
    ]);
    visit.rounds++;
    return { job: await this.start(visit), stored, parts };
  }

  async search(visit: Visit, index: IndexStore, query: string, language?: string): Promise<SearchAnswer> {
    return search(await this.#searching(visit, index), query, language);
  }

  async searchPageAt(visit: Visit, path: string): Promise<SearchPage | undefined> {
    const inner = this.#within(path);
    const [route] = inner === undefined ? [] : outputsAt((await this.start(visit)).stage.project, fileAt(inner));
    if (route?.page.Layout() !== "search" || route.pager !== undefined) return undefined;
    return async (index, query) => searchPage(await this.#searching(visit, index), route, query);
  }

  async updateSearch(visit: Visit, index: IndexStore): Promise<boolean> {
    const parts = await readParts(this.#workshop, this.#occasion, visit);
    return updateIndex(index, parts, visit.storage, this.#occasion.view.now);
  }

  async precomputeRelated(visit: Visit): Promise<boolean> {
    if (!this.#occasion.manifest.usesRelated) return false;
    const job = await this.start(visit);
    const { project } = job.stage;
    let wrote = false;
    for (const { config } of project.sites) {
      const key = postingsKey(project, config.related);
      if (key === undefined || (await visit.storage.precomputed.get(key))) continue;
      const { value: postings } = await job.run(() => postingsFor(project, config.related));
      if (postings) await visit.storage.precomputed.put(key, encodePostings(postings));
      wrote = true;
    }
    return wrote;
  }

  async ownerOf(visit: Visit, path: string): Promise<string | undefined> {
    const inner = this.#within(path);
    if (inner === undefined) return undefined;
    const job = await this.start(visit);
    const { project } = job.stage;
    const [route] = [...outputsAt(project, fileAt(inner)), ...outputsAt(project, `${inner}/index.html`)];
    // The feeds and indexes of a list hold the text of other pages.
    if (route && !route.format.isHTML && !route.page.IsPage()) return undefined;
    let page = route?.page ?? bundleFileAt(project, inner)?.publisher ?? null;
    const bundle = page ? undefined : (await storedAsset(job, inner.slice(1)))?.bundle;
    if (bundle !== undefined)
      page = project.pageOrNil(project.sites.map(({ tree }) => tree.byPath.get(bundle)).find((id) => id !== undefined));
    const format = page?.formats[0];
    return page && format ? this.#occasion.basePath + targetOf(page.entry, page.site.config, format).link : undefined;
  }

  async hiddenPages(visit: Visit): Promise<HiddenPage[]> {
    return hiddenPagesOf((await this.start(visit)).stage);
  }
}
