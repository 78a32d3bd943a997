import type { Location, Mounts } from "../../config/mounts.ts";
import type { ProjectConfig } from "../../config/types.ts";
import { splitFrontMatter } from "../../formats/front-matter.ts";
import { compileGlobList } from "../../formats/glob.ts";
import { toParams } from "../../formats/params.ts";
import { toTextList, tryText } from "../../values/cast.ts";
import { SiteError, type Warn } from "../../values/error.ts";
import type { Params, Value } from "../../values/value.ts";
import { paramAt } from "../params.ts";
import { branchKind, describePage, type PageSource } from "./describe.ts";
import { Flag, type ResourceEntry } from "./entry.ts";
import { FieldError } from "./field-error.ts";
import { type FileName, normalisePath, parseFileName, spelledPagePath } from "./logical-path.ts";
import type { Outline } from "./outline.ts";
import { type IndexSettings, indexSettings } from "./settings.ts";
import { type IndexedPage, indexedPage } from "./shard.ts";

/** A file as one content mount sees it. */
export interface ContentFile {
  readonly role: "page" | "resource" | "adapter";
  readonly file: string;
  readonly contentPath: string;
  readonly name: FileName;
  readonly sites: readonly number[];
  readonly namesLanguage: boolean;
  readonly rank: number;
}

export interface PageBody {
  readonly text: string;
  readonly file: string;
  readonly firstLine: number;
}

/** What indexing asks of the layers that understand a page's text. */
export interface TextInspector {
  /** Throws a SiteError for a markup that is not rendered. */
  markup(name: string): "markdown" | "html";
  /** Throws a SiteError for text that cannot be rendered. */
  check(body: PageBody): void;
  headingIds(body: PageBody, site: number): readonly string[];
}

const CJK = /[\p{Script=Han}\p{Script=Hangul}\p{Script=Hiragana}\p{Script=Katakana}]/u;
const ADAPTER_EXTENSIONS = ["gotmpl", "json", "toml", "yaml", "yml", "hugo", "html"];

/** Turns the site's files into catalog entries. */
export class Indexer {
  readonly settings: readonly IndexSettings[];
  readonly #config: ProjectConfig;
  readonly #mounts: Mounts;
  readonly #inspector: TextInspector;
  readonly #warn: Warn;

  constructor(config: ProjectConfig, mounts: Mounts, inspector: TextInspector, warn: Warn) {
    this.settings = config.sites.map(indexSettings);
    this.#config = config;
    this.#mounts = mounts;
    this.#inspector = inspector;
    this.#warn = warn;
  }

  /** What a file is to the content. `isSource` says that it is something else as well, or instead. */
  classify(file: string): { content: ContentFile[]; isSource: boolean } {
    const locations = this.#mounts.locate(file);
    const content = locations.flatMap((at) => (at.component === "content" ? (this.contentFile(file, at) ?? []) : []));
    const isPage =
      content.length === locations.length && content.length > 0 && content.every(({ role }) => role === "page");
    return { content, isSource: !isPage };
  }

  /** Undefined for a file in a language that is turned off. */
  contentFile(
    file: string,
    { path, languages, priority }: Pick<Location, "path" | "languages" | "priority">,
  ): ContentFile | undefined {
    const { defaultSite, disabledLanguages } = this.#config;
    const isLanguage = (code: string) => defaultSite.languageKeys.includes(code) || disabledLanguages.includes(code);
    const name = parseFileName(path, isLanguage);
    const named = name.languages.length > 0 ? name.languages : languages;
    const keys = named.length > 0 ? named : [defaultSite.language.key];
    const sites = keys.map((key) => defaultSite.languageKeys.indexOf(key)).filter((site) => site >= 0);
    if (sites.length === 0) return undefined;
    const extension = name.extension.toLowerCase();
    const isAdapter = name.name === "_content" && ADAPTER_EXTENSIONS.includes(extension);
    const isPage = defaultSite.contentTypes.some(({ suffixes }) => suffixes.includes(extension));
    // After the mount's precedence come: a file for this language alone, a list page, and Markdown.
    const lesser = [name.languages.length === 0 && sites.length > 1, name.name !== "_index", extension !== "md"];
    const rank = lesser.reduce((sum, isLesser) => sum * 2 + Number(isLesser), priority) - 2;
    const role = isAdapter ? "adapter" : isPage ? "page" : "resource";
    return { role, file, contentPath: path, name, sites, namesLanguage: named.length > 0, rank };
  }

