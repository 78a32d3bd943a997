import { type Entry, Flag, type ResourceEntry } from "../../catalog/entry.ts";
import type { SiteConfig } from "../../config/types.ts";
import { type HiddenReason, hiddenReason, type VisibilityRules } from "./rules.ts";
import { asSourceCopy, stemOf } from "./source-copies.ts";

export interface HiddenEntry {
  readonly entry: Entry;
  readonly reason: HiddenReason;
}

/** How a page that has a file enters the tree. */
export type Admission =
  | "shown"
  /** Served to the holder of a shared link, but in no list. */
  | "unlisted"
  /** A list page with no output, which stays to hold the pages below it. */
  | "blank"
  /** Left out. As in Hugo, its section is still made. */
  | "omitted"
  /** Left out with no trace, not even an empty section. */
  | "secret";

/** What the policy needs to know of the finished tree. */
export interface Placements {
  /** Whether a site's tree has a node at a logical path, be it only a blank. */
  has(site: number, path: string): boolean;
  resourcesAt(path: string): readonly ResourceEntry[];
  /** Every file of the content that is not a page. */
  resources(): Iterable<ResourceEntry>;
  /** Every page that has a file, hidden or not. */
  pages(): Iterable<Entry>;
}

/**
 * Who may see what, for one reader at one time. The tree asks it about each page while it is assembled, and
 * everything else asks it afterwards: no caller works out visibility from flags or dates.
 */
export class Visibility {
  readonly #sites: readonly SiteConfig[];
  readonly #rules: VisibilityRules;
  readonly #placements: Placements;
  readonly #hidden: HiddenEntry[] = [];
  /** For each site, why the page at a path is left out. "disabled" is for a kind that the site turns off. */
  readonly #absent: Map<string, HiddenReason | "disabled">[];
  /** The files of bundled pages that are private, or in a private bundle. */
  readonly #withheld: string[] = [];
  #hiddenPlaces: ReadonlySet<string> | undefined;
  #hiddenFiles: ReadonlySet<string> | undefined;
  #hiddenCopies: ReadonlySet<string> | undefined;

  constructor(sites: readonly SiteConfig[], rules: VisibilityRules, placements: Placements) {
    this.#sites = sites;
    this.#rules = rules;
    this.#placements = placements;
    this.#absent = sites.map(() => new Map());
  }

  /** The time for which it decides, in milliseconds. */
  get at(): number {
    return this.#rules.at;
  }

  hides(entry: Entry): boolean {
    return this.#reasonFor(entry) !== undefined;
  }

