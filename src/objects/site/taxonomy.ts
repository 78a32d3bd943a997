import { Flag } from "../../catalog/entry.ts";
import { normalisePath } from "../../catalog/logical-path.ts";
import { toText } from "../../go/values/cast.ts";
import { compareText } from "../../go/values/compare.ts";
import { ItemList } from "../../go/values/item-list.ts";
import { JsonFields } from "../../go/values/json.ts";
import { GoList, GoMap, GoObject, type Value } from "../../go/values/value.ts";
import { textOrder } from "../../tree/order.ts";
import { membersOf, termsUnder, termWeight } from "../lists/members.ts";
import { Pages } from "../lists/pages.ts";
import { Page } from "../page/page.ts";
import type { Site } from "./site.ts";

/** One taxonomy's terms, in lower case, and the pages that have each. */
export class Taxonomy extends GoMap {
  readonly #site: Site;
  readonly #plural: string;
  #terms: Map<string, WeightedPages> | undefined;
  #alphabetical: OrderedTaxonomy | undefined;
  #byCount: OrderedTaxonomy | undefined;

  constructor(site: Site, plural: string) {
    super();
    this.#site = site;
    this.#plural = plural;
  }

  get typeName(): string {
    return "page.Taxonomy";
  }

  get #root(): number | undefined {
    return this.isNil() ? undefined : this.#site.tree.byPath.get(normalisePath(`/${this.#plural}`));
  }

  get #all(): Map<string, WeightedPages> {
    if (this.#terms) return this.#terms;
    const site = this.#site;
    this.#terms = new Map();
    for (const id of site.without(Flag.noGlobalList, termsUnder(site, this.#root ?? -2))) {
      const term = site.project.page(id);
      const pages = new Pages(site.project, membersOf(site, id, this.#plural), `${id}:members`);
      if (pages.length > 0) this.#terms.set(term.term.toLowerCase(), new WeightedPages(pages, term, this.#plural));
    }
    return this.#terms;
  }

  get size(): number {
    return this.#all.size;
  }

  keys(): Iterable<string> {
    return this.#all.keys();
  }

  get(key: string): WeightedPages | undefined {
    return this.#all.get(key);
  }

  override isNil(): boolean {
    return this.#plural === "";
  }

  override zero(): WeightedPages {
    return new WeightedPages(new Pages(this.#site.project, []), null, "");
  }

  Get(term: Value): WeightedPages {
    return this.get(toText(term).toLowerCase()) ?? this.zero();
  }

  Count(term: Value): number {
    return this.Get(term).length;
  }

  Page(): Page | null {
    return this.size === 0 ? null : this.#site.project.pageOrNil(this.#root);
  }

  TaxonomyArray(): OrderedTaxonomy {
    return new OrderedTaxonomy([...this.#all].map(([name, pages]) => new TermEntry(name, pages)));
  }

  Alphabetical(): OrderedTaxonomy {
    const compare = textOrder(this.#site.config);
    this.#alphabetical ??= this.TaxonomyArray().sorted((a, b) => compare(a.Name, b.Name));
    return this.#alphabetical;
  }

  ByCount(): OrderedTaxonomy {
    this.#byCount ??= this.TaxonomyArray().sorted((a, b) => b.Count() - a.Count() || compareText(a.Name, b.Name));
    return this.#byCount;
  }
}

class OrderedTaxonomy extends ItemList<TermEntry> {
  get typeName(): string {
    return "page.OrderedTaxonomy";
  }

  sorted(compare: (a: TermEntry, b: TermEntry) => number): this {
    return this.with(this.items.toSorted(compare));
  }

  Reverse(): this {
    return this.with(this.items.toReversed());
  }
}

class TermEntry extends GoObject {
  readonly Name: string;
  readonly WeightedPages: WeightedPages;

  constructor(name: string, pages: WeightedPages) {
    super();
    this.Name = name;
    this.WeightedPages = pages;
  }

  get typeName(): string {
    return "page.OrderedTaxonomyEntry";
  }

  override embedded(): GoObject {
    return this.WeightedPages;
  }

  Term(): string {
    return this.Name;
  }

  Count(): number {
    return this.WeightedPages.length;
  }
}

/** A page among those of a term. Its `.Weight` is its weight in the taxonomy. */
class WeightedPage extends Page {
  readonly #term: Page | null;
  readonly #plural: string;

  constructor(page: Page, term: Page | null, plural: string) {
    super(page.site, page.id);
    this.#term = term;
    this.#plural = plural;
  }

  override get typeName(): string {
    return "page.WeightedPage";
  }

  override collect(items: readonly Value[]): GoList | undefined {
    const pages = super.collect(items);
    const areWeighted = pages instanceof Pages && items.every((item) => item instanceof WeightedPage);
    return areWeighted ? new WeightedPages(pages, this.#term, this.#plural) : pages;
  }

  override toJson(): Value {
    return new JsonFields(Object.entries({ Weight: this.Weight(), Page: this.Page() }));
  }

  override Weight(): number {
    return termWeight(this.entry, this.#plural);
  }

  override String(): string {
    return `WeightedPage(${this.Weight()},${JSON.stringify(this.Title())})`;
  }
}

class WeightedPages extends GoList<Page> {
  readonly #pages: Pages;
  readonly #term: Page | null;
  readonly #plural: string;

  constructor(pages: Pages, term: Page | null, plural: string) {
    super();
    this.#pages = pages;
    this.#term = term;
    this.#plural = plural;
  }

  get typeName(): string {
    return "page.WeightedPages";
  }

  get length(): number {
    return this.#pages.length;
  }

  override isNil(): boolean {
    return this.#plural === "" && this.length === 0;
  }

  at(index: number): Page | undefined {
    const page = this.#pages.at(index);
    return page && new WeightedPage(page, this.#term, this.#plural);
  }

  pick(positions: ArrayLike<number>): WeightedPages {
    return new WeightedPages(this.#pages.pick(positions), this.#term, this.#plural);
  }

  Page(): Page | null {
    return this.#term;
  }

  Pages(): Pages {
    return this.#pages;
  }

  Count(): number {
    return this.length;
  }

  Len(): number {
    return this.length;
  }

  Next(page: Value): Page | null {
    return this.#pages.Next(page);
  }

  Prev(page: Value): Page | null {
    return this.#pages.Prev(page);
  }
}
