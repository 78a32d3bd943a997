import { hasDates } from "../catalog/dates.ts";
import { type DescribedPage, describePage } from "../catalog/describe.ts";
import {
  contentPathOf,
  DISABLED,
  type Entry,
  Flag,
  isBranchKind,
  type Kind,
  type StandaloneKind,
  type TermUse,
  UNLISTED,
} from "../catalog/entry.ts";
import { branchKind, taxonomyOf } from "../catalog/kinds.ts";
import { firstPart, normalisePath, parentPath } from "../catalog/logical-path.ts";
import type { Outline } from "../catalog/outline.ts";
import { indexSettings } from "../catalog/settings.ts";
import type { SiteConfig } from "../config/types.ts";
import { Time } from "../go/time/time.ts";
import { compareBytes } from "../go/values/compare.ts";
import { Params } from "../go/values/value.ts";
import { LatestDates, sortsByDate } from "./latest-dates.ts";
import { sortByDefault } from "./order.ts";
import { outranks, withoutDisplaced } from "./rivals.ts";
import { mergePlaces, placesByTerm } from "./term-places.ts";
import type { Visibility } from "./visibility/visibility.ts";

/** What all languages add to. A page's id is its position in `entries`. */
export interface Assembly {
  readonly entries: Entry[];
  /** The list page above each page, or a bundled page's bundle. -1 for a home page. */
  readonly parents: number[];
  readonly visibility: Visibility;
}

/** One language's visible pages as a tree, with the list pages that no file provides. */
export interface SiteTree {
  readonly home: number;
  readonly byPath: ReadonlyMap<string, number>;
  /** The pages of kind "page", in the default order. */
  readonly regular: readonly number[];
  readonly branches: readonly number[];
  /** The regular pages directly under each list page, in the default order. */
  readonly children: ReadonlyMap<number, readonly number[]>;
  /** The pages that have each term. Regular ones come first, in the default order. */
  readonly members: ReadonlyMap<number, readonly number[]>;
  /** Each term as front matter spells it. */
  readonly spellings: ReadonlyMap<number, string>;
  /** The pages in each leaf bundle, by the bundle's path. */
  readonly bundled: ReadonlyMap<string, readonly number[]>;
  readonly standalone: ReadonlyMap<StandaloneKind, number>;
  readonly lastmod: Time;
  /** The pages of terms that no file provides, before they have dates. Later trees take them over. */
  readonly describedTerms: WeakMap<TermUse, Entry>;
  /** The params of a page that no file backs: only cascades give it any. */
  describeImplicit(kind: Kind, spelledPath: string): DescribedPage;
}

/** Turns places in `order` into the ids there, without repeats. */
function replaceWithIds(places: number[], order: readonly number[]): void {
  let kept = 0;
  for (let at = 0, last = -1; at < places.length; at++) {
    const place = places[at] as number;
    if (place !== last) places[kept++] = order[place] as number;
    last = place;
  }
  if (kept < places.length) places.length = kept;
}

/** Makes a SiteTree, which holds only ids and so may serve later page trees too. */
export class SiteTreeBuilder {
  readonly byPath = new Map<string, number>();
  readonly regular: number[] = [];
  readonly branches: number[] = [];
  readonly children = new Map<number, number[]>();
  readonly members = new Map<number, number[]>();
  readonly spellings = new Map<number, string>();
  readonly bundled = new Map<string, number[]>();
  readonly standalone = new Map<StandaloneKind, number>();
  readonly describedTerms: WeakMap<TermUse, Entry>;
  lastmod = Time.zero;
  readonly #all: Assembly;
  readonly #firstId: number;
  readonly #site: number;
  readonly #config: SiteConfig;
  readonly #describe: (kind: Kind, spelledPath: string) => DescribedPage;

