import { type Entry, Flag, isBranchKind } from "../catalog/entry.ts";
import { joinPath, parentPath } from "../catalog/logical-path.ts";
import { formatsOf, hostFolder, siteFolder, targetOf } from "../catalog/targets.ts";
import type { OutputFormat } from "../config/types.ts";
import { compareBytes } from "../go/values/compare.ts";
import type { Page } from "../objects/page/page.ts";
import { type BundleFile, bundleFiles } from "../objects/page/resources.ts";
import type { Project } from "../objects/project.ts";
import type { Site } from "../objects/site/site.ts";

/** One output of a page. `pager` is set for the URLs of its pagination, from 1. */
export interface OutputRoute {
  readonly page: Page;
  readonly format: OutputFormat;
  readonly pager?: number;
}

export function renderedFormats(entry: Entry, { config }: Pick<Site, "config">): readonly OutputFormat[] {
  const formats = entry.flags & Flag.noRender ? [] : formatsOf(entry, config);
  const { isInSegments } = config;
  return isInSegments ? formats.filter(({ name }) => isInSegments(entry.kind, entry.path, name)) : formats;
}

/** The pages whose outputs are not under their logical path, by where they are. */
function movedPages({ project, tree, key }: Site): Map<string, number[]> {
  const { pageTree } = project;
  return pageTree.index(`${key}:stems`, () => {
    const byStem = new Map<string, number[]>();
    for (const id of tree.byPath.values()) {
      const { url, stem } = pageTree.entry(id).more;
      if (url === undefined && stem === undefined) continue;
      // A page whose `url` names a file keeps its resources in a folder of the same name.
      const stems =
        url === undefined
          ? [stem as string]
          : [url, url.replace(/(\/index)?\.[^./]*$/, "")].map((one) => joinPath(one));
      for (const one of new Set(stems)) byStem.set(one, [...(byStem.get(one) ?? []), id]);
    }
    return byStem;
  });
}

/** A path, and what is left of it under each of the folders that it is in. */
function withAndWithout(folders: readonly string[], path: string): string[] {
  const holding = folders.filter((folder) => folder !== "/" && `${path}/`.toLowerCase().startsWith(`${folder}/`));
  return [path, ...holding.map((folder) => path.slice(folder.length) || "/")];
}

/** The pages that may have an output at a path. Whether one does is for its target to say. */
function* candidates(site: Site, path: string): Iterable<Page> {
  const { config, tree, project } = site;
  const [siteFolders, formatFolders] = project.pageTree.index(`${site.key}:folders`, (): [string[], string[]] => [
    [joinPath(hostFolder(config)), joinPath(siteFolder(config))],
    [...new Set([...config.outputFormats.values()].map((format) => joinPath(format.path).toLowerCase()))],
  ]);
  const stems = withAndWithout(siteFolders, path).flatMap((inSite) => withAndWithout(formatFolders, inSite));
  for (const stem of stems) {
    const id = tree.byPath.get(stem);
    if (id !== undefined) yield project.page(id);
    for (const moved of movedPages(site).get(stem) ?? []) yield project.page(moved);
  }
}

/** A section that only its folder makes. */
const isImplicitSection = ({ entry }: Page): boolean => entry.kind === "section" && entry.file === "";

/**
 * Of two outputs for one file, the one that Hugo writes last wins: it goes through the sites in order, and through a
 * site's pages by their logical paths. But a page that asks for the URL of an implicit section always gets it.
 */
export function byPrecedence({ page: a }: Pick<OutputRoute, "page">, { page: b }: Pick<OutputRoute, "page">): number {
  return (
    Number(isImplicitSection(a)) - Number(isImplicitSection(b)) ||
    b.entry.site - a.entry.site ||
    compareBytes(b.entry.path, a.entry.path)
  );
}

/** The outputs that Hugo would write to a file, best first. One may yet turn out to have no layout or no text. */
export function outputsAt(project: Project, file: string): OutputRoute[] {
  const routes = [...allOutputsAt(project, file)];
  const isFirst = (route: OutputRoute, at: number) => routes.findIndex((other) => isSameRoute(route, other)) === at;
  return routes.length < 2 ? routes : routes.filter(isFirst).sort(byPrecedence);
}

export const isSameRoute = (a: OutputRoute, b: OutputRoute): boolean =>
  a.page.id === b.page.id && a.format === b.format && a.pager === b.pager;

function* allOutputsAt(project: Project, file: string): Iterable<OutputRoute> {
  const paths = new Set([parentPath(file), file.replace(/\.[^./]*$/, ""), file]);
  for (const site of project.sites) {
    const matching = (page: Page, pager?: number) =>
      renderedFormats(page.entry, site)
        .filter((format) => targetOf(page.entry, site.config, format, pager).file === file)
        .map((format) => ({ page, format, pager }));
    for (const path of paths) for (const page of candidates(site, path)) yield* matching(page);
    const standalone = project.pageTree.index(`${site.key}:standalone`, () =>
      Map.groupBy(
        [...site.tree.standalone.values()].flatMap((id) => {
          const entry = project.pageTree.entry(id);
          return renderedFormats(entry, site).map((format) => ({
            id,
            format,
            file: targetOf(entry, site.config, format).file,
          }));
        }),
        (output) => output.file,
      ),
    );
    for (const { id, format } of standalone.get(file) ?? []) yield { page: project.page(id), format, pager: undefined };
    for (const path of paths) {
      const pager = /\/([1-9]\d{0,8})$/.exec(path)?.[1];
      const depth = joinPath(site.config.pagination.path).split("/").length;
      const list = pager && (path.split("/").slice(0, -depth).join("/") || "/");
      for (const page of list ? candidates(site, list) : []) {
        if (isBranchKind(page.entry.kind)) yield* matching(page, Number(pager));
      }
    }
  }
}

/** The files that Hugo would copy along with a page. */
export function publishedFiles(page: Page): (BundleFile & { file: string })[] {
  const { entry, site } = page;
  if (entry.flags & Flag.noResources || site.config.isInSegments?.(entry.kind, entry.path, "html") === false) return [];
  return bundleFiles(page)
    .filter(({ publisher, resource }) => publisher === page && resource.adapted?.target === undefined)
    .map((found) => ({ ...found, file: hostFolder(page.site.config) + found.link }));
}

export function bundleFileAt(project: Project, file: string): BundleFile | undefined {
  for (let folder = file; folder !== "/"; ) {
    folder = parentPath(folder);
    for (const site of project.sites) {
      for (const page of [...candidates(site, folder)].sort((a, b) => byPrecedence({ page: a }, { page: b }))) {
        const found = publishedFiles(page).find((published) => published.file === file);
        if (found) return found;
      }
    }
  }
  return undefined;
}
