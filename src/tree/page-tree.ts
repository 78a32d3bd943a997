import { type Entry, Flag, type ResourceEntry, type StandaloneKind } from "../catalog/entry.ts";
import { parentPath } from "../catalog/logical-path.ts";
import type { Outline } from "../catalog/outline.ts";
import type { Rows } from "../catalog/shard.ts";
import type { ProjectConfig, SiteConfig } from "../config/types.ts";
import type { Needs } from "../passes/needs.ts";
import { Lru } from "../support/lru.ts";
import { getOrMake } from "../support/memo.ts";
import { defaultOrder } from "./order.ts";
import { isStillSorted, type Revise, revisionBetween } from "./revision.ts";
import { type Assembly, type SiteTree, SiteTreeBuilder } from "./site-tree.ts";
import type { VisibilityRules } from "./visibility/rules.ts";
import { type Placements, Visibility } from "./visibility/visibility.ts";

/** Ids of pages, in some order. */
export type Ids = readonly number[];

/** Room for six lists of every page of the largest site, at four bytes an id. */
const MOST_REMEMBERED_IDS = 660_000;

/**
 * The pages of one edition, for one audience, in all languages. It is made from the catalog's rows alone,
 * so releases that differ only in the text of their pages share it, along with all that it remembers.
 */
export class PageTree implements Assembly {
  readonly key: string;
  readonly entries: Entry[];
  readonly parents: number[];
  readonly visibility: Visibility;
  readonly trees: readonly SiteTree[];
  readonly #shards: readonly Rows[];
  readonly #lists = new Lru<Ids>(MOST_REMEMBERED_IDS);
  readonly #indexes = new Map<string, unknown>();
  readonly #lasting = new Map<string, unknown>();
  readonly #inherited: { indexes: Map<string, unknown>; changed: ReadonlySet<number> } | undefined;

  /** `earlier` has the same settings, outline and rules. If it has the same shape too, that is not worked out again. */
  constructor(
    key: string,
    shards: readonly Rows[],
    config: ProjectConfig,
    outline: Outline,
    rules: VisibilityRules,
    earlier?: PageTree,
  ) {
    this.key = key;
    this.#shards = shards;
    this.visibility = new Visibility(config.sites, rules, this.#placements());
    const revise = earlier && revisionBetween(earlier.#shards, shards);
    const revised = earlier && revise && earlier.#revised(revise, config);
    if (revised) {
      [this.entries, this.parents, this.trees] = [revised.entries, earlier.parents, earlier.trees];
      this.visibility.takeOver(earlier.visibility, revise);
      this.#inherited = { indexes: new Map(earlier.#lasting), changed: revised.changed };
      return;
    }
    [this.entries, this.parents] = [[], []];
    const bySite = config.sites.map((): Entry[] => []);
    const leaves = new Set<string>();
    for (const { entries } of shards) {
      for (const entry of entries) {
        bySite[entry.site]?.push(entry);
        if (entry.flags & Flag.leaf) leaves.add(entry.path);
      }
    }
    const bundleOf = bundleFinder(leaves);
    this.trees = config.sites.map((site, number) => {
      const builder = new SiteTreeBuilder(this, number, site, outline, earlier?.trees[number]);
      builder.assemble(bySite[number] ?? [], bundleOf, standaloneKinds(site, number));
      return builder.tree;
    });
  }

  /** Made outside the constructor, where a closure would keep `earlier` alive, and through it every tree before. */
  #placements(): Placements {
    return {
      has: (site, path) => this.trees[site]?.byPath.has(path) ?? false,
      resourcesAt: (path) => this.resourcesAt(path),
      resources: () => this.#shards.flatMap((rows) => rows.resources),
      pages: () => this.sourceEntries(),
    };
  }

  /** Undefined if a new title moves a page in the default order. */
  #revised(revise: Revise, config: ProjectConfig) {
    const changed = new Set<number>();
    const entries = this.entries.map((entry, id) => {
      const now = revise(entry);
      if (now !== entry) changed.add(id);
      return now;
    });
    const isInOrder = config.sites.every((site, number) => {
      const order = defaultOrder(site);
      const { regular } = this.trees[number] as SiteTree;
      return isStillSorted(regular, changed, (a, b) => order(entries[a] as Entry, entries[b] as Entry));
    });
    return isInOrder ? { entries, changed } : undefined;
  }

