import type { Resources } from "../../assets/index.ts";
import { Flag } from "../../catalog/entry.ts";
import { isBelow } from "../../catalog/logical-path.ts";
import { aliasesOf, escapeLink, formatsOf, permalink, relPermalink, targetOf } from "../../catalog/targets.ts";
import { makeMediaType } from "../../config/media-types.ts";
import { MediaTypeObject } from "../../config/objects.ts";
import type { OutputFormat } from "../../config/types.ts";
import { toText } from "../../go/values/cast.ts";
import type { Scratch } from "../../go/values/scratch.ts";
import { type GoList, type GoObject, html, Params, type Safe, type Value } from "../../go/values/value.ts";
import type { Position } from "../../support/error.ts";
import * as lists from "../lists/members.ts";
import { type Pager, paginate } from "../lists/pager.ts";
import { Pages, toPages } from "../lists/pages.ts";
import { removedAdvice } from "../removed.ts";
import type { PageText } from "../rendering.ts";
import { dimensionNamed } from "../site/hugo.ts";
import { hasMenuCurrent, isMenuCurrent, pageMenus } from "../site/menus.ts";
import { PageData } from "./data.ts";
import { PageFacts } from "./facts.ts";
import { findPage, referenceLink } from "./find.ts";
import { pageJson } from "./json.ts";
import { Markup, renderString } from "./markup.ts";
import { OutputFormats } from "./output-formats.ts";
import { resourcesOf } from "./resources.ts";

/** A page as templates see it. It lasts as long as its edition, and holds nothing of any one request. */
export class Page extends PageFacts {
  get typeName(): string {
    return "*hugolib.pageState";
  }

  override equals(other: Value): boolean {
    return other instanceof Page && other.id === this.id;
  }

  override identity(): number {
    return this.id;
  }

  override collect(items: readonly Value[]): GoList | undefined {
    if (!items.every((item) => item instanceof Page)) return undefined;
    return new Pages(
      this.project,
      items.map((page) => page.id),
    );
  }

  override toJson(): Value {
    return pageJson(this);
  }

  get formats(): readonly OutputFormat[] {
    return formatsOf(this.entry, this.site.config);
  }

  /** The format being rendered if the page has it, and else its first. */
  get format(): OutputFormat | undefined {
    const { name } = this.project.rendering.linkFormat;
    const { formats } = this;
    return formats.find((format) => format.name === name) ?? formats[0];
  }

  /** Escaped, and from the base URL. */
  link(format: OutputFormat, pager?: number): string {
    return escapeLink(this.entry, targetOf(this.entry, this.site.config, format, pager).link);
  }

