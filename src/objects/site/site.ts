import { Flag } from "../../catalog/entry.ts";
import { paramAt, SiteParams } from "../../catalog/params.ts";
import { sectionOfEntry } from "../../catalog/targets.ts";
import { areAlong, type Dimension } from "../../config/dimensions.ts";
import { LanguageObject, siteConfigObject } from "../../config/objects.ts";
import type { SiteConfig } from "../../config/types.ts";
import type { Time } from "../../go/time/time.ts";
import { toText } from "../../go/values/cast.ts";
import type { Scratch } from "../../go/values/scratch.ts";
import { GoObject, MapOf, type Params, type Value, type ValueMap } from "../../go/values/value.ts";
import { SiteError } from "../../support/error.ts";
import { defaultOrder, type EntryOrder } from "../../tree/order.ts";
import type { Ids } from "../../tree/page-tree.ts";
import type { SiteTree } from "../../tree/site-tree.ts";
import type { Pages } from "../lists/pages.ts";
import { withStandIns } from "../lists/stand-ins.ts";
import { findPage } from "../page/find.ts";
import type { Page } from "../page/page.ts";
import type { Project } from "../project.ts";
import { dimensionNamed, HugoInfo, SiteDimension, Sites } from "./hugo.ts";
import { type Menu, siteMenus } from "./menus.ts";
import { Taxonomy } from "./taxonomy.ts";

/** One language of the project, in one version and for one role. */
export class Site extends GoObject {
  readonly project: Project;
  readonly config: SiteConfig;
  readonly tree: SiteTree;
  readonly order: EntryOrder;
  #menus: ReadonlyMap<string, Menu> | undefined;
  #taxonomies: ReadonlyMap<string, Taxonomy> | undefined;
  #language: GoObject | undefined;
  #params: Params | undefined;
  #configObject: GoObject | undefined;

  constructor(project: Project, config: SiteConfig, tree: SiteTree) {
    super();
    this.project = project;
    this.config = config;
    this.tree = tree;
    this.order = defaultOrder(config);
  }

  get typeName(): string {
    return "*page.siteWrapper";
  }

  override toJson(): Value {
    return new Map();
  }

  get key(): string {
    return this.config.key;
  }

  /** The sites that differ from this one in one dimension at most, in order. */
  along(dimension: Dimension): Site[] {
    return this.project.sites.filter(({ config }) => areAlong(dimension, config.place, this.config.place));
  }

  sorted(ids: Ids): Ids {
    const { pageTree } = this.project;
    return ids.toSorted((a, b) => this.order(pageTree.entry(a), pageTree.entry(b)));
  }

  /** Those that lack the flag, such as `Flag.noLocalList`. */
  without(flag: number, ids: Ids): Ids {
    const { pageTree } = this.project;
    const keeps = (id: number) => (pageTree.entry(id).flags & flag) === 0;
    return ids.every(keeps) ? ids : ids.filter(keeps);
  }

  RegularPages(): Pages {
    return this.project.list(`${this.key}:regular`, () =>
      this.without(
        Flag.noGlobalList,
        withStandIns(this, this.tree.regular, ({ kind }) => kind === "page"),
      ),
    );
  }

  Pages(): Pages {
    const { regular, branches } = this.tree;
    return this.project.list(`${this.key}:all`, () =>
      this.without(
        Flag.noGlobalList,
        withStandIns(this, this.sorted([...regular, ...branches]), () => true),
      ),
    );
  }

  AllPages(): Pages {
    return this.project.list("all", () => this.sorted(this.project.languageSites.flatMap((site) => site.Pages().ids)));
  }

  AllRegularPages(): Pages {
    return this.project.list("regular", () =>
      this.sorted(this.project.languageSites.flatMap((site) => site.RegularPages().ids)),
    );
  }

  Home(): Page {
    return this.project.page(this.tree.home);
  }

  Sections(): Pages {
    return this.Home().Sections();
  }

  /** The old form names a kind first: `.GetPage "section" "posts"`. */
  GetPage(...parts: Value[]): GoObject {
    const given = parts.map(toText).filter((part) => part !== "" && part !== "/");
    if (given.length > 2) throw new SiteError('GetPage takes one path, such as "/posts/first"');
    const isHome = given[0] === "home" || (parts.length === 2 && given.length === 1 && given[0] === "section");
    return findPage(this, isHome ? "/" : (given.at(-1) ?? "/"), undefined, true) ?? this.project.nilPage;
  }

