import { type Dates, type Entry, linkTitleOf } from "../../catalog/entry.ts";
import { numberOf, toInt, toText, tryText } from "../../go/values/cast.ts";
import { compareText, compareWeights } from "../../go/values/compare.ts";
import { lookupPath, splitPath } from "../../go/values/member.ts";
import { GoList, type GoObject, isList, type Value } from "../../go/values/value.ts";
import { SiteError } from "../../support/error.ts";
import { getOrMake } from "../../support/memo.ts";
import { type EntryOrder, textOrder } from "../../tree/order.ts";
import type { Ids } from "../../tree/page-tree.ts";
import { isPage } from "../page/facts.ts";
import type { Page } from "../page/page.ts";
import type { Project } from "../project.ts";
import { relatedPages } from "../related/search.ts";
import { groupByDate, groupByMember, groupByParam, groupByParamDate, PageGroup, type PageGroups } from "./groups.ts";

/** Members that the catalog alone answers, so that a `where` on them can be remembered with it. */
const CATALOG_MEMBERS = new Set(
  "Date Description Draft ExpiryDate File IsHome IsNode IsPage IsSection Kind Lang Lastmod Layout LinkTitle Params Path PublishDate Section Title Type Weight".split(
    " ",
  ),
);

/** Shorter lists are quicker to make again than to look up. */
const WORTH_REMEMBERING = 24;

/** A list of pages, held as ids. What is derived from a list with a key is remembered between renders. */
export class Pages extends GoList<Page> {
  readonly project: Project;
  readonly ids: Ids;
  readonly key: string | undefined;
  /** Its order comes from front matter, as a term's pages and a page's terms do, and `ByWeight` keeps it. */
  isWeighted = false;
  readonly #wrap: ((page: Page) => Page) | undefined;

  /** `wrap` gives the pages of a related list their filtered headings. */
  constructor(project: Project, ids: Ids, key?: string, wrap?: (page: Page) => Page) {
    super();
    this.project = project;
    this.ids = ids;
    this.key = key;
    this.#wrap = wrap;
  }

  /** Another list of the same project's pages, which shares nothing else with this one. */
  other(ids: Ids, wrap?: (page: Page) => Page): Pages {
    return new Pages(this.project, ids, undefined, wrap);
  }

  get typeName(): string {
    return "page.Pages";
  }

  /** Its items are the project's own pages, so that its ids say all there is to it. */
  get isPlain(): boolean {
    return this.#wrap === undefined;
  }

  get length(): number {
    return this.ids.length;
  }

  at(index: number): Page | undefined {
    const id = this.ids[index];
    if (id === undefined) return undefined;
    return this.#wrap ? this.#wrap(this.project.page(id)) : this.project.page(id);
  }

  pick(positions: ArrayLike<number>): Pages {
    return this.with(Array.from(positions, (position) => this.ids[position] as number));
  }

  override slice(start: number, end: number): Pages {
    return start === 0 && end >= this.length ? this : this.with(this.ids.slice(start, end));
  }

  with(ids: Ids): Pages {
    return new Pages(this.project, ids, undefined, this.#wrap);
  }

  derive(name: string | undefined, make: () => Ids): Pages {
    const isKept = this.key !== undefined && name !== undefined && this.length >= WORTH_REMEMBERING;
    return isKept ? this.project.list(`${this.key}|${name}`, make) : this.with(make());
  }

  override filterBy(key: string, test: (value: Value) => boolean, testId: string | undefined): Pages | undefined {
    const path = splitPath(key);
    if (!CATALOG_MEMBERS.has(path[0] as string)) return undefined;
    const param = path[0] === "Params" && path.length === 2 ? path[1] : undefined;
    const read = (page: Page) => (param === undefined ? lookupPath(page, path) : page.ownParam(param));
    const { project } = this;
    // The commonest tests of all are of the section, and pages under one list have the same.
    const verdicts = key === "Section" || key === "Type" ? new Map<number, boolean>() : undefined;
    const keeps = (id: number): boolean => {
      const { kind, more } = project.pageTree.entry(id);
      const parent = project.pageTree.parents[id] as number;
      if (!verdicts || kind !== "page" || more.type || project.pageTree.entry(parent).kind !== "section") {
        return test(read(project.peekPage(id)));
      }
      return getOrMake(verdicts, parent, () => test(read(project.peekPage(id))));
    };
    return this.derive(testId && `where ${key} ${testId}`, () => this.ids.filter(keeps));
  }

  override includes(item: Value): boolean {
    return isPage(item) && this.ids.includes(item.id);
  }

  override identityAt(index: number): number {
    return this.ids[index] as number;
  }

  override concat(other: GoList): Pages | undefined {
    return other instanceof Pages ? this.with([...this.ids, ...other.ids]) : undefined;
  }

  beside(page: Value, step: number): Page | null {
    const position = this.IndexOf(page);
    return position < 0 ? null : (this.at(position + step) ?? null);
  }

  /** For `collections.Group`. */
  group(key: Value): GoObject {
    return new PageGroup(key, this);
  }

  #sorted(name: string, order: EntryOrder): Pages {
    const { pageTree } = this.project;
    return this.derive(name, () => this.ids.toSorted((a, b) => order(pageTree.entry(a), pageTree.entry(b))));
  }