  get #linkedFormat(): OutputFormat | undefined {
    if (this.entry.flags & Flag.noLink) return undefined;
    const { format } = this;
    return format?.permalinkable ? format : this.formats[0];
  }

  get #text(): PageText {
    return this.project.rendering.text(this);
  }

  Page(): Page {
    return this.project.page(this.id);
  }

  Eq(other: Value): boolean {
    return this.equals(other);
  }

  Group(key: Value, pages: Value): GoObject {
    return toPages(this.project, pages).group(key);
  }

  Permalink(): string {
    const format = this.#linkedFormat;
    return format ? permalink(this.site.config, this.link(format), format.protocol) : "";
  }

  RelPermalink(): string {
    const format = this.#linkedFormat;
    return format ? relPermalink(this.site.config, this.link(format)) : "";
  }

  OutputFormats(): OutputFormats {
    return OutputFormats.of(this, this.entry.flags & Flag.noLink ? [] : this.formats);
  }

  AlternativeOutputFormats(): OutputFormats {
    const { name } = this.project.rendering.linkFormat;
    const others = this.formats.filter((format) => !format.notAlternative && format.name !== name);
    return OutputFormats.of(this, this.entry.flags & Flag.noLink ? [] : others);
  }

  Aliases(): string[] {
    const { format } = this;
    return format ? aliasesOf(this.entry, this.site.config, format) : [];
  }

  MediaType(): GoObject {
    return new MediaTypeObject(makeMediaType("application/octet-stream", [""]));
  }

  Content(): Safe {
    return html(this.#text.content);
  }

  override surelyHasContent(): boolean {
    return this.project.rendering.surelyHasContent(this);
  }

  Summary(): Safe {
    return html(this.#text.summary.text);
  }

  ContentWithoutSummary(): Safe {
    return html(this.#text.contentWithoutSummary);
  }

  Truncated(): boolean {
    return this.#text.truncated;
  }

  Plain(): string {
    return this.#text.plain;
  }

  PlainWords(): readonly string[] {
    return this.#text.plainWords;
  }

  WordCount(): number {
    return this.#text.wordCount;
  }

  FuzzyWordCount(): number {
    return this.#text.fuzzyWordCount;
  }

  ReadingTime(): number {
    return this.#text.readingTime;
  }

  Len(): number {
    return this.#text.len;
  }

  TableOfContents(): Safe {
    return html(this.#text.tableOfContents);
  }

  Fragments(): GoObject {
    return this.#text.fragments;
  }

  HeadingsFiltered(): readonly Value[] {
    return [];
  }

  HasShortcode(name: Value): boolean {
    return this.#text.hasShortcode(toText(name));
  }

  RawContent(): string {
    return this.project.rendering.rawContent(this);
  }

  RenderShortcodes(): Safe {
    return html(this.#text.renderShortcodes());
  }

  RenderString(first: Value, ...rest: Value[]): Safe {
    return renderString(this.#text, [first, ...rest]);
  }

  Markup(...scope: Value[]): Markup {
    return new Markup(this.project.rendering.text(this, toText(scope[0] ?? "")));
  }

  Render(layout: Value, ...dot: Value[]): Safe {
    return html(this.project.rendering.view(this, toText(layout), dot[0]));
  }

  Store(): Scratch {
    return this.project.rendering.store(this);
  }

  Scratch(): Scratch {
    return this.Store();
  }

  Resources(): Resources {
    return resourcesOf(this);
  }

  Data(): PageData {
    return new PageData(this);
  }

  Pages(): Pages {
    return lists.pagesOf(this);
  }

  RegularPages(): Pages {
    return lists.regularPagesOf(this);
  }

  RegularPagesRecursive(): Pages {
    return lists.regularPagesBelow(this);
  }

  Sections(): Pages {
    return lists.sectionsOf(this);
  }

  GetTerms(taxonomy: Value): Pages {
    return lists.termsOf(this, toText(taxonomy));
  }

  Paginate(pages: Value, ...size: Value[]): Pager | null {
    return paginate(this, () => pages, size);
  }

  Paginator(...size: Value[]): Pager | null {
    const { kind } = this.entry;
    const pages = () =>
      kind === "home" ? this.site.RegularPages() : kind === "section" ? this.RegularPages() : this.Pages();
    return paginate(this, pages, size);
  }

  Parent(): Page | null {
    return this.project.pageOrNil(this.project.pageTree.parents[this.id]);
  }

  Ancestors(): Pages {
    const ids: number[] = [];
    for (let page = this.Parent(); page; page = page.Parent()) ids.push(page.id);
    return new Pages(this.project, ids);
  }

  CurrentSection(): Page {
    return this.IsBranch() ? this.Page() : (this.Parent()?.CurrentSection() ?? this.site.Home());
  }

  FirstSection(): Page {
    const section = this.CurrentSection();
    const parent = section.Parent();
    return !parent || parent.IsHome() ? section : parent.FirstSection();
  }

  SectionsPath(): string {
    return this.CurrentSection().Path();
  }

  SectionsEntries(): string[] {
    return this.SectionsPath().split("/").filter(Boolean);
  }

  InSection(other: Value): boolean {
    return other instanceof Page && other.CurrentSection() === this.CurrentSection();
  }

  IsAncestor(other: Value): boolean {
    return other instanceof Page && isBelow(other.Path(), this.Path());
  }

  IsDescendant(other: Value): boolean {
    return other instanceof Page && isBelow(this.Path(), other.Path());
  }

  Next(): Page | null {
    return lists.neighbour(this, "site", -1);
  }

  Prev(): Page | null {
    return lists.neighbour(this, "site", 1);
  }

  NextInSection(): Page | null {
    return lists.neighbour(this, "section", -1);
  }

  PrevInSection(): Page | null {
    return lists.neighbour(this, "section", 1);
  }

  GetPage(path: Value): GoObject {
    return findPage(this.site, toText(path), this, false) ?? this.project.nilPage;
  }

  Ref(options: Value): string {
    return referenceLink(this, options, false);
  }

  RelRef(options: Value): string {
    return referenceLink(this, options, true);
  }

  reference(options: Value, isRelative: boolean, locate: () => Position): string {
    return referenceLink(this, options, isRelative, locate);
  }

  AllTranslations(): Pages {
    return lists.translationsOf(this);
  }

  Translations(): Pages {
    return new Pages(
      this.project,
      this.AllTranslations().ids.filter((id) => id !== this.id),
    );
  }

  IsTranslated(): boolean {
    return this.AllTranslations().length > 1;
  }

  Rotate(dimension: Value): Pages {
    return lists.rotate(this, dimensionNamed(dimension));
  }

  Menus(): Value {
    return pageMenus(this);
  }

  IsMenuCurrent(menu: Value, entry: Value): boolean {
    return isMenuCurrent(this, toText(menu), entry);
  }

  HasMenuCurrent(menu: Value, entry: Value): boolean {
    return hasMenuCurrent(this, toText(menu), entry);
  }

  // Hugo has removed the rest. Old themes use them, and a publish says what replaces each.

  NextPage(): Page | null {
    return this.Next();
  }

  PrevPage(): Page | null {
    return this.Prev();
  }

  /** For a name that other types have too, so that reading a template cannot tell. */
  #removed<T extends Value>(name: string, replacement: string, value: T): T {
    this.project.rendering.warn(removedAdvice(`a page's .${name}`, replacement));
    return value;
  }

  Author(): Value {
    return this.#removed("Author", ".Params.author", new Params());
  }

  Authors(): Value {
    return this.#removed("Authors", ".Params.authors", new Params());
  }

  Hugo(): GoObject {
    return this.#removed("Hugo", "the hugo function", this.site.Hugo());
  }

  URL(): string {
    return this.#removed("URL", ".RelPermalink", this.RelPermalink());
  }

  RSSLink(): string {
    return this.OutputFormats().Get("rss")?.Permalink() ?? "";
  }

  Dir(): string {
    return this.#removed("Dir", ".File.Dir", this.File()?.Dir() ?? "");
  }

  UniqueID(): string {
    return this.#removed("UniqueID", ".File.UniqueID", this.File()?.UniqueID() ?? "");
  }

  GetParam(key: Value): Value {
    return this.ownParam(toText(key));
  }
}