  /** `earlier` has the same settings and outline. */
  constructor(all: Assembly, site: number, config: SiteConfig, outline: Outline, earlier?: SiteTree) {
    this.describedTerms = earlier?.describedTerms ?? new WeakMap();
    this.#all = all;
    this.#firstId = all.entries.length;
    this.#site = site;
    this.#config = config;
    const settings = indexSettings(config);
    this.#describe = (kind, spelledPath) => {
      const source = { site, kind, spelledPath, file: "", frontMatter: new Params(), flags: 0, more: {} };
      return describePage(source, settings, outline, () => {});
    };
  }

  /** `bundleOf` gives the path of the leaf bundle, in any language, that holds an entry. */
  assemble(entries: readonly Entry[], bundleOf: (entry: Entry) => string | undefined, kinds: StandaloneKind[]): void {
    const sections = new Map<string, Entry>();
    const inBundles: [Entry, string][] = [];
    let lastSection: string | undefined;
    withoutDisplaced(entries, this.#config, this.#all.visibility).forEach((entry) => {
      const bundle = bundleOf(entry);
      if (bundle !== undefined) inBundles.push([entry, bundle]);
      else if (
        this.#admit(entry) &&
        !(lastSection && entry.path.startsWith(lastSection)) &&
        entry.path.includes("/", 1)
      ) {
        const section = firstPart(entry.path);
        if (!sections.has(section)) sections.set(section, entry);
        lastSection = `/${section}/`;
      }
    });
    this.#addMissingLists(sections);
    const all = this.#all.entries;
    for (let id = this.#firstId; id < all.length; id++)
      ((all[id] as Entry).kind === "page" ? this.regular : this.branches).push(id);
    sortByDefault(this.regular, all, this.#config);
    const bundled = inBundles.filter(([entry, bundle]) => this.#admitBundled(entry, bundle));
    this.#linkTerms(bundled.flatMap(([{ terms }]) => terms));
    this.#linkParents();
    this.#rollUpDates();
    for (const [entry, bundle] of bundled) this.#addToBundle(entry, bundle);
    for (const kind of kinds) this.#addStandalone(kind);
  }

  get home(): number {
    return this.byPath.get("/") as number;
  }

  get tree(): SiteTree {
    return { ...this, home: this.home, describeImplicit: this.#describe };
  }

  #at(id: number): Entry {
    return this.#all.entries[id] as Entry;
  }

  #push(entry: Entry, parent = -1): number {
    this.#all.parents.push(parent);
    return this.#all.entries.push(entry) - 1;
  }

  /** False if the entry must leave no trace, not even an empty section. */
  #admit(entry: Entry): boolean {
    const admission = this.#all.visibility.admit(entry);
    if (admission === "shown") this.#place(entry);
    else if (admission === "unlisted") this.#place(entry.with({ flags: entry.flags | UNLISTED, terms: [] }));
    else if (admission === "blank") this.#place(entry.with({ flags: entry.flags | DISABLED }));
    return admission !== "secret";
  }

  #place(entry: Entry): void {
    const rival = this.byPath.get(entry.path);
    if (rival === undefined) this.byPath.set(entry.path, this.#push(entry));
    else if (outranks(entry, this.#at(rival), this.#config)) this.#all.entries[rival] = entry;
  }

  #addMissingLists(sections: Map<string, Entry>): void {
    const settings = indexSettings(this.#config);
    const { taxonomies } = this.#config;
    const { visibility } = this.#all;
    const wanted = ["/", ...taxonomies.map(({ plural }) => `/${plural}`)];
    for (const [section, entry] of sections) {
      const spelled = `/${contentPathOf(entry).split("/", 1)[0]}`;
      if (!taxonomyOf(entry.path, settings))
        wanted.push(normalisePath(spelled) === `/${section}` ? spelled : `/${section}`);
    }
    for (const spelled of wanted) {
      const path = normalisePath(spelled);
      if (this.byPath.has(path)) continue;
      const { entry } = this.#describe(branchKind(path, settings), spelled);
      const title = entry.title || (path === "/" ? this.#config.title : "");
      // A hidden list page still holds the tree together, as a blank that nothing links to.
      const isHidden = visibility.omits(this.#site, path) || visibility.hides(entry);
      this.#place(entry.with({ title, flags: entry.flags | (isHidden ? DISABLED : 0) }));
    }
  }

  /** As in Hugo, the terms of pages inside leaf bundles get pages too, which do not list them. */
  #linkTerms(inBundles: readonly TermUse[]): void {
    if (this.#config.disableKinds.includes("term")) return;
    const { entries } = this.#all;
    const linked = this.regular.concat(this.branches).filter((id) => !((entries[id] as Entry).flags & Flag.noLink));
    const respelt = new Set<number>();
    for (const [use, places] of placesByTerm(entries, linked)) {
      const term = this.#termOf(use);
      if (term === undefined) continue;
      if (use.value !== this.spellings.get(term)) respelt.add(term);
      this.members.set(term, mergePlaces(this.members.get(term), places));
    }
    for (const members of this.members.values()) replaceWithIds(members, linked);
    for (const use of inBundles) this.#termOf(use);
    for (const id of respelt) this.#settleSpelling(id);
  }

  /** Where pages spell a term differently, its `.Data.Term` is the last by path, and its title most often the first. */
  #settleSpelling(id: number): void {
    const term = this.#at(id);
    const uses = (this.members.get(id) ?? [])
      .map((member) => this.#at(member))
      .sort((a, b) => compareBytes(a.path, b.path))
      .flatMap(({ terms }) => terms.filter(({ path }) => path === term.path));
    const [first, last] = [uses[0], uses.at(-1)];
    if (last) this.spellings.set(id, last.value);
    if (first && term.file === "") this.#all.entries[id] = this.#describeTerm(first);
  }

  #describeTerm(use: TermUse): Entry {
    const known = this.describedTerms.get(use);
    if (known) return known;
    const { entry } = this.#describe("term", `/${use.plural}/${use.value}`.replace(/\/{2,}/g, "/").replace(/\/$/, ""));
    this.describedTerms.set(use, entry);
    return entry;
  }

  /** The id of a term's page, which is made on the term's first use. */
  #termOf(use: TermUse): number | undefined {
    let id = this.byPath.get(use.path);
    if (id === undefined && !this.#all.visibility.omits(this.#site, use.path)) {
      const entry = this.#describeTerm(use);
      if (this.#all.visibility.hides(entry)) return undefined;
      id = this.#push(entry);
      this.byPath.set(use.path, id);
      this.branches.push(id);
    }
    if (id !== undefined && !this.members.has(id)) {
      this.members.set(id, []);
      this.spellings.set(id, use.value);
    }
    return id;
  }

  #linkParents(): void {
    const byFolder = new Map<string, number>();
    const listAt = (folder: string): number => {
      let id = byFolder.get(folder) ?? this.byPath.get(folder);
      if (id === undefined || (folder !== "/" && !isBranchKind(this.#at(id).kind))) id = listAt(parentPath(folder));
      byFolder.set(folder, id);
      return id;
    };
    for (const id of this.branches) {
      if (id !== this.home) this.#all.parents[id] = listAt(parentPath(this.#at(id).path));
      this.children.set(id, []);
    }
    const { entries, parents } = this.#all;
    // In the order of ids, a folder's pages come together.
    for (let id = this.#firstId, folder = "", parent = -1; id < entries.length; id++) {
      const { kind, path } = entries[id] as Entry;
      if (kind !== "page") continue;
      if (parent < 0 || !path.startsWith(folder) || path.includes("/", folder.length)) {
        folder = path.slice(0, path.lastIndexOf("/") + 1);
        parent = listAt(parentPath(path));
      }
      parents[id] = parent;
    }
    this.regular.forEach((id) => void this.children.get(parents[id] as number)?.push(id));
  }

  /** A list page without dates takes the latest of those below it. */
  #rollUpDates(): void {
    const { entries } = this.#all;
    const isInDateOrder = new Uint8Array(entries.length);
    for (let id = this.#firstId; id < entries.length; id++)
      isInDateOrder[id] = Number(sortsByDate(entries[id] as Entry));
    const latest = new Map(this.branches.map((id) => [id, new LatestDates(this.#all.visibility.at)]));
    const deepestFirst = this.branches.toSorted((a, b) => this.#at(b).path.length - this.#at(a).path.length);
    const taxonomies = this.branches.filter((id) => this.#at(id).kind === "taxonomy");
    const isTermList = (id: number) => this.#at(id).kind === "term" || this.#at(id).kind === "taxonomy";
    for (const id of [...deepestFirst.filter((id) => !isTermList(id)), ...deepestFirst.filter(isTermList)]) {
      const dates = latest.get(id) as LatestDates;
      dates.addAll(entries, isInDateOrder, this.children.get(id));
      // Of a taxonomy, only its own dates reach the home page.
      if (id === this.home) dates.addAll(entries, isInDateOrder, taxonomies);
      dates.addAll(entries, isInDateOrder, this.members.get(id));
      const entry = this.#at(id);
      if (!hasDates(entry))
        this.#all.entries[id] = entry.with({
          date: dates.date,
          publishDate: dates.publishDate,
          lastmod: dates.lastmod,
        });
      dates.add(entry);
      latest.get(this.#all.parents[id] as number)?.add(dates);
      if (id === this.home) this.lastmod = dates.lastmod;
    }
  }

  #admitBundled(entry: Entry, bundle: string): boolean {
    const owner = this.byPath.get(bundle);
    return this.#all.visibility.admitBundled(entry, bundle, owner === undefined ? undefined : this.#at(owner));
  }

  #addToBundle(entry: Entry, bundle: string): void {
    const owner = this.byPath.get(bundle);
    const flags = entry.flags | Flag.bundled | UNLISTED | Flag.noRender | Flag.noLink;
    const id = this.#push(entry.with({ kind: "page", flags }), owner ?? this.home);
    this.bundled.set(bundle, [...(this.bundled.get(bundle) ?? []), id]);
  }

  #addStandalone(kind: StandaloneKind): void {
    const { entry } = this.#describe(kind, kind === "404" ? "/404" : `/_${kind.replace("txt", "")}`);
    if (!this.#all.visibility.showsStandalone(entry)) return;
    this.standalone.set(
      kind,
      this.#push(entry.with({ flags: UNLISTED | (entry.flags & Flag.noRender), terms: [] }), this.home),
    );
  }
}
