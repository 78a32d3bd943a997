import { isAllowed } from "../config/allow-list.ts";
import { matrixOf, type SitePlace } from "../config/dimensions.ts";
import type { Location, Mounts } from "../config/mounts.ts";
import type { ProjectConfig } from "../config/types.ts";
import { splitFrontMatter } from "../data/front-matter.ts";
import { toParams } from "../data/params.ts";
import { decodeText, seemsOtherCodePage } from "../data/text.ts";
import type { History } from "../git/history.ts";
import { hasCjk } from "../go/text/words.ts";
import { tryText } from "../go/values/cast.ts";
import type { Params, Value } from "../go/values/value.ts";
import { type ContentFormat, formatNamed, storeFormat } from "../markup/format.ts";
import type { Warn } from "../support/error.ts";
import type { FileDates } from "./dates.ts";
import { describePage } from "./describe.ts";
import { Flag, type Kind, type ResourceEntry } from "./entry.ts";
import { inFrontMatter } from "./field-error.ts";
import { branchKind } from "./kinds.ts";
import { bundleType, type FileName, normalisePath, parseFileName, spelledPagePath } from "./logical-path.ts";
import type { Outline } from "./outline.ts";
import type { PageSource } from "./page-source.ts";
import { complementedSites, overlay, type Placement, sitesOf } from "./placement.ts";
import { type IndexSettings, indexSettings } from "./settings.ts";
import { type IndexedPage, indexedPage } from "./shard.ts";

/** A file as one content mount sees it. */
export interface ContentFile extends Placement {
  readonly role: "page" | "resource" | "adapter";
  readonly file: string;
  readonly contentPath: string;
  readonly name: FileName;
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
  /** Throws a SiteError for text that cannot be rendered. */
  check(body: PageBody, format: ContentFormat, site: number): void;
  /** Outside `settle`, a format that needs a library finds none. */
  headingIds(body: PageBody, format: ContentFormat, site: number): readonly string[];
  /** Runs `index`, and again if `headingIds` had to load something first. */
  settle<T>(index: () => T): Promise<T>;
}

const ADAPTER_EXTENSIONS = ["gotmpl", "json", "toml", "yaml", "yml", "hugo", "html"];

/** A file for the same path wins over what an adapter made. */
export const ADAPTED_RANK = 1000;

/** After its mount's precedence, a file that names its language comes first. */
export const fileRank = ({ rank, name }: ContentFile): number => rank * 2 - (name.sites.languages ? 1 : 0);

/** Turns the site's files into catalog entries. */
export class Indexer {
  readonly settings: readonly IndexSettings[];
  readonly #config: ProjectConfig;
  readonly #places: readonly SitePlace[];
  readonly #mounts: Mounts;
  readonly #inspector: TextInspector;
  readonly #warn: Warn;
  readonly #history: History;

  constructor(config: ProjectConfig, mounts: Mounts, inspector: TextInspector, warn: Warn, history: History) {
    this.#history = history;
    this.settings = config.sites.map(indexSettings);
    this.#config = config;
    this.#places = config.sites.map(({ place }) => place);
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
    { path, priority, ...mount }: Pick<Location, "path" | "priority" | keyof Placement>,
  ): ContentFile | undefined {
    const { defaultSite, disabledLanguages } = this.#config;
    const isLanguage = (code: string) => defaultSite.languageKeys.includes(code) || disabledLanguages.includes(code);
    const name = parseFileName(path, isLanguage);
    const { axes } = defaultSite.place;
    const named = matrixOf((dimension) => name.sites[dimension]?.filter((one) => axes[dimension].includes(one)) ?? []);
    if (name.sites.languages && !named.languages) return undefined;
    const matrix = { ...mount.matrix, ...named };
    const extension = name.extension.toLowerCase();
    const isAdapter = name.name === "_content" && ADAPTER_EXTENSIONS.includes(extension);
    const isPage = defaultSite.contentTypes.some(({ suffixes }) => suffixes.includes(extension));
    const role = isAdapter ? "adapter" : isPage ? "page" : "resource";
    const namesLanguage = matrix.languages !== undefined;
    return {
      role,
      file,
      contentPath: path,
      name,
      matrix,
      complements: mount.complements,
      namesLanguage,
      rank: priority,
    };
  }

