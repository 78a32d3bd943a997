import type { TitleStyle } from "../go/text/title-case.ts";
import type { Params } from "../go/values/value.ts";
import type { Matrix, SitePlace } from "./dimensions.ts";

export const PAGE_KINDS = ["home", "page", "section", "taxonomy", "term"] as const;
export type PageKind = (typeof PAGE_KINDS)[number];

export const isPageKind = (word: string): word is PageKind => (PAGE_KINDS as readonly string[]).includes(word);

export interface LanguageConfig {
  /** In lower case, such as "en" or "pt-br". */
  readonly key: string;
  readonly label: string;
  /** As configured, or else the key. */
  readonly locale: string;
  readonly direction: string;
  readonly title: string;
  readonly weight: number;
}

export interface MediaType {
  /** Such as "application/rss+xml", whose main type is "application" and whose subtype is "rss". */
  readonly type: string;
  readonly mainType: string;
  readonly subType: string;
  /** Without dots. The first is the one that output files get. */
  readonly suffixes: readonly string[];
  readonly delimiter: string;
}

export interface OutputFormat {
  /** In lower case. */
  readonly name: string;
  readonly mediaType: MediaType;
  readonly path: string;
  readonly baseName: string;
  readonly rel: string;
  readonly protocol: string;
  readonly isPlainText: boolean;
  readonly isHTML: boolean;
  readonly noUgly: boolean;
  readonly ugly: boolean;
  readonly notAlternative: boolean;
  readonly root: boolean;
  readonly permalinkable: boolean;
  readonly weight: number;
}

/** Globs that a page must all match. An empty one sets no condition. See `matchesPage`. */
export interface PageMatcher {
  readonly path: string;
  readonly kind: string;
  readonly environment: string;
  /** Patterns, not yet names. */
  readonly sites: Matrix;
}

export interface PermalinkRule {
  readonly target: PageMatcher;
  readonly pattern: string;
}

export interface CascadeRule {
  readonly target: PageMatcher;
  /** Front matter as written, without the target: custom values may be at the top or under `params`. */
  readonly values: Params;
}

export interface MenuEntryConfig {
  readonly identifier: string;
  readonly parent: string;
  readonly name: string;
  readonly title: string;
  readonly pre: string;
  readonly post: string;
  readonly url: string;
  readonly pageRef: string;
  readonly weight: number;
  readonly params: Params;
}

export interface TaxonomyConfig {
  readonly singular: string;
  readonly plural: string;
}

/** Where each date comes from, in order: lower-case field names, ":filename", ":filemodtime" or ":git". */
export interface DateRules {
  readonly date: readonly string[];
  readonly lastmod: readonly string[];
  readonly publishDate: readonly string[];
  readonly expiryDate: readonly string[];
}

export interface RelatedIndex {
  /** In lower case. */
  readonly name: string;
  readonly type: "basic" | "fragments";
  readonly applyFilter: boolean;
  readonly pattern: string;
  readonly weight: number;
  readonly cardinalityThreshold: number;
  /** Also true when it is set for all indices. */
  readonly toLower: boolean;
  readonly tokenize: boolean;
  readonly minTokenLength: number;
}

export interface RelatedConfig {
  readonly threshold: number;
  readonly includeNewer: boolean;
  readonly toLower: boolean;
  readonly indices: readonly RelatedIndex[];
}

export interface SitemapConfig {
  readonly changeFreq: string;
  /** -1 when unset. */
  readonly priority: number;
  readonly filename: string;
  readonly disable: boolean;
}

export interface HighlightConfig {
  readonly style: string;
  readonly codeFences: boolean;
  readonly wrapperClass: string;
  readonly noClasses: boolean;
  /** "inline" and "table" arrive as true, with `lineNumbersInTable` set to match. */
  readonly lineNos: boolean;
  readonly lineNumbersInTable: boolean;
  readonly anchorLineNos: boolean;
  readonly lineAnchors: string;
  readonly lineNoStart: number;
  readonly hlLines: string;
  readonly hlInline: boolean;
  readonly tabWidth: number;
  readonly guessSyntax: boolean;
}

