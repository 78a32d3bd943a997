import type { Dates } from "../../catalog/entry.ts";
import { supportedLocale } from "../../go/text/locale.ts";
import { formatInLocale } from "../../go/time/locale.ts";
import { Time } from "../../go/time/time.ts";
import { numberOf, toText, toTime, tryText } from "../../go/values/cast.ts";
import { ItemList } from "../../go/values/item-list.ts";
import { lookupMember } from "../../go/values/member.ts";
import { typeName } from "../../go/values/type-name.ts";
import { GoObject, isList, type Value } from "../../go/values/value.ts";
import { SiteError } from "../../support/error.ts";
import { textOrder } from "../../tree/order.ts";
import type { Page } from "../page/page.ts";
import type { Pages } from "./pages.ts";

export class PageGroup extends GoObject {
  readonly Key: Value;
  readonly Pages: Pages;

  constructor(key: Value, pages: Pages) {
    super();
    this.Key = key;
    this.Pages = pages;
  }

  get typeName(): string {
    return "page.PageGroup";
  }

  /** In Hugo a group embeds its pages, and so has their methods. */
  override embedded(): GoObject {
    return this.Pages;
  }

  String(): string {
    return this.Pages.String();
  }

  override collect(items: readonly Value[]): PageGroups | undefined {
    return items.every((item) => item instanceof PageGroup) ? new PageGroups(items) : undefined;
  }
}

export class PageGroups extends ItemList<PageGroup> {
  get typeName(): string {
    return "page.PagesGroup";
  }

  Reverse(): this {
    return this.with(this.items.toReversed());
  }

  /** The number of pages, not of groups. */
  Len(): number {
    return this.items.reduce((total, group) => total + group.Pages.length, 0);
  }
}

const orderIsOneOf = (order: Value | undefined, names: string[]) => names.includes(toText(order ?? "").toLowerCase());

function groupByKey(pages: Pages, keyOf: (page: Page) => Value, order: Value | undefined): PageGroups {
  const groups = new Map<unknown, { key: Value; ids: number[] }>();
  for (const page of pages) {
    const key = keyOf(page);
    if (key === null) continue;
    const identity = numberOf(key) ?? tryText(key) ?? key;
    if (!groups.has(identity)) groups.set(identity, { key, ids: [] });
    groups.get(identity)?.ids.push(page.id);
  }
  const compareTexts = textOrder(pages.project.rendering.currentSite.config);
  const direction = orderIsOneOf(order, ["desc", "rev", "reverse"]) ? -1 : 1;
  const compare = (a: Value, b: Value) =>
    numberOf(a) === undefined
      ? compareTexts(tryText(a) ?? "", tryText(b) ?? "")
      : Number(numberOf(a)) - Number(numberOf(b));
  const sorted = [...groups.values()].sort((a, b) => direction * compare(a.key, b.key));
  return new PageGroups(sorted.map(({ key, ids }) => new PageGroup(key, pages.with(ids))));
}

export function groupByMember(pages: Pages, member: string, order: Value | undefined): PageGroups {
  const keyOf = (page: Page) => {
    const key = lookupMember(page, member);
    if (key === undefined)
      throw new SiteError(`a page has no ${member} to group by; for front matter, use GroupByParam`);
    return key;
  };
  return groupByKey(pages, keyOf, order);
}

/** Only values of the first type met make groups, and lists make none. */
export function groupByParam(pages: Pages, key: string, order: Value | undefined): PageGroups {
  let type: string | undefined;
  const keyOf = (page: Page) => {
    const value = page.ownParam(key);
    if (value === null || isList(value)) return null;
    type ??= typeName(value);
    return typeName(value) === type ? value : null;
  };
  return groupByKey(pages, keyOf, order);
}

/** Cuts pages that are sorted oldest first into runs whose dates read alike. */
function groupRuns(oldestFirst: Pages, dateOf: (page: Page) => Time, layout: Value, order: Value | undefined) {
  const pages = orderIsOneOf(order, ["asc", "rev", "reverse"]) ? oldestFirst : oldestFirst.Reverse();
  const { config } = pages.project.rendering.currentSite;
  const locale = supportedLocale(config.language.locale, config.language.key, config.defaultContentLanguage);
  const keyAt = (at: number) => formatInLocale(dateOf(pages.at(at) as Page), toText(layout), locale);
  const findStarts = () => {
    const keys = pages.ids.map((_, at) => keyAt(at));
    return keys.flatMap((key, at) => (key === keys[at - 1] ? [] : at));
  };
  // A sidebar groups the whole site on every page. The list's key names the date that it is sorted by.
  const { pageTree, rendering } = pages.project;
  const starts =
    pages.key === undefined
      ? findStarts()
      : pageTree.list(`${pages.key}|runs ${locale} ${toText(layout)}`, rendering.needs, findStarts);
  return new PageGroups(
    starts.map((start, at) => new PageGroup(keyAt(start), pages.with(pages.ids.slice(start, starts[at + 1])))),
  );
}

export function groupByDate(pages: Pages, field: keyof Dates, layout: Value, order: Value | undefined): PageGroups {
  return groupRuns(pages.byDate(field), (page) => page.entry[field], layout, order);
}

export function groupByParamDate(pages: Pages, key: string, layout: Value, order: Value | undefined): PageGroups {
  const dateOf = (page: Page) => {
    const value = page.ownParam(key);
    return value === null ? Time.zero : toTime(value);
  };
  const oldestFirst = pages.sortedBy(`paramDate ${key}`, dateOf, (a, b) => a.seconds - b.seconds);
  return groupRuns(oldestFirst, dateOf, layout, order);
}