  resources({ file, contentPath, name, sites, namesLanguage }: ContentFile): ResourceEntry[] {
    const path = normalisePath(`${name.folder}/${name.name}${name.extension && "."}${name.extension}`);
    return sites.map((site) => ({ site, path, contentPath, file, namesLanguage }));
  }

  /** The languages that a page is in: those that its front matter names, or else its file's. */
  sitesOf(setting: Value | undefined, otherwise: readonly number[]): readonly number[] {
    const globs = setting instanceof Map ? toTextList(paramAt(setting, "matrix.languages") ?? []) : [];
    if (globs.length === 0) return otherwise;
    const matches = compileGlobList(globs);
    return this.settings.flatMap(({ languageKey }, site) => (matches(languageKey) ? [site] : []));
  }

  pages(content: ContentFile, text: string, outline: Outline): IndexedPage[] {
    const { data, body, bodyLine } = splitFrontMatter(text, content.file);
    try {
      return this.pagesFrom(content, toParams(data), { text: body, file: content.file, firstLine: bodyLine }, outline);
    } catch (error) {
      if (error instanceof FieldError) throw error.in(content.file, text);
      if (!(error instanceof SiteError) || error.position) throw error;
      throw new SiteError(error.reason, { file: content.file, line: 1 }, { cause: error });
    }
  }

  /** `overrides` are for a page that is made from data. */
  pagesFrom(
    content: ContentFile,
    frontMatter: Params,
    body: PageBody,
    outline: Outline,
    overrides: Partial<PageSource> = {},
  ): IndexedPage[] {
    const { file, contentPath, name, rank } = content;
    const markup = this.#inspector.markup(tryText(frontMatter.get("markup")) || name.extension);
    const spelledPath = overrides.spelledPath ?? spelledPagePath(name);
    const flags = name.name === "index" ? Flag.leaf : name.name === "_index" ? Flag.branch : 0;
    const more = {
      contentPath: file === `content/${contentPath}` ? undefined : contentPath,
      rank: rank || undefined,
      isHtml: markup === "html" || undefined,
      ...overrides.more,
    };
    const path = normalisePath(spelledPath);
    const kindIn = (settings: IndexSettings) =>
      flags === Flag.branch || path === "/" ? branchKind(path, settings) : "page";
    const own = this.settings[content.sites[0] ?? 0] as IndexSettings;
    const inherited = this.settings.length > 1 ? outline.inheritedSites({ path, kind: kindIn(own) }, own) : undefined;
    return this.sitesOf(frontMatter.get("sites") ?? inherited, content.sites).map((site) => {
      const settings = this.settings[site] as IndexSettings;
      const kind = kindIn(settings);
      const hasCjkText =
        settings.hasCJKLanguage && (CJK.test(body.text) || CJK.test(tryText(frontMatter.get("title")) ?? ""));
      const source = { site, kind, spelledPath, file, frontMatter, flags, hasCjkText, ...overrides, more };
      const page = describePage(source, settings, outline, (message) => this.#warn(message, { file }));
      if (!(page.entry.flags & Flag.draft)) this.#inspector.check(body);
      if (settings.markup && markup === "markdown") page.fields.set("headings", this.#inspector.headingIds(body, site));
      return indexedPage(page.entry, page);
    });
  }
}