  Taxonomies(): ReadonlyMap<string, Taxonomy> {
    const { disableKinds, taxonomies } = this.config;
    const enabled = disableKinds.includes("taxonomy") && disableKinds.includes("term") ? [] : taxonomies;
    this.#taxonomies ??= new MapOf(
      enabled.map(({ plural }) => [plural, new Taxonomy(this, plural)]),
      () => new Taxonomy(this, ""),
    );
    return this.#taxonomies;
  }

  Menus(): ReadonlyMap<string, Menu> {
    if (this.#menus) return this.#menus;
    const { value: menus, isComplete } = this.project.rendering.needs.attempt(() => siteMenus(this));
    if (isComplete) this.#menus = menus;
    return menus;
  }

  MainSections(): readonly string[] {
    const { pageTree } = this.project;
    return (
      this.config.mainSections ??
      pageTree.index(`${this.key}:main`, () => {
        const counts = new Map<string, number>();
        for (const [list, children] of this.tree.children) {
          const section = sectionOfEntry(pageTree.entry(list));
          if (section !== "" && children.length > 0) counts.set(section, (counts.get(section) ?? 0) + children.length);
        }
        return [[...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? ""];
      })
    );
  }

  Params(): Params {
    this.#params ??= new SiteParams(this.config.params, () => this.MainSections());
    return this.#params;
  }

  Param(key: Value): Value {
    return paramAt(this.Params(), toText(key));
  }

  Title(): string {
    return this.config.title;
  }

  BaseURL(): string {
    return this.config.baseURL;
  }

  Copyright(): string {
    return this.config.copyright;
  }

  BuildDrafts(): boolean {
    return this.config.buildDrafts;
  }

  Lastmod(): Time {
    return this.tree.lastmod;
  }

  Config(): GoObject {
    this.#configObject ??= siteConfigObject(this.config);
    return this.#configObject;
  }

  Data(): Value {
    return this.project.rendering.data();
  }

  Store(): Scratch {
    return this.project.rendering.store(this);
  }

  Hugo(): HugoInfo {
    return new HugoInfo(this.project);
  }

  Language(): GoObject {
    this.#language ??= new LanguageObject(this.config);
    return this.#language;
  }

  Languages(): GoObject[] {
    return this.project.languageSites.map((site) => site.Language());
  }

  Lang(): string {
    return this.config.language.key;
  }

  LanguageCode(): string {
    return this.config.language.locale;
  }

  LanguagePrefix(): string {
    const { defaultContentLanguage, defaultContentLanguageInSubdir } = this.config;
    return this.Lang() === defaultContentLanguage && !defaultContentLanguageInSubdir ? "" : `/${this.Lang()}`;
  }

  SitemapAbsURL(): string {
    const { isMultilingual, defaultContentLanguageInSubdir, baseURL, sitemap } = this.config;
    return baseURL + (isMultilingual || defaultContentLanguageInSubdir ? `${this.Lang()}/` : "") + sitemap.filename;
  }

  Sites(): Sites {
    return new Sites(this.project.sites);
  }

  Current(): Site {
    return this.project.rendering.currentSite;
  }

  IsDefault(): boolean {
    return this === this.project.defaultSite;
  }

  Role(): GoObject {
    return new SiteDimension(this.config.place, "roles");
  }

  Version(): GoObject {
    return new SiteDimension(this.config.place, "versions");
  }

  Dimension(name: Value): GoObject {
    const dimension = dimensionNamed(name);
    return dimension === "languages" ? this.Language() : new SiteDimension(this.config.place, dimension);
  }

  ServerPort(): number {
    return Number(/:(\d+)\//.exec(this.config.baseURL)?.[1] ?? 0);
  }

  String(): string {
    return `Site (${this.key})`;
  }

  // Hugo has removed the rest. Old themes use them, and a publish says what replaces each.

  Author(): ValueMap {
    return this.config.author;
  }

  Authors(): ValueMap {
    return new Map();
  }

  Social(): ValueMap {
    return this.config.social;
  }

  DisqusShortname(): string {
    return this.config.services.disqus.shortname;
  }

  GoogleAnalytics(): string {
    return this.config.services.googleAnalytics.id;
  }

  IsMultiLingual(): boolean {
    return this.config.isMultilingual;
  }

  IsServer(): boolean {
    return false;
  }

  LastChange(): Time {
    return this.Lastmod();
  }

  RSSLink(): Value {
    return this.Home().RSSLink();
  }
}
