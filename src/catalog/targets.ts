import { fullSuffix } from "../config/media-types.ts";
import type { OutputFormat, PageKind, SiteConfig } from "../config/types.ts";
import { escapePath, escapeUrl, makePath, relativeBase, usesUglyUrls } from "../config/urls.ts";
import { type Entry, Flag, isBranchKind, type StandaloneKind } from "./entry.ts";
import { sectionOf } from "./kinds.ts";
import { joinPath, lastPart, parentPath } from "./logical-path.ts";

/** Where one output of a page goes. Each path is decoded, and begins at the base URL with a slash. */
export interface Target {
  /** The file that Hugo would write. */
  readonly file: string;
  readonly link: string;
  /** Where the page's resources go. The root is "". */
  readonly folder: string;
}

const STANDALONE_FORMATS: Record<StandaloneKind, string> = {
  "404": "404",
  robotstxt: "robots",
  sitemap: "sitemap",
  sitemapindex: "sitemapindex",
};

const isFolderEntry = (entry: Entry): boolean =>
  isBranchKind(entry.kind) || (entry.flags & (Flag.leaf | Flag.adapted)) !== 0;

export const sectionOfEntry = (entry: Entry): string => sectionOf(entry.path, isBranchKind(entry.kind));

export const isStandalone = (entry: Entry): entry is Entry & { kind: StandaloneKind } =>
  entry.kind !== "page" && !isBranchKind(entry.kind);

export const suffixOf = ({ mediaType }: OutputFormat): string => fullSuffix(mediaType);

/** The first is the primary one. */
export function formatsOf(entry: Entry, config: SiteConfig): readonly OutputFormat[] {
  const named = (name: string) => config.outputFormats.get(name) ?? [];
  if (isStandalone(entry)) return [STANDALONE_FORMATS[entry.kind]].flatMap(named);
  const formats = entry.more.outputs?.flatMap(named) ?? config.outputs[entry.kind as PageKind];
  return entry.flags & Flag.noRender ? formats.slice(0, 1) : formats;
}

/** A multihost site's languages have hosts of their own, but are built into folders. */
export const hostFolder = (config: SiteConfig): string => (config.isMultihost ? `/${config.language.key}` : "");

/** What a site's links begin with, after the base URL: "", "/de" or "/guest/v1.0.0/de". */
export const sitePrefix = ({ placePrefix, languagePrefix }: SiteConfig): string =>
  languagePrefix === "" ? placePrefix : `${placePrefix}/${languagePrefix}`;

/** The folder that a site is built into. */
export const siteFolder = (config: SiteConfig): string => hostFolder(config) + sitePrefix(config);

/** `pager` is the number of a page of a paginated list. */
export function targetOf(entry: Entry, config: SiteConfig, format: OutputFormat, pager?: number): Target {
  const pagerPath = pager === undefined ? "" : `/${makePath(config, config.pagination.path)}/${pager}`;
  const url = entry.kind === "home" ? undefined : entry.more.url;
  const { file, link, folder } = isStandalone(entry)
    ? standaloneTarget(entry.kind, config, format)
    : url === undefined
      ? stemTarget(entry, config, format, pagerPath)
      : urlTarget(url, format, pagerPath);
  const prefix = prefixOf(entry, config, format, url);
  return { file: hostFolder(config) + prefix + file, link: prefix + link, folder: prefix + folder };
}

function prefixOf(entry: Entry, config: SiteConfig, format: OutputFormat, url: string | undefined): string {
  if (config.isMultihost) return config.placePrefix;
  if (entry.kind === "sitemap" && config.isMultilingual) return `${config.placePrefix}/${config.language.key}`;
  return format.root || url?.startsWith("/") ? "" : sitePrefix(config);
}

function standaloneTarget(kind: StandaloneKind, config: SiteConfig, format: OutputFormat): Target {
  const name = kind.startsWith("sitemap") ? config.sitemap.filename.replace(/\.[^.]*$/, "") : "";
  const file = joinPath(format.path, (name || format.baseName || kind) + suffixOf(format));
  return { file, link: file, folder: "" };
}

function indexIn(folder: string, name: string, keepsName = false): Target {
  const file = `${folder}/${name}`;
  return { file, link: name === "index.html" && !keepsName ? `${folder}/` : file, folder };
}

function urlTarget(url: string, format: OutputFormat, pagerPath: string): Target {
  const path = joinPath(format.path, url, pagerPath).replace(/\/$/, "");
  if (url.endsWith("/") || !url.includes(".")) return indexIn(path, format.baseName + suffixOf(format));
  const name = lastPart(path);
  if (name.startsWith(`${format.baseName}.`)) return indexIn(path.slice(0, -name.length - 1), name);
  return { file: path, link: path, folder: path.replace(/\.[^./]*$/, "") };
}

function stemTarget(entry: Entry, config: SiteConfig, format: OutputFormat, pagerPath: string): Target {
  const stem = entry.more.stem ?? entry.path;
  const formatPath = format.path && joinPath(makePath(config, format.path));
  const folder = formatPath + (stem === "/" ? "" : stem) + pagerPath;
  const baseName = config.disablePathToLower ? format.baseName : format.baseName.toLowerCase();
  const isUgly = (format.ugly || (config.uglyURLs && usesUglyUrls(config, sectionOfEntry(entry)))) && !format.noUgly;
  const isNamedAsIndex = !isFolderEntry(entry) && !entry.more.hasPattern && lastPart(stem) === format.baseName;
  if (isNamedAsIndex) return indexIn(parentPath(folder).replace(/\/$/, ""), baseName + suffixOf(format));
  if (!isUgly || (entry.kind !== "page" && entry.kind !== "term"))
    return indexIn(folder, baseName + suffixOf(format), isUgly);
  const file = folder + suffixOf(format);
  return { file, link: file, folder };
}

/** A link as it is written in a page. One from front matter may be escaped already. */
export const escapeLink = (entry: Entry, link: string): string =>
  entry.more.url === undefined ? escapePath(link) : escapeUrl(link.replaceAll("#", "%23"));

export const relPermalink = (config: SiteConfig, escapedLink: string): string => relativeBase(config) + escapedLink;

export function permalink(config: SiteConfig, escapedLink: string, protocol = ""): string {
  const base = config.baseURL.slice(0, -1);
  const scheme = protocol === "" || protocol.includes(":") ? protocol : `${protocol}://`;
  return (scheme ? base.replace(/^[a-z]+:\/\//i, scheme) : base) + escapedLink;
}

/** The old addresses that lead to one format of a page, as files from the base URL. */
export function aliasesOf(entry: Entry, config: SiteConfig, format: OutputFormat): string[] {
  const isUgly = usesUglyUrls(config, sectionOfEntry(entry));
  const host = hostFolder(config);
  return (entry.more.aliases ?? []).map((alias) => {
    const base = alias.startsWith("/")
      ? joinPath(siteFolder(config), format.path)
      : parentPath(host + targetOf(entry, config, format).folder);
    const path = joinPath(base, alias);
    return isUgly && !hasSuffixOf(format, path) ? path + suffixOf(format) : path;
  });
}

const hasSuffixOf = (format: OutputFormat, path: string): boolean =>
  format.mediaType.suffixes.some((suffix) => path.endsWith(`.${suffix}`));

export const aliasFile = (path: string, format: OutputFormat): string =>
  hasSuffixOf(format, path) ? path : joinPath(path, format.baseName + suffixOf(format));
