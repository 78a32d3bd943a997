import type { Details } from "../catalog/describe.ts";
import type { Entry } from "../catalog/entry.ts";
import { decodeDetails, detailsNeed } from "../catalog/shard.ts";
import type { ProjectConfig } from "../config/types.ts";
import type { GoObject } from "../go/values/value.ts";
import { SiteError } from "../support/error.ts";
import { Lru } from "../support/lru.ts";
import type { Ids, PageTree } from "../tree/page-tree.ts";
import type { SiteTree } from "../tree/site-tree.ts";
import { Pages } from "./lists/pages.ts";
import { nilPage } from "./page/nil-page.ts";
import { Page } from "./page/page.ts";
import type { Rendering } from "./rendering.ts";
import { Site } from "./site/site.ts";

/** Enough for the pages of a long list, but not for a whole large site. */
const MOST_DECODED_DETAILS = 1000;

/** One edition as templates see it: a Site for each of its sites, and a Page for each entry, made on demand. */
export class Project {
  readonly config: ProjectConfig;
  readonly pageTree: PageTree;
  readonly sites: readonly Site[];
  /** Where the scheduled job keeps its results for this edition, if it keeps any. */
  readonly resultPrefix: string | undefined;
  /** Some template has read front matter that the rows lack, so the next page probably will. */
  readsDetails = false;
  /** False while content adapters run, since they are among what makes the pages. */
  hasPages = true;
  readonly #pages: (Page | undefined)[];
  readonly #details = new Lru<Details>(MOST_DECODED_DETAILS);
  #rendering: Rendering | undefined;
  #nilPage: GoObject | undefined;

  constructor(config: ProjectConfig, pageTree: PageTree, resultPrefix: string | undefined) {
    this.config = config;
    this.pageTree = pageTree;
    this.resultPrefix = resultPrefix;
    this.sites = config.sites.map((site, number) => new Site(this, site, pageTree.trees[number] as SiteTree));
    this.#pages = new Array(pageTree.entries.length);
  }

  get rendering(): Rendering {
    if (!this.#rendering) throw new Error("a page was used outside a pass");
    return this.#rendering;
  }

  /** A pass is synchronous, so no other request can see the rendering that it sets. */
  during<T>(rendering: Rendering, pass: () => T): T {
    const outer = this.#rendering;
    this.#rendering = rendering;
    try {
      return pass();
    } finally {
      this.#rendering = outer;
    }
  }

  get defaultSite(): Site {
    return this.sites.find((site) => site.config === this.config.defaultSite) ?? (this.sites[0] as Site);
  }

  /** One for each language. Where Hugo knew only languages, it now takes the first version and role of each. */
  get languageSites(): readonly Site[] {
    return (this.sites[0] as Site).along("languages");
  }

  get nilPage(): GoObject {
    this.#nilPage ??= nilPage(this);
    return this.#nilPage;
  }

  requirePages(): void {
    if (!this.hasPages)
      throw new SiteError("a site has no pages until its content adapters have run; use hugo.Data or resources.Get");
  }

  siteOf(entry: Entry): Site {
    return this.sites[entry.site] as Site;
  }

  page(id: number): Page {
    this.#pages[id] ??= this.newPage(id);
    return this.#pages[id];
  }

  /** As `page`, for work that goes through every page and keeps none. */
  peekPage(id: number): Page {
    return this.#pages[id] ?? this.newPage(id);
  }

  /** A Page that the project does not keep, and so may be altered. */
  newPage(id: number): Page {
    return new Page(this.siteOf(this.pageTree.entry(id)), id);
  }

  pageOrNil(id: number | undefined): Page | null {
    return id === undefined || id < 0 ? null : this.page(id);
  }

  /** A list that later renders will ask for again, under the same key. */
  list(key: string, make: () => Ids): Pages {
    this.requirePages();
    return new Pages(this, this.pageTree.list(key, this.rendering.needs, make), key);
  }

  /** Undefined while they are being read. */
  details(id: number): Details | undefined {
    let details = this.#details.get(String(id));
    if (details) return details;
    const entry = this.pageTree.entry(id);
    if (entry.details) {
      this.readsDetails ||= entry.kind === "page";
      const line = this.rendering.needs.want(detailsNeed(entry.details))?.[entry.row];
      if (line === undefined) return undefined;
      details = decodeDetails(line);
    } else details = this.siteOf(entry).tree.describeImplicit(entry.kind, entry.path);
    this.#details.set(String(id), details);
    return details;
  }
}
