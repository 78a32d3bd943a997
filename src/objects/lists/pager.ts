import { relPermalink } from "../../catalog/targets.ts";
import { toInt } from "../../go/values/cast.ts";
import { GoObject, isList, type Value } from "../../go/values/value.ts";
import { SiteError } from "../../support/error.ts";
import { getOrMake } from "../../support/memo.ts";
import type { Page } from "../page/page.ts";
import { PageGroup, PageGroups } from "./groups.ts";
import { Pages, toPages } from "./pages.ts";

/** What all the pagers of one list share. */
interface Pagination {
  readonly page: Page;
  readonly items: Pages | PageGroups;
  readonly total: number;
  readonly size: number;
  readonly pagers: Map<number, Pager>;
}

export function paginate(page: Page, list: () => Value, options: Value[]): Pager | null {
  if (!page.IsBranch()) {
    // Older Hugos gave nil, and themes of their time test for it in a partial that all pages share.
    page.project.rendering.warn(
      "a template calls .Paginate or .Paginator on a page that is no list, and gets nil. Hugo now fails on that; test .IsBranch first",
    );
    return null;
  }
  return page.project.rendering.pager(page.Page(), (number) => {
    const size = options.length > 0 ? toInt(options[0]) : page.site.config.pagination.pagerSize;
    if (size <= 0) throw new SiteError("the pager size must be a positive whole number");
    const given = list();
    const isGrouped = isList(given) && given.at(0) instanceof PageGroup;
    const items = isGrouped ? new PageGroups([...given] as PageGroup[]) : toPages(page.project, given);
    return pagerAt({ page: page.Page(), items, total: items.Len(), size, pagers: new Map() }, number);
  });
}

function pagerAt(pagination: Pagination, number: number): Pager {
  return getOrMake(pagination.pagers, number, () => new Pager(pagination, number));
}

export class Pager extends GoObject {
  readonly #all: Pagination;
  readonly #number: number;

  constructor(pagination: Pagination, number: number) {
    super();
    this.#all = pagination;
    this.#number = number;
  }

  get typeName(): string {
    return "*page.Pager";
  }

  /** An empty list still has its first page. */
  get lastNumber(): number {
    return Math.max(1, this.TotalPages());
  }

  get #range(): [start: number, end: number] {
    const { size, total } = this.#all;
    return [Math.min(total, (this.#number - 1) * size), Math.min(total, this.#number * size)];
  }

  PageNumber(): number {
    return this.#number;
  }

  URL(): string {
    const { page } = this.#all;
    const { format } = page;
    return format ? relPermalink(page.site.config, page.link(format, this.#number > 1 ? this.#number : undefined)) : "";
  }

  Pages(): Pages {
    const { items, page } = this.#all;
    return items instanceof Pages ? items.slice(...this.#range) : new Pages(page.project, []);
  }

  PageGroups(): PageGroups {
    const { items } = this.#all;
    let [start, end] = this.#range;
    const groups: PageGroup[] = [];
    for (const { Key, Pages } of items instanceof PageGroups ? items : []) {
      if (start < Pages.length && end > 0) groups.push(new PageGroup(Key, Pages.slice(Math.max(0, start), end)));
      start -= Pages.length;
      end -= Pages.length;
    }
    return new PageGroups(groups);
  }

  NumberOfElements(): number {
    const [start, end] = this.#range;
    return end - start;
  }

  HasPrev(): boolean {
    return this.#number > 1;
  }

  HasNext(): boolean {
    return this.#number < this.lastNumber;
  }

  Prev(): Pager | null {
    return this.HasPrev() ? pagerAt(this.#all, this.#number - 1) : null;
  }

  Next(): Pager | null {
    return this.HasNext() ? pagerAt(this.#all, this.#number + 1) : null;
  }

  First(): Pager {
    return pagerAt(this.#all, 1);
  }

  Last(): Pager {
    return pagerAt(this.#all, this.lastNumber);
  }

  Pagers(): Pager[] {
    return Array.from({ length: this.lastNumber }, (_, index) => pagerAt(this.#all, index + 1));
  }

  PagerSize(): number {
    return this.#all.size;
  }

  /** Removed from Hugo. */
  PageSize(): number {
    return this.PagerSize();
  }

  TotalPages(): number {
    return Math.ceil(this.#all.total / this.#all.size);
  }

  TotalNumberOfElements(): number {
    return this.#all.total;
  }

  String(): string {
    return `Pager ${this.#number}`;
  }
}