export interface TypographerConfig {
  readonly disable: boolean;
  readonly leftSingleQuote: string;
  readonly rightSingleQuote: string;
  readonly leftDoubleQuote: string;
  readonly rightDoubleQuote: string;
  readonly enDash: string;
  readonly emDash: string;
  readonly ellipsis: string;
  readonly leftAngleQuote: string;
  readonly rightAngleQuote: string;
  readonly apostrophe: string;
}

export type Delimiters = readonly (readonly [open: string, close: string])[];
export type UseEmbedded = "auto" | "never" | "always" | "fallback";

export interface GoldmarkConfig {
  readonly renderer: { readonly hardWraps: boolean; readonly xhtml: boolean; readonly unsafe: boolean };
  readonly parser: {
    readonly autoHeadingID: boolean;
    readonly autoDefinitionTermID: boolean;
    readonly autoIDType: "github" | "github-ascii" | "blackfriday";
    readonly attribute: { readonly title: boolean; readonly block: boolean };
    readonly wrapStandAloneImageWithinParagraph: boolean;
  };
  readonly extensions: {
    readonly typographer: TypographerConfig;
    readonly footnote: {
      readonly enable: boolean;
      readonly enableAutoIDPrefix: boolean;
      readonly backlinkHTML: string;
    };
    readonly definitionList: boolean;
    readonly extras: Readonly<
      Record<"delete" | "insert" | "mark" | "subscript" | "superscript", { readonly enable: boolean }>
    >;
    readonly passthrough: {
      readonly enable: boolean;
      readonly delimiters: { readonly inline: Delimiters; readonly block: Delimiters };
    };
    readonly table: boolean;
    readonly strikethrough: boolean;
    readonly linkify: boolean;
    readonly linkifyProtocol: string;
    readonly taskList: boolean;
    readonly cjk: {
      readonly enable: boolean;
      readonly eastAsianLineBreaks: boolean;
      readonly eastAsianLineBreaksStyle: string;
      readonly escapedSpace: boolean;
    };
  };
  readonly duplicateResourceFiles: boolean;
  readonly renderHooks: Readonly<Record<"image" | "link", { readonly useEmbedded: UseEmbedded }>>;
}

export interface MarkupConfig {
  readonly highlight: HighlightConfig;
  readonly tableOfContents: { readonly startLevel: number; readonly endLevel: number; readonly ordered: boolean };
  readonly goldmark: GoldmarkConfig;
  readonly asciidocExt: AsciiDocConfig;
}

export interface AsciiDocConfig {
  readonly attributes: Readonly<Record<string, string | false>>;
  readonly extensions: readonly string[];
  readonly noHeaderOrFooter: boolean;
  readonly preserveTOC: boolean;
  readonly sectionNumbers: boolean;
  readonly workingFolderCurrent: boolean;
}

export interface ImagingConfig {
  /** The anchor and the colour are in lower case, and the colour has no "#". */
  readonly anchor: string;
  readonly bgColor: string;
  readonly exif: {
    readonly includeFields: string;
    readonly excludeFields: string;
    readonly disableDate: boolean;
    readonly disableLatLong: boolean;
  };
  readonly meta: { readonly fields: readonly string[]; readonly sources: readonly string[] };
  readonly jpeg: { readonly quality: number };
  readonly webp: { readonly quality: number; readonly compression: string };
  readonly avif: { readonly quality: number; readonly compression: string };
}

export interface MinifyConfig {
  readonly minifyOutput: boolean;
  readonly disableHTML: boolean;
  readonly disableCSS: boolean;
  readonly disableJS: boolean;
  readonly disableJSON: boolean;
  readonly disableSVG: boolean;
  readonly disableXML: boolean;
  readonly tdewolff: {
    readonly html: {
      readonly keepComments: boolean;
      readonly keepSpecialComments: boolean;
      readonly keepQuotes: boolean;
      readonly keepWhitespace: boolean;
    };
    readonly xml: { readonly keepWhitespace: boolean };
  };
}

