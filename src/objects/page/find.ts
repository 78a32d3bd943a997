import { Flag, isBranchKind } from "../../catalog/entry.ts";
import {
  joinPath,
  lastPart,
  normalisePath,
  parentPath,
  parseFileName,
  spelledPagePath,
} from "../../catalog/logical-path.ts";
import { toText } from "../../go/values/cast.ts";
import { Params, type Value } from "../../go/values/value.ts";
import { type Position, SiteError } from "../../support/error.ts";
import { decodePath } from "../../support/percent-encoding.ts";
import type { Site } from "../site/site.ts";
import type { Page } from "./page.ts";

const AMBIGUOUS = -1;

/** Resolves a path as `.GetPage` does. With `byName`, a bare name finds the one page that has it. */
export function findPage(site: Site, reference: string, from: Page | undefined, byName: boolean): Page | null {
  site.project.requirePages();
  const wanted = reference.replace(/\/+$/, "") || "/";
  const hasExtension = /\.[^./]+$/.test(wanted);
  const { byPath, standalone } = site.tree;
  const atLogicalPath = (path: string) => byPath.get(path) ?? (path === "/404" ? standalone.get("404") : undefined);
  const find = (path: string) => byPath.get(path) ?? atLogicalPath(logicalPath(site, path, hasExtension));
  let id: number | undefined;
  if (from && !wanted.startsWith("/")) {
    const { entry } = from;
    const isInside =
      isBranchKind(entry.kind) ||
      (entry.flags & (Flag.leaf | Flag.adapted) && hasExtension && wanted.startsWith("../"));
    id = find(joinPath(isInside ? entry.path : parentPath(entry.path), wanted));
    if (hasExtension && entry.file) id ??= mountedAt(site, joinPath(entry.file, "..", wanted));
  }
  if (id === undefined && !wanted.startsWith(".")) {
    id = find(joinPath(wanted));
    const { file } = site.Home().entry;
    if (hasExtension && file) id ??= mountedAt(site, joinPath(file, "..", wanted));
    if (byName && !wanted.includes("/")) id ??= named(site, lastPart(logicalPath(site, `/${wanted}`, hasExtension)));
  }
  if (id === AMBIGUOUS) throw new SiteError(`more than one page is named "${reference}"; give its whole path`);
  return site.project.pageOrNil(id);
}

function logicalPath(site: Site, path: string, hasExtension: boolean): string {
  // Menus look for pages on every render, mostly by paths that are logical already.
  if (/^(?:\/[a-z\d-]+)+$/.test(path) && !path.endsWith("/index") && !hasExtension) return path;
  const { contentTypes, languageKeys } = site.config;
  const name = parseFileName(normalisePath(hasExtension ? path : `${path}.md`), (code) => languageKeys.includes(code));
  const isContent = !hasExtension || contentTypes.some((type) => type.suffixes.includes(name.extension));
  return isContent ? spelledPagePath(name) : normalisePath(path);
}

/** A link may be written to where a file is, though a mount puts its page elsewhere. */
function mountedAt(site: Site, file: string): number | undefined {
  const { pageTree } = site.project;
  const byFile = pageTree.index(`${site.key}:files`, () => {
    const mounted = [...site.tree.byPath.values()].filter((id) => pageTree.entry(id).more.contentPath !== undefined);
    return new Map(mounted.map((id) => [`/${pageTree.entry(id).file}`, id]));
  });
  return byFile.get(file);
}

function named(site: Site, name: string): number | undefined {
  const byName = site.project.pageTree.index(`${site.key}:names`, () => {
    const ids = new Map<string, number>();
    for (const [path, id] of site.tree.byPath) ids.set(lastPart(path), ids.has(lastPart(path)) ? AMBIGUOUS : id);
    return ids;
  });
  return byName.get(name);
}

/** `ref` and `relref`. `options` holds `path`, and perhaps `lang` and `outputFormat`. */
export function referenceLink(from: Page, options: Value, isRelative: boolean, locate?: () => Position): string {
  const given = new Params(options instanceof Map ? options : [["path", options]]);
  const [reference, language, format] = ["path", "lang", "outputFormat"].map((key) => toText(given.get(key) ?? ""));
  const [, path = "", fragment = ""] = /^([^#?]*)[^#]*(#.+)?/s.exec(reference ?? "") ?? [];
  const site = language ? from.site.along("languages").find((other) => other.Lang() === language) : from.site;
  if (site && path === "") return fragment;
  try {
    if (!site) throw new SiteError(`the site has no language "${language}"`);
    const page = findPage(site, decodePath(path.normalize("NFC")) ?? path, from, true);
    if (!page) throw new SiteError("no page has that path");
    const target = format ? page.OutputFormats().Get(format) : page;
    if (!target) throw new SiteError(`that page has no "${format}" output`);
    return (isRelative ? target.RelPermalink() : target.Permalink()) + fragment;
  } catch (error) {
    if (!(error instanceof SiteError)) throw error;
    const { rendering } = from.project;
    const { refLinksErrorLevel, refLinksNotFoundURL } = from.site.config;
    const message = `cannot link to "${reference}": ${error.reason}; correct the link, or set refLinksErrorLevel = "warning"`;
    const position = locate?.() ?? (from.entry.file ? { file: from.entry.file } : undefined);
    if (refLinksErrorLevel === "warning") rendering.warn(message.replace(/, or set .*/, ""), position);
    else rendering.fail(message, position);
    return refLinksNotFoundURL;
  }
}
