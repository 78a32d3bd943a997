import { contentPathOf, type Entry, Flag, isBranchKind, linkTitleOf } from "../../catalog/entry.ts";
import { taxonomyOf } from "../../catalog/kinds.ts";
import { lastPart } from "../../catalog/logical-path.ts";
import { paramAt } from "../../catalog/params.ts";
import { fieldKey } from "../../catalog/shard.ts";
import { sectionOfEntry } from "../../catalog/targets.ts";
import { NO_SITEMAP_SETTINGS } from "../../config/tables.ts";
import type { Time } from "../../go/time/time.ts";
import { toText } from "../../go/values/cast.ts";
import { ItemList } from "../../go/values/item-list.ts";
import { GoObject, Params, type Value } from "../../go/values/value.ts";
import type { Project } from "../project.ts";
import type { Site } from "../site/site.ts";
import { SourceFile } from "./file.ts";
import { type GitInfo, gitInfoOf } from "./git-info.ts";
import type { Page } from "./page.ts";
import { SitemapSettings } from "./sitemap-settings.ts";

const NO_PARAMS = new Params();

/** Go's nil slice, which JSON tells from an empty one. */
class NoKeywords extends ItemList<string> {
  get typeName(): string {
    return "[]string";
  }

  override toJson(): Value {
    return null;
  }
}

/** For modules that Page itself imports, which would make a cycle with `instanceof Page`. */
export const isPage = (value: unknown): value is Page => value instanceof PageFacts;

/** The part of a page that its catalog entry and front matter answer. */
export abstract class PageFacts extends GoObject {
  readonly site: Site;
  readonly #id: number;

  constructor(site: Site, id: number) {
    super();
    this.site = site;
    this.#id = id;
  }

  /** Everything that tells one page from another goes through here, so that a subclass can watch it. */
  get id(): number {
    return this.#id;
  }

  get project(): Project {
    return this.site.project;
  }

  get entry(): Entry {
    return this.site.project.pageTree.entry(this.id);
  }

  /** As `.Params.key`, but it reads nothing where no neighbouring page has the key. */
  ownParam(key: string): Value {
    const keys = this.entry.details?.keys;
    const lower = key.toLowerCase();
    if (keys && !keys.has(lower) && !keys.has(lower.split(".", 1)[0] as string)) return null;
    return paramAt(this.Params(), lower);
  }

  /** A reserved field of the front matter that the entry does not hold. */
  field(name: string): Value | undefined {
    if (this.entry.details?.keys.has(fieldKey(name)) === false) return undefined;
    return this.project.details(this.id)?.fields.get(name);
  }

  /** A term as front matter spells it. */
  get term(): string {
    const { path, more } = this.entry;
    const plural = taxonomyOf(path, this.site.config)?.plural ?? "";
    const fromPath = path.slice(plural.length + 2, path.length - lastPart(path).length) + (more.name ?? lastPart(path));
    return this.site.tree.spellings.get(this.id) ?? fromPath;
  }

  Params(): Params {
    return this.project.details(this.id)?.params ?? NO_PARAMS;
  }

  Param(key: Value): Value {
    return this.ownParam(toText(key)) ?? this.site.Param(key);
  }

  Kind(): string {
    return this.entry.kind;
  }

  Path(): string {
    const { path, flags, file } = this.entry;
    return flags & Flag.bundled ? this.#bundledPath(path, file) : path;
  }

  /** A page in a bundle is a resource, so its path keeps the file's extension. */
  #bundledPath(path: string, file: string): string {
    const [, index = "", extension = ""] = /(?:(\/_?index)(?:\.[^./]+)?)?(\.[^./]+)$/.exec(file.toLowerCase()) ?? [];
    // In "index.fr.md", a code that is no language of the site is part of the name, which the path has already.
    return path + (/\/_?index\.[^/]*$/.test(path) ? "" : index) + extension;
  }

  Name(): string {
    const { kind, flags, path, more } = this.entry;
    if (kind === "term") return more.name ?? lastPart(path);
    if (!(flags & Flag.bundled)) return this.Title();
    const bundle = this.project.pageTree.entry(this.project.pageTree.parents[this.id] as number);
    return this.Path().slice(bundle.path.length).replace(/^\//, "");
  }

  Title(): string {
    return this.entry.title;
  }

  LinkTitle(): string {
    return linkTitleOf(this.entry);
  }

  Description(): Value {
    return this.field("description") ?? "";
  }

  RawSummary(): Value {
    return this.field("summary") ?? "";
  }

  Keywords(): Value {
    return this.field("keywords") ?? new NoKeywords([]);
  }

  Date(): Time {
    return this.entry.date;
  }

  PublishDate(): Time {
    return this.entry.publishDate;
  }

  Lastmod(): Time {
    return this.entry.lastmod;
  }

  ExpiryDate(): Time {
    return this.entry.expiryDate;
  }

  Weight(): number {
    return this.entry.more.weight ?? 0;
  }

  Draft(): boolean {
    return (this.entry.flags & Flag.draft) !== 0;
  }

  Slug(): string {
    return this.entry.more.slug ?? "";
  }

  Layout(): string {
    return this.entry.more.layout ?? "";
  }

  Section(): string {
    return sectionOfEntry(this.entry);
  }

  Type(): string {
    return this.entry.more.type ?? (this.Section() || "page");
  }

  BundleType(): string {
    const { kind, flags } = this.entry;
    if (flags & Flag.bundled || (flags & Flag.adapted && kind === "home")) return "";
    return flags & Flag.leaf || (flags & Flag.adapted && kind === "page") ? "leaf" : isBranchKind(kind) ? "branch" : "";
  }

  IsHome(): boolean {
    return this.entry.kind === "home";
  }

  IsPage(): boolean {
    return this.entry.kind === "page";
  }

  IsSection(): boolean {
    return this.entry.kind === "section";
  }

  IsBranch(): boolean {
    return isBranchKind(this.entry.kind);
  }

  IsNode(): boolean {
    return this.IsBranch();
  }

  File(): SourceFile | null {
    const { entry } = this;
    return entry.file === "" ? null : new SourceFile(entry, contentPathOf(entry), this.site.config);
  }

  Sitemap(): SitemapSettings {
    // Hugo gives a page from a content adapter none of the site's settings.
    const defaults = this.entry.flags & Flag.adapted ? NO_SITEMAP_SETTINGS : this.site.config.sitemap;
    return new SitemapSettings(defaults, this.field("sitemap"));
  }

  TranslationKey(): string {
    return this.entry.more.translationKey ?? this.Path();
  }

  Site(): Site {
    return this.site;
  }

  Sites(): Value {
    return this.site.Sites();
  }

  Language(): GoObject {
    return this.site.Language();
  }

  Lang(): string {
    return this.site.Lang();
  }

  GitInfo(): GitInfo | null {
    const { file } = this.entry;
    return file && this.site.config.enableGitInfo ? gitInfoOf(file, this.project.rendering) : null;
  }

  CodeOwners(): Value[] {
    return [];
  }

  ResourceType(): string {
    return "page";
  }

  String(): string {
    return this.entry.file === "" ? this.Path() : `/${this.entry.file}`;
  }
}