  /** Decides how a page enters the tree, and records it if it is left out. */
  admit(entry: Entry): Admission {
    const reason = this.#reasonFor(entry);
    if (reason && this.#rules.isShared?.(entry)) return "unlisted";
    if (reason) this.#hidden.push({ entry, reason });
    else if (!this.#configOf(entry).disableKinds.includes(entry.kind)) return "shown";
    if (reason !== "private" && entry.kind !== "page" && entry.kind !== "term") return "blank";
    this.#absent[entry.site]?.set(entry.path, reason ?? "disabled");
    return reason === "private" ? "secret" : "omitted";
  }

  /** In place of `admit`, takes the decisions made for a tree whose pages had the same flags and dates. */
  takeOver(earlier: Visibility, revise: (entry: Entry) => Entry): void {
    for (const { entry, reason } of earlier.#hidden) this.#hidden.push({ entry: revise(entry), reason });
    for (const file of earlier.#withheld) this.#withheld.push(file);
    this.#absent.splice(0, Infinity, ...earlier.#absent);
  }

  /** As `admit`, for a page inside the leaf bundle at `bundle`. `owner` is the bundle's page, if the tree has it. */
  admitBundled(entry: Entry, bundle: string, owner: Entry | undefined): boolean {
    // Whoever may see a private bundle may see the private pages in it.
    const rules = owner && owner.flags & Flag.private ? { ...this.#rules, showsPrivate: true } : this.#rules;
    const reason = (owner ? undefined : this.#absent[entry.site]?.get(bundle)) ?? this.#reasonFor(entry, rules);
    if (reason === "private") this.#withheld.push(entry.file);
    return reason === undefined;
  }

  /** For the 404 page, the sitemap and robots.txt, which a cascade that makes every page private must not remove. */
  showsStandalone(entry: Entry): boolean {
    const reason = this.#reasonFor(entry);
    return reason === undefined || reason === "private";
  }

  /** Whether a site has a file for the page at a path, but leaves the page out. */
  omits(site: number, path: string): boolean {
    return this.#absent[site]?.has(path) ?? false;
  }

  showsPageAt(site: number, path: string): boolean {
    this.#hiddenPlaces ??= new Set(this.#hidden.map(({ entry }) => `${entry.site} ${entry.path}`));
    return this.#placements.has(site, path) && !this.#hiddenPlaces.has(`${site} ${path}`);
  }

  /** Whether a node of the tree has its bundle's files. The blank that stands for a private list page has none. */
  showsResourcesOf({ site, path }: Pick<Entry, "site" | "path">): boolean {
    return this.#absent[site]?.get(path) !== "private";
  }

  /** False for a copy of a page's source, such as `p.md.bak`, if that page is hidden or gone. */
  showsResource({ file }: ResourceEntry): boolean {
    return !this.#copies.has(file);
  }

  /** Whether a generated asset may be served. One made from a bundle's file goes with the bundle's page. */
  showsAsset({ bundle: path }: { readonly bundle?: string }): boolean {
    if (path === undefined) return true;
    return this.#sites.some((_, site) => this.#placements.has(site, path) && this.showsResourcesOf({ site, path }));
  }

  /** The pages that this reader does not see, to tell the owner of. */
  get hiddenPages(): readonly HiddenEntry[] {
    return this.#hidden;
  }

  /** The source files that no template and no mount may reach: those of private pages, their bundles, and copies. */
  get hiddenFiles(): ReadonlySet<string> {
    this.#hiddenFiles ??= this.#findHiddenFiles();
    return this.#hiddenFiles;
  }

  #findHiddenFiles(): Set<string> {
    const files = new Set([...this.#withheld, ...this.#copies]);
    for (const { entry, reason } of this.#hidden) {
      if (reason !== "private") continue;
      const { path } = entry;
      if (!(entry.flags & Flag.adapted)) files.add(entry.file);
      // A translation that is shown shares the bundle's files.
      if (this.#sites.some((_, site) => this.#placements.has(site, path) && !this.omits(site, path))) continue;
      for (const resource of this.#placements.resourcesAt(path)) files.add(resource.file);
    }
    return files;
  }

  get #copies(): ReadonlySet<string> {
    this.#hiddenCopies ??= this.#findHiddenCopies();
    return this.#hiddenCopies;
  }

  #findHiddenCopies(): Set<string> {
    const copies = [...this.#placements.resources()].flatMap(({ file, adapted }) => {
      const copy = adapted ? undefined : asSourceCopy(file);
      return copy ? { file, ...copy } : [];
    });
    const stems = new Set(copies.map(({ stem }) => stem));
    const isPageHidden = new Map<string, boolean>();
    for (const page of stems.size > 0 ? this.#placements.pages() : []) {
      const stem = stemOf(page.file);
      // A headless page's source is not served either.
      if (stems.has(stem))
        isPageHidden.set(stem, isPageHidden.get(stem) || this.hides(page) || (page.flags & Flag.noRender) !== 0);
    }
    return new Set(copies.filter(({ stem, isBackup }) => isPageHidden.get(stem) ?? isBackup).map(({ file }) => file));
  }

  #configOf({ site }: Entry): SiteConfig {
    return this.#sites[site] as SiteConfig;
  }

  #reasonFor(entry: Entry, rules = this.#rules): HiddenReason | undefined {
    return hiddenReason(entry, this.#configOf(entry), rules);
  }
}
