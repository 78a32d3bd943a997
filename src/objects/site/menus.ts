import { Flag } from "../../catalog/entry.ts";
import { Setting } from "../../config/settings.ts";
import { decodeMenuEntry, decodePageMenus } from "../../config/tables.ts";
import type { MenuEntryConfig } from "../../config/types.ts";
import { relativeBase, urlize } from "../../config/urls.ts";
import { toInt } from "../../go/values/cast.ts";
import { compareText, compareWeights } from "../../go/values/compare.ts";
import { ItemList } from "../../go/values/item-list.ts";
import { GoObject, html, MapOf, Params, type Safe, type Value } from "../../go/values/value.ts";
import { findPage } from "../page/find.ts";
import type { Page } from "../page/page.ts";
import type { Site } from "./site.ts";

export class MenuEntry extends GoObject {
  readonly Menu: string;
  readonly Page: Page | null;
  readonly Identifier: string;
  readonly Parent: string;
  readonly Name: string;
  readonly Title: string;
  readonly Weight: number;
  readonly Pre: Safe;
  readonly Post: Safe;
  readonly PageRef: string;
  readonly Params: Params;
  readonly ConfiguredURL: string;
  Children = new Menu([]);

  constructor(menu: string, given: MenuEntryConfig, page: Page | null) {
    super();
    this.Menu = menu;
    this.Page = page;
    this.Identifier = given.identifier;
    this.Parent = given.parent;
    this.Name = given.name || (page?.LinkTitle() ?? "");
    this.Title = given.title || (page?.Title() ?? "");
    this.Weight = given.weight || (page?.Weight() ?? 0);
    this.Pre = html(given.pre);
    this.Post = html(given.post);
    this.PageRef = given.pageRef;
    this.Params = given.params;
    this.ConfiguredURL = given.url;
  }

  get typeName(): string {
    return "*navigation.MenuEntry";
  }

  override collect(items: readonly Value[]): Menu | undefined {
    return items.every((item) => item instanceof MenuEntry) ? new Menu(items) : undefined;
  }

  /** Whether the two stand for the same entry, though one may be a page's own copy. */
  matches(other: MenuEntry | undefined): boolean {
    const identity = (entry: MenuEntry) => entry.Identifier || entry.URL() || entry.Name;
    return other !== undefined && identity(this) === identity(other) && this.Parent === other.Parent;
  }

  *descendants(): Iterable<MenuEntry> {
    for (const child of this.Children) yield* [child, ...child.descendants()];
  }

  URL(): string {
    return this.Page?.RelPermalink() ?? this.ConfiguredURL;
  }

  KeyName(): string {
    return this.Identifier || this.Name;
  }

  HasChildren(): boolean {
    return this.Children.length > 0;
  }
}

export class Menu extends ItemList<MenuEntry> {
  get typeName(): string {
    return "navigation.Menu";
  }

  override isNil(): boolean {
    return this.length === 0;
  }

  ByWeight(): this {
    const compare = (a: MenuEntry, b: MenuEntry) =>
      compareWeights(a.Weight, b.Weight) || compareText(a.Name, b.Name) || compareText(a.Identifier, b.Identifier);
    return this.with(this.items.toSorted(compare));
  }

  Sort(): this {
    return this.ByWeight();
  }

  ByName(): this {
    return this.with(this.items.toSorted((a, b) => compareText(a.Name, b.Name)));
  }

  Reverse(): this {
    return this.with(this.items.toReversed());
  }

  Limit(count: Value): this {
    return this.with(this.items.slice(0, toInt(count)));
  }
}

const entryOf = (fields: Record<string, Value>) => decodeMenuEntry(new Setting(new Params(Object.entries(fields))));

export function pageMenus(page: Page): Map<string, MenuEntry> {
  const entries = page.entry.flags & Flag.inMenu ? decodePageMenus(page.field("menus")) : [];
  return new Map(entries.map(([menu, config]) => [menu, new MenuEntry(menu, config, page.Page())]));
}

function configuredEntry(site: Site, menu: string, given: MenuEntryConfig): MenuEntry {
  const page = given.pageRef === "" ? null : findPage(site, given.pageRef, undefined, true);
  if (page || !given.url.startsWith("/")) return new MenuEntry(menu, given, page);
  const url = given.url.startsWith("//") ? given.url : relativeBase(site.config) + urlize(site.config, given.url);
  return new MenuEntry(menu, { ...given, url }, null);
}

function* entriesOfPages(site: Site): Iterable<MenuEntry> {
  const { pageTree } = site.project;
  const inPathOrder = (ids: readonly number[]) =>
    site
      .without(Flag.noGlobalList, ids)
      .map((id) => site.project.page(id))
      .sort((a, b) => (a.Path() < b.Path() ? -1 : 1));
  const menu = site.config.sectionPagesMenu;
  for (const page of menu === "" ? [] : inPathOrder(site.tree.branches)) {
    if (page.IsSection()) yield new MenuEntry(menu, entryOf({ identifier: page.Section() }), page);
  }
  const inMenus = [...site.tree.byPath.values()].filter((id) => pageTree.entry(id).flags & Flag.inMenu);
  for (const page of inPathOrder(inMenus)) yield* pageMenus(page).values();
}

export function siteMenus(site: Site): Map<string, Menu> {
  const flat = new Map<string, Map<string, MenuEntry>>();
  const add = (entry: MenuEntry, replaces: boolean) => {
    const entries = flat.get(entry.Menu) ?? new Map<string, MenuEntry>();
    if (replaces || !entries.has(entry.KeyName())) entries.set(entry.KeyName(), entry);
    flat.set(entry.Menu, entries);
  };
  for (const [menu, entries] of site.config.menus) {
    for (const given of entries) add(configuredEntry(site, menu, given), true);
  }
  for (const entry of entriesOfPages(site)) add(entry, false);
  return new MapOf(
    [...flat].map(([name, entries]) => [name, nest(entries)]),
    () => new Menu([]),
  );
}

/** A parent that is named but not defined becomes an entry without a URL. */
function nest(entries: Map<string, MenuEntry>): Menu {
  for (const [parent, children] of Map.groupBy([...entries.values()], (entry) => entry.Parent)) {
    if (parent === "") continue;
    const entry = entries.get(parent) ?? new MenuEntry("", entryOf({ name: parent }), null);
    entry.Children = new Menu(children).ByWeight();
    entries.set(parent, entry);
  }
  return new Menu([...entries.values()].filter((entry) => entry.Parent === "")).ByWeight();
}

export function isMenuCurrent(page: Page, menu: string, entry: Value): boolean {
  if (!(entry instanceof MenuEntry)) return false;
  if (entry.matches(pageMenus(page).get(menu))) return true;
  if (!page.equals(entry.Page)) return false;
  const all = [...(page.site.Menus().get(menu) ?? [])].flatMap((top) => [top, ...top.descendants()]);
  return all.some((other) => page.equals(other.Page) || (other.URL() !== "" && other.URL() === entry.URL()));
}

export function hasMenuCurrent(page: Page, menu: string, entry: Value): boolean {
  if (!(entry instanceof MenuEntry)) return false;
  if (entry.Page?.IsSection() && entry.Page.IsAncestor(page)) return true;
  const own = entry.HasChildren() ? pageMenus(page).get(menu) : undefined;
  return entry.Children.items.some(
    (child) => child.matches(own) || page.equals(child.Page) || hasMenuCurrent(page, menu, child),
  );
}