export interface ServicesConfig {
  readonly disqus: { readonly shortname: string };
  readonly googleAnalytics: { readonly id: string };
  readonly instagram: { readonly disableInlineCSS: boolean };
  readonly x: { readonly disableInlineCSS: boolean };
  /** -1 means no limit. */
  readonly rss: { readonly limit: number };
}

export interface PrivacyConfig {
  readonly disqus: { readonly disable: boolean };
  readonly googleAnalytics: {
    readonly disable: boolean;
    readonly respectDoNotTrack: boolean;
    readonly anonymizeIP: boolean;
    readonly useSessionStorage: boolean;
  };
  readonly instagram: { readonly disable: boolean; readonly simple: boolean };
  readonly vimeo: { readonly disable: boolean; readonly enableDNT: boolean; readonly simple: boolean };
  readonly x: { readonly disable: boolean; readonly enableDNT: boolean; readonly simple: boolean };
  readonly youTube: { readonly disable: boolean; readonly privacyEnhanced: boolean };
}

/** Go regular expressions: one must match, and none that begins with "! " may. "none" allows nothing. */
export type AllowList = readonly string[];

export interface SecurityConfig {
  readonly funcs: { readonly getenv: AllowList };
  readonly http: { readonly urls: AllowList; readonly methods: AllowList };
  readonly allowContent: AllowList;
  /** Also true when it is set at the top level. */
  readonly enableInlineShortcodes: boolean;
}

/** The `[deckle]` table. */
export interface DeckleConfig {
  /** Closes the whole site to all but its owner and those with a signed link. */
  readonly private: boolean;
  /** Adds the `<link>` tags by which apps find Micropub and IndieAuth to the home page. */
  readonly micropubLinks: boolean;
  /** The WebSub hub to ping when a feed changes, or "". */
  readonly hub: string;
  /** How many entries each of Deckle's own feeds holds, or 0 if the site does not say. */
  readonly feedLimit: number;
}

export type OutputFilter = (kind: string, path: string, format: string) => boolean;

/** The settings of one site, with every default filled in. */
export interface SiteConfig {
  /** Tells it from the project's other sites. */
  readonly key: string;
  readonly place: SitePlace;
  /** The folders of its role and version, which come before its language's: "" or "/guest/v1.0.0". */
  readonly placePrefix: string;
  /** Always ends in a slash, and may be a bare path. */
  readonly baseURL: string;
  readonly title: string;
  readonly copyright: string;
  readonly environment: string;
  /** The `HUGO_*` variables that it was published with. */
  readonly variables?: Readonly<Record<string, string>> | undefined;
  /** An IANA name, or "" for UTC. */
  readonly timeZone: string;
  readonly params: Params;
  /** The removed `author` and `social` tables, for old themes. */
  readonly author: Params;
  readonly social: Params;

  readonly language: LanguageConfig;
  /** The folder of this language's URLs, without slashes: "" or "de". Always "" on a multihost site. */
  readonly languagePrefix: string;
  /** The enabled languages, in order. */
  readonly languageKeys: readonly string[];
  readonly defaultContentLanguage: string;
  readonly defaultContentLanguageInSubdir: boolean;
  readonly disableDefaultLanguageRedirect: boolean;
  readonly isMultilingual: boolean;
  readonly isMultihost: boolean;
  readonly hasCJKLanguage: boolean;
  readonly enableMissingTranslationPlaceholders: boolean;

  readonly buildDrafts: boolean;
  readonly buildExpired: boolean;
  readonly buildFuture: boolean;
  /** In lower case: page kinds, and "rss", "sitemap", "robotstxt" and "404". */
  readonly disableKinds: readonly string[];
  readonly disableAliases: boolean;
  readonly enableEmoji: boolean;
  readonly enableGitInfo: boolean;
  readonly enableRobotsTXT: boolean;
  /** In lower case. */
  readonly ignoreLogs: readonly string[];