  resources(content: ContentFile): ResourceEntry[] {
    const { file, contentPath, name, namesLanguage } = content;
    const rank = fileRank(content) || undefined;
    const path = normalisePath(`${name.folder}/${name.name}${name.extension && "."}${name.extension}`);
    const complements = complementedSites(content, this.#places);
    return this.sitesOf(content).map((site) => ({ site, path, contentPath, file, namesLanguage, rank, complements }));
  }

  /** A file's placement as `sites` settings change it, strongest first. */
  place(placement: Placement, ...settings: (Value | undefined)[]): Placement {
    return overlay(placement, settings, this.#config.defaultSite.place);
  }

  sitesOf(placement: Placement): readonly number[] {
    return sitesOf(placement, this.#places);
  }

  /** See `TextInspector.settle`. */
  settle<T>(index: () => T): Promise<T> {
    return this.#inspector.settle(index);
  }

  pages(content: ContentFile, bytes: Uint8Array, outline: Outline): IndexedPage[] {
    if (seemsOtherCodePage(bytes)) {
      this.#warn("this page is not in UTF-8, and its text is likely garbled; save it as UTF-8", { file: content.file });
    }
    const text = decodeText(bytes);
    const { data, body, bodyLine } = splitFrontMatter(text, content.file);
    return inFrontMatter(content.file, text, () =>
      this.pagesFrom(content, toParams(data), { text: body, file: content.file, firstLine: bodyLine }, outline),
    );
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
    const format = formatNamed(tryText(frontMatter.get("markup")) || this.#markupOf(name));
    if (!isAllowed(this.#config.defaultSite.security.allowContent, `text/${format.name}`)) {
      const message = `Hugo now refuses ${format.title} content, which still works here; use security.allowContent = [".*"]`;
      this.#warn(message, { file });
    }
    const spelledPath = overrides.spelledPath ?? spelledPagePath(name);
    const flags = { leaf: Flag.leaf, branch: Flag.branch, none: 0 }[bundleType(name) ?? "none"];
    const path = normalisePath(spelledPath);
    const kindIn = (settings: IndexSettings) =>
      flags === Flag.branch || path === "/" ? branchKind(path, settings) : "page";
    const placement = this.placePage(content, frontMatter.get("sites"), outline, {
      path,
      kind: overrides.kind ?? kindIn(this.settings[0] as IndexSettings),
    });
    const more = {
      contentPath: file === `content/${contentPath}` ? undefined : contentPath,
      rank: rank || undefined,
      complements: complementedSites(placement, this.#places),
      ...storeFormat(format),
      ...overrides.more,
    };
    return this.sitesOf(placement).map((site) => {
      const settings = this.settings[site] as IndexSettings;
      const kind = kindIn(settings);
      const hasCjkText =
        settings.hasCJKLanguage && (hasCjk(body.text) || hasCjk(tryText(frontMatter.get("title")) ?? ""));
      const source = {
        site,
        kind,
        spelledPath,
        file,
        frontMatter,
        flags,
        text: body.text,
        hasCjkText,
        fileDates: this.#datesOf(file, site),
        ...overrides,
        more,
      };
      const page = describePage(source, settings, outline, (message) => this.#warn(message, { file }));
      if (!(page.entry.flags & Flag.draft)) this.#inspector.check(body, format, site);
      if (settings.markup) page.fields.set("headings", this.#inspector.headingIds(body, format, site));
      return indexedPage(page.entry, page);
    });
  }

  #datesOf(file: string, site: number): FileDates {
    const usesGit = this.#config.sites[site]?.enableGitInfo;
    return {
      git: usesGit ? this.#history.commitsOf(file)[0]?.authorDate : undefined,
      saved: this.#history.savedAt(file),
    };
  }

  /** A site may give a content type more suffixes, such as "mdx". */
  #markupOf({ extension }: FileName): string {
    const type = this.#config.defaultSite.contentTypes.find(({ suffixes }) =>
      suffixes.includes(extension.toLowerCase()),
    );
    return type?.subType ?? extension;
  }

  /** Where a page goes, by its file, its own `sites` setting and those that it inherits. */
  placePage(file: Placement, own: Value | undefined, outline: Outline, page: { path: string; kind: Kind }): Placement {
    if (this.#places.length === 1) return file;
    const ownSites = this.sitesOf(this.place(file, own));
    const inherited = outline.inheritedSites(
      page,
      ownSites.map((site) => this.settings[site] as IndexSettings),
    );
    return this.place(file, own, ...inherited);
  }
}