  /** Sorts by a value that is costly to read, and so is read once for each page. */
  sortedBy<T>(name: string | undefined, read: (page: Page) => T, compare: (a: T, b: T) => number): Pages {
    return this.derive(name, () => {
      const keyed = this.ids.map((id) => ({ id, value: read(this.project.peekPage(id)) }));
      return keyed.sort((a, b) => compare(a.value, b.value)).map(({ id }) => id);
    });
  }

  byDate(field: keyof Dates): Pages {
    return this.#sorted(field, (a, b) => a[field].seconds - b[field].seconds);
  }

  #byText(name: string, read: (entry: Entry) => string): Pages {
    const { key, config } = this.project.rendering.currentSite;
    const compare = textOrder(config);
    return this.#sorted(`${name} ${key}`, (a, b) => compare(read(a), read(b)));
  }

  Len(): number {
    return this.length;
  }

  String(): string {
    return `Pages(${this.length})`;
  }

  Limit(count: Value): Pages {
    return this.slice(0, Math.max(0, toInt(count)));
  }

  IndexOf(page: Value): number {
    return isPage(page) ? this.ids.indexOf(page.id) : -1;
  }

  Reverse(): Pages {
    return this.derive("reverse", () => this.ids.toReversed());
  }

  Next(page: Value): Page | null {
    return this.beside(page, -1);
  }

  Prev(page: Value): Page | null {
    return this.beside(page, 1);
  }

  ByWeight(): Pages {
    if (this.isWeighted) return this;
    const { key, order } = this.project.rendering.currentSite;
    return this.#sorted(`weight ${key}`, order);
  }

  ByTitle(): Pages {
    return this.#byText("title", (entry) => entry.title);
  }

  ByLinkTitle(): Pages {
    return this.#byText("linkTitle", linkTitleOf);
  }

  ByDate(): Pages {
    return this.byDate("date");
  }

  ByPublishDate(): Pages {
    return this.byDate("publishDate");
  }

  ByExpiryDate(): Pages {
    return this.byDate("expiryDate");
  }

  ByLastmod(): Pages {
    return this.byDate("lastmod");
  }

  ByLength(): Pages {
    return this.sortedBy(
      undefined,
      (page) => page.Len(),
      (a, b) => a - b,
    );
  }

  ByLanguage(): Pages {
    const weight = (entry: Entry) => this.project.siteOf(entry).config.language.weight;
    return this.#sorted(
      "language",
      (a, b) =>
        compareWeights(weight(a), weight(b)) ||
        b.date.seconds - a.date.seconds ||
        compareText(linkTitleOf(a), linkTitleOf(b)) ||
        (a.file && b.file ? compareText(a.file, b.file) : 0),
    );
  }

  /** Pages without the param come last. */
  ByParam(key: Value): Pages {
    const { key: language, config } = this.project.rendering.currentSite;
    const compareTexts = textOrder(config);
    const compare = (a: Value, b: Value) => {
      if (a === null || b === null) return Number(a === null) - Number(b === null);
      const [first, second] = [numberOf(a), numberOf(b)];
      if (first !== undefined && second !== undefined) return Number(first) - Number(second);
      return compareTexts(tryText(a) ?? "", tryText(b) ?? "");
    };
    return this.sortedBy(`param ${language} ${toText(key)}`, (page) => page.Param(key), compare);
  }

  GroupBy(member: Value, ...order: Value[]): PageGroups {
    return groupByMember(this, toText(member), order[0]);
  }

  GroupByParam(key: Value, ...order: Value[]): PageGroups {
    return groupByParam(this, toText(key), order[0]);
  }

  GroupByDate(layout: Value, ...order: Value[]): PageGroups {
    return groupByDate(this, "date", layout, order[0]);
  }

  GroupByPublishDate(layout: Value, ...order: Value[]): PageGroups {
    return groupByDate(this, "publishDate", layout, order[0]);
  }

  GroupByExpiryDate(layout: Value, ...order: Value[]): PageGroups {
    return groupByDate(this, "expiryDate", layout, order[0]);
  }

  GroupByLastmod(layout: Value, ...order: Value[]): PageGroups {
    return groupByDate(this, "lastmod", layout, order[0]);
  }

  GroupByParamDate(key: Value, layout: Value, ...order: Value[]): PageGroups {
    return groupByParamDate(this, toText(key), layout, order[0]);
  }

  Related(options: Value): Pages {
    return relatedPages(this, options);
  }

  RelatedIndices(page: Value, ...indices: Value[]): Pages {
    return relatedPages(
      this,
      new Map<string, Value>([
        ["document", page],
        ["indices", indices],
      ]),
    );
  }

  RelatedTo(...namedSlices: Value[]): Pages {
    return relatedPages(this, new Map([["namedSlices", namedSlices]]));
  }

  /** Adds those of `other` that have no translation here. */
  MergeByLanguage(other: Value): Pages {
    const translated = new Set([...this].map((page) => page.TranslationKey()));
    const missing = [...toPages(this.project, other)].filter((page) => !translated.has(page.TranslationKey()));
    return this.with([...this.ids, ...missing.map((page) => page.id)]).ByWeight();
  }
}

/** Any list whose items are pages. */
export function toPages(project: Project, value: Value): Pages {
  if (value instanceof Pages) return value;
  if (value instanceof PageGroup) return value.Pages;
  const items = value === null ? [] : isList(value) ? [...value] : [value];
  if (isPage(value) || !items.every(isPage)) {
    throw new SiteError("this needs a list of pages, such as .Pages or .Site.RegularPages");
  }
  return new Pages(
    project,
    items.map((page) => page.id),
  );
}