  readonly canonifyURLs: boolean;
  readonly relativeURLs: boolean;
  /** For the whole site, or by top-level section. See `usesUglyUrls`. */
  readonly uglyURLs: boolean | ReadonlyMap<string, boolean>;
  readonly disablePathToLower: boolean;
  readonly removePathAccents: boolean;
  /** The first rule that matches wins. The map form arrives as rules too. */
  readonly permalinks: readonly PermalinkRule[];
  readonly refLinksErrorLevel: "error" | "warning";
  readonly refLinksNotFoundURL: string;

  readonly cascade: readonly CascadeRule[];
  readonly frontmatter: DateRules;
  /** Ordered by plural. */
  readonly taxonomies: readonly TaxonomyConfig[];
  /** By lower-case name. Entries are in the order written. */
  readonly menus: ReadonlyMap<string, readonly MenuEntryConfig[]>;
  readonly sectionPagesMenu: string;
  /** From `mainSections` or `params.mainSections`. Undefined means the section with the most pages. */
  readonly mainSections: readonly string[] | undefined;
  readonly summaryLength: number;
  readonly titleCaseStyle: TitleStyle;
  readonly capitalizeListTitles: boolean;
  readonly pluralizeListTitles: boolean;
  readonly page: { readonly nextPrevSortOrder: "asc" | "desc"; readonly nextPrevInSectionSortOrder: "asc" | "desc" };
  readonly pagination: { readonly pagerSize: number; readonly path: string; readonly disableAliases: boolean };
  readonly related: RelatedConfig;
  readonly sitemap: SitemapConfig;

  /** By type, in its order. */
  readonly mediaTypes: ReadonlyMap<string, MediaType>;
  /** The media types whose files are pages. */
  readonly contentTypes: readonly MediaType[];
  /** By lower-case name, in the order in which Hugo renders them. */
  readonly outputFormats: ReadonlyMap<string, OutputFormat>;
  /** In the order written, so that the first is the primary one. RSS is left out when it is disabled. */
  readonly outputs: Readonly<Record<PageKind, readonly OutputFormat[]>>;
  readonly defaultOutputFormat: string;
  /** Set where `renderSegments` leaves some outputs out. */
  readonly isInSegments: OutputFilter | undefined;

  readonly markup: MarkupConfig;
  readonly imaging: ImagingConfig;
  readonly minify: MinifyConfig;
  readonly services: ServicesConfig;
  readonly privacy: PrivacyConfig;
  readonly security: SecurityConfig;
  readonly deckle: DeckleConfig;
}

export const COMPONENTS = ["archetypes", "assets", "content", "data", "i18n", "layouts", "static"] as const;
export type Component = (typeof COMPONENTS)[number];

/** A folder or file of the site's, seen at some place in one component. */
export interface Mount {
  /** From the site's root, without slashes at its ends. */
  readonly source: string;
  readonly component: Component;
  /** Within the component. Its root is "". */
  readonly target: string;
  /** 0 for the project, then 1, 2… for themes and modules in order of precedence. */
  readonly module: number;
  /** The sites that it is for, by name. */
  readonly matrix: Matrix;
  /** The sites in which its pages stand in for missing ones. */
  readonly complements: Matrix;
  /** Globs over paths within `source`. The first that matches decides, and one that begins with "! " excludes. */
  readonly files: readonly string[];
}

/** A theme or other module. */
export interface ModuleInfo {
  /** As the site names it. */
  readonly path: string;
  readonly folder: string;
  /** Of one that was downloaded or vendored. */
  readonly version?: string | undefined;
}

export interface ConfigWarning {
  readonly message: string;
  readonly position?: { readonly file: string; readonly line?: number };
}

export interface ProjectConfig {
  /** One for each enabled language, version and role, in Hugo's order. */
  readonly sites: readonly SiteConfig[];
  /** The one of `sites` that has the default language, version and role. */
  readonly defaultSite: SiteConfig;
  readonly disabledLanguages: readonly string[];
  /** In order of precedence. */
  readonly mounts: readonly Mount[];
  /** In order of precedence, without the project itself. */
  readonly modules: readonly ModuleInfo[];
  /** Go regular expressions for source paths to leave out. */
  readonly ignoreFiles: readonly string[];
  readonly warnings: readonly ConfigWarning[];
}