  /** Every page that has a file, hidden or not. */
  *sourceEntries(): Iterable<Entry> {
    for (const { entries } of this.#shards) yield* entries;
  }

  entry(id: number): Entry {
    return this.entries[id] as Entry;
  }

  /** A list that is worth keeping for later renders. One made while something was missing is not kept. */
  list(key: string, needs: Needs, make: () => Ids): Ids {
    const kept = this.#lists.get(key);
    if (kept) return kept;
    const { value: ids, isComplete } = needs.attempt(make);
    if (isComplete) this.#lists.set(key, ids, ids.length + key.length + 32);
    return ids;
  }

  /** One of a few look-up tables that are built on first use. `make` must throw if it lacks anything. */
  index<T>(name: string, make: () => T): T {
    return getOrMake(this.#indexes, name, make) as T;
  }

  /** As `index`, for a costly one. `make` is given the earlier tree's, if it had this shape, with the pages that differ. */
  lastingIndex<T>(name: string, make: (earlier?: { index: T; changed: ReadonlySet<number> }) => T): T {
    return getOrMake(this.#lasting, name, () => {
      const index = this.#inherited?.indexes.get(name) as T | undefined;
      const made = make(
        this.#inherited && index !== undefined ? { index, changed: this.#inherited.changed } : undefined,
      );
      this.#inherited?.indexes.delete(name);
      return made;
    }) as T;
  }

  /** Whether it, or the earlier tree of the same shape, has made this one. */
  hasLastingIndex(name: string): boolean {
    return this.#lasting.has(name) || (this.#inherited?.indexes.has(name) ?? false);
  }

  /** The files that belong to the page at a path, in all languages. A hidden page keeps its own. */
  resourcesAt(path: string): readonly ResourceEntry[] {
    const byOwner = this.index("resources", () => {
      const isPage = (at: string) =>
        at === "/" || this.trees.some((tree, site) => tree.byPath.has(at) || this.visibility.omits(site, at));
      return Map.groupBy(
        this.#shards.flatMap((rows) => rows.resources).filter((resource) => this.visibility.showsResource(resource)),
        (resource) => {
          let owner = parentPath(resource.path);
          while (!isPage(owner)) owner = parentPath(owner);
          return owner;
        },
      );
    });
    return byOwner.get(path) ?? [];
  }
}

/** Finds the outermost leaf bundle above an entry. */
function bundleFinder(leaves: ReadonlySet<string>): (entry: Entry) => string | undefined {
  const byFolder = new Map<string, string | undefined>();
  const holding = (folder: string): string | undefined => {
    if (!byFolder.has(folder)) {
      const outer = folder === "/" ? undefined : holding(parentPath(folder));
      byFolder.set(folder, outer ?? (leaves.has(folder) ? folder : undefined));
    }
    return byFolder.get(folder);
  };
  return ({ path, flags }) =>
    leaves.size === 0 || path === "/" || flags & Flag.adapted ? undefined : holding(parentPath(path));
}

function standaloneKinds(config: SiteConfig, site: number): StandaloneKind[] {
  const isFirst = site === 0 || config.isMultihost;
  const hasIndex =
    site === 0 && !config.isMultihost && (config.isMultilingual || config.defaultContentLanguageInSubdir);
  const wanted: [StandaloneKind, boolean][] = [
    ["404", true],
    ["robotstxt", isFirst && config.enableRobotsTXT],
    ["sitemap", true],
    ["sitemapindex", hasIndex && !config.disableKinds.includes("sitemap")],
  ];
  return wanted.filter(([kind, isWanted]) => isWanted && !config.disableKinds.includes(kind)).map(([kind]) => kind);
}
