import { Params } from "../go/values/value.ts";
import { placeKey, placePrefix, type SitePlace } from "./dimensions.ts";
import { decodeMarkup } from "./markup.ts";
import { decodePermalinks } from "./matcher.ts";
import { decodeOutputs } from "./outputs.ts";
import { decodeSegments } from "./segments.ts";
import type { Setting } from "./settings.ts";
import {
  decodeDateRules,
  decodeDeckle,
  decodeImaging,
  decodeMenus,
  decodeMinify,
  decodePrivacy,
  decodeRelated,
  decodeSecurity,
  decodeServices,
  decodeSitemap,
  decodeTaxonomies,
  NO_SITEMAP_SETTINGS,
} from "./tables.ts";
import type { LanguageConfig, SiteConfig } from "./types.ts";
import { escapeUrl, splitBaseUrl } from "./urls.ts";

export const DEFAULT_BASE_URL = "https://example.org/";

/** The top-level settings that need no more than their type checked. */
export const PLAIN_SETTINGS = {
  title: "",
  copyright: "",
  timeZone: "",
  hasCJKLanguage: false,
  enableMissingTranslationPlaceholders: false,
  buildDrafts: false,
  buildExpired: false,
  buildFuture: false,
  disableAliases: false,
  enableEmoji: false,
  enableGitInfo: false,
  enableRobotsTXT: false,
  canonifyURLs: false,
  relativeURLs: false,
  disablePathToLower: false,
  removePathAccents: false,
  refLinksNotFoundURL: "",
  sectionPagesMenu: "",
  summaryLength: 70,
  capitalizeListTitles: true,
  pluralizeListTitles: true,
};

/** What holds for every language. */
export interface SharedFacts
  extends Pick<
    SiteConfig,
    | "environment"
    | "variables"
    | "languageKeys"
    | "defaultContentLanguage"
    | "defaultContentLanguageInSubdir"
    | "isMultihost"
  > {
  /** Whether the site has a `languages` table, even of one, in which none has its own base URL. */
  readonly hasLanguagesOnOneHost: boolean;
}

function decodeBaseUrl(setting: Setting): string {
  const { origin, path } = splitBaseUrl(setting.text().trim() || DEFAULT_BASE_URL);
  const url = origin + escapeUrl(path.endsWith("/") ? path : `${path}/`);
  if (!/\s/.test(origin) && !/[?#]/.test(path) && isReadable(url)) return url;
  throw setting.error(`must be a plain address, such as "${DEFAULT_BASE_URL}"`);
}

function isReadable(url: string): boolean {
  try {
    return Boolean(decodeURI(new URL(url, "http://site").pathname));
  } catch {
    return false;
  }
}

function decodeUglyUrls(setting: Setting): SiteConfig["uglyURLs"] {
  return setting.isTable ? new Map(setting.entries().map((entry) => [entry.name, entry.flag()])) : setting.flag();
}

const paramsOf = ({ value }: Setting): Params => (value instanceof Params ? value : new Params());

function decodeLists(root: Setting) {
  const mainSections = root.at("params.mainSections").or(root.at("mainSections"));
  const taxonomies = decodeTaxonomies(root.at("taxonomies"));
  const pagination = root.at("pagination").over({ pagerSize: 10, path: "page", disableAliases: false });
  return {
    taxonomies,
    pagination,
    menus: decodeMenus(root.at("menus")),
    mainSections: mainSections.isSet && !mainSections.isTable ? mainSections.texts() : undefined,
    related: decodeRelated(root.at("related"), taxonomies),
    page: {
      nextPrevSortOrder: root.at("page.nextPrevSortOrder").choice("desc", "asc"),
      nextPrevInSectionSortOrder: root.at("page.nextPrevInSectionSortOrder").choice("desc", "asc"),
    },
    sitemap: decodeSitemap(root.at("sitemap"), { ...NO_SITEMAP_SETTINGS, priority: -1, filename: "sitemap.xml" }),
  };
}

/** `root` is the whole configuration, with this language's own settings already laid over it. */
export function decodeSite(
  root: Setting,
  language: LanguageConfig,
  place: SitePlace,
  { hasLanguagesOnOneHost, ...shared }: SharedFacts,
): Omit<SiteConfig, "cascade"> {
  const isAtRoot = language.key === shared.defaultContentLanguage && !shared.defaultContentLanguageInSubdir;
  const disableKinds = root
    .at("disableKinds")
    .lowerTexts()
    .map((kind) => (kind === "taxonomyterm" ? "taxonomy" : kind));
  return {
    ...shared,
    ...root.over(PLAIN_SETTINGS),
    ...decodeLists(root),
    ...decodeOutputs(root, !disableKinds.includes("rss")),
    key: placeKey(place),
    place,
    placePrefix: placePrefix(root, place),
    isInSegments: decodeSegments(root, place),
    language,
    languagePrefix: isAtRoot || shared.isMultihost ? "" : language.key,
    isMultilingual: shared.languageKeys.length > 1,
    disableDefaultLanguageRedirect:
      root.at("disableDefaultLanguageRedirect").flag() || root.at("disableDefaultSiteRedirect").flag(),
    baseURL: decodeBaseUrl(root.at("baseURL")),
    params: paramsOf(root.at("params")),
    author: paramsOf(root.at("author")),
    social: paramsOf(root.at("social")),
    disableKinds,
    ignoreLogs: root.at("ignoreErrors").or(root.at("ignoreLogs")).lowerTexts(),
    uglyURLs: decodeUglyUrls(root.at("uglyURLs")),
    refLinksErrorLevel: root.at("refLinksErrorLevel").choice("error", "warning"),
    titleCaseStyle: root.at("titleCaseStyle").choice("ap", "chicago", "go", "firstupper", "none"),
    permalinks: decodePermalinks(root.at("permalinks")),
    frontmatter: decodeDateRules(root.at("frontmatter")),
    markup: decodeMarkup(root, hasLanguagesOnOneHost),
    imaging: decodeImaging(root.at("imaging")),
    minify: decodeMinify(root),
    services: decodeServices(root),
    privacy: decodePrivacy(root.at("privacy")),
    security: decodeSecurity(root),
    deckle: decodeDeckle(root.at("deckle")),
  };
}
