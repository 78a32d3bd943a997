import { joinPath } from "../catalog/logical-path.ts";
import { aliasesOf, aliasFile, hostFolder, sitePrefix, targetOf } from "../catalog/targets.ts";
import type { OutputFormat } from "../config/types.ts";
import { escapePath } from "../config/urls.ts";
import type { Page } from "../objects/page/page.ts";
import type { LoadedEdition } from "../render/loaded-edition.ts";
import { layoutOf } from "../render/pass/layout-query.ts";
import { byPrecedence, type OutputRoute, renderedFormats } from "../render/routes.ts";
import type { Output } from "../render/types.ts";

/*
 * The redirects that follow from a site's pages: aliases, a list's first pager, a missing last slash, and the URLs that
 * an older Hugo wrote. Those of `_redirects` and netlify.toml are in rules/.
 */

type Redirect = Extract<Output, { kind: "redirect" }>;

/** From an alias, or from a list's `/page/1/`, to the page itself. */
export function redirectTo({ page, format }: OutputRoute): Redirect {
  const basePath = new URL(page.site.config.baseURL, "http://site").pathname.slice(0, -1);
  const target = format.permalinkable ? format : (page.formats[0] ?? format);
  return { kind: "redirect", location: basePath + page.link(target) };
}

/** `path` is decoded, and begins at the host's root. */
export const redirectToFolder = (path: string): Redirect => ({
  kind: "redirect",
  location: escapePath(`${path}/`),
  keepsQuery: true,
});

/** Where a path from the base URL leads if nothing is served at it. `isServed` tells that of another file. */
export async function redirectForMissing(
  edition: LoadedEdition,
  path: string,
  isServed: (file: string) => Promise<boolean>,
): Promise<Redirect | undefined> {
  const { basePath } = edition.editionKey;
  const isFolder = path.endsWith("/");
  if (!isFolder && (await isServed(`${path}/index.html`))) return redirectToFolder(basePath + path);
  const { page, format } = formerRoute(edition, isFolder ? `${path}index.html` : path) ?? {};
  if (!page || !format || !(await isServed(targetOf(page.entry, page.site.config, format).file))) return undefined;
  return { kind: "redirect", location: escapePath(basePath) + page.link(format) };
}

/** Every redirect that front matter or the default site's folders asks for, by the file that Hugo would write. */
export function aliasRoutes(edition: LoadedEdition): ReadonlyMap<string, OutputRoute> {
  edition.aliases ??= findAliases(edition);
  return edition.aliases;
}

function findAliases({ project, templates }: LoadedEdition): Map<string, OutputRoute> {
  const { pageTree } = project;
  const aliases = new Map<string, OutputRoute>();
  const add = (page: Page, pathsFor: (format: OutputFormat) => string[]) => {
    for (const format of renderedFormats(page.entry, page.site).filter(({ isHTML }) => isHTML)) {
      for (const path of pathsFor(format)) aliases.set(aliasFile(path, format), { page, format });
    }
  };
  const moved = pageTree.index("aliased", () => {
    const ids: number[] = [];
    pageTree.entries.forEach(({ more }, id) => void (more.aliases && ids.push(id)));
    return ids;
  });
  // The last to ask for an alias gets it.
  for (const { page } of moved.map((id) => ({ page: project.page(id) })).sort((a, b) => byPrecedence(b, a))) {
    const { config } = page.site;
    add(page, (format) =>
      format.permalinkable && !config.disableAliases ? aliasesOf(page.entry, config, format) : [],
    );
  }
  const home = project.defaultSite.Home();
  add(home, (format) => (layoutOf(templates, home, format) ? defaultSiteAliases(home, format) : []));
  return aliases;
}

/**
 * The page that an older Hugo wrote at a path. It kept a title's slashes in a permalink, and made one hyphen of
 * the " - " in a term.
 */
export function formerRoute({ project }: LoadedEdition, path: string): OutputRoute | undefined {
  const { pageTree } = project;
  const squashed = (link: string) => link.replace(/[-/]+/g, "-");
  const byLink = pageTree.index("former links", () => {
    const links = new Map<string, number>();
    for (const [id, entry] of pageTree.entries.entries()) {
      const hasMoved =
        entry.kind === "term" ? entry.path.includes("--") : entry.more.hasPattern && entry.title.includes("/");
      if (!hasMoved) continue;
      const site = project.siteOf(entry);
      for (const format of renderedFormats(entry, site))
        links.set(squashed(targetOf(entry, site.config, format).file), id);
    }
    return links;
  });
  const page = project.pageOrNil(byLink.get(squashed(path)));
  const isAtPath = (format: OutputFormat) =>
    page && squashed(targetOf(page.entry, page.site.config, format).file) === squashed(path);
  const format = page?.formats.find(isAtPath);
  return page && format ? { page, format } : undefined;
}

/** The folders above the default site lead to it, and so does its language's folder if it is not in that. */
function defaultSiteAliases({ site: { config } }: Page, format: OutputFormat): string[] {
  if (config.disableDefaultLanguageRedirect || (format.path === "" && format.name !== "html")) return [];
  const prefix = sitePrefix(config);
  const parts = prefix.split("/");
  const above = parts.slice(1).map((_, depth) => parts.slice(0, depth + 1).join("/"));
  const inHost = (path: string) => joinPath(hostFolder(config), path);
  if (format.path !== "") return above.length > 0 ? [inHost(format.path)] : [];
  const isLanguageLeftOut = config.isMultilingual && !config.isMultihost && config.languagePrefix === "";
  return [...above, ...(isLanguageLeftOut ? [`${prefix}/${config.language.key}`] : [])].map(inHost);
}
