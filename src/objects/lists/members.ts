import { type Entry, Flag, type Kind } from "../../catalog/entry.ts";
import { taxonomyOf } from "../../catalog/kinds.ts";
import { isBelow } from "../../catalog/logical-path.ts";
import { isStandalone } from "../../catalog/targets.ts";
import type { Dimension } from "../../config/dimensions.ts";
import type { Ids } from "../../tree/page-tree.ts";
import type { Page } from "../page/page.ts";
import type { Site } from "../site/site.ts";
import { Pages } from "./pages.ts";
import { listAbove, withStandIns } from "./stand-ins.ts";

const none = (page: Page) => new Pages(page.project, []);

const weighted = (pages: Pages): Pages => Object.assign(pages, { isWeighted: true });

/** The pages that a list page may show, remembered under its id. */
function listed(page: Page, name: string, make: () => Ids): Pages {
  return page.project.list(`${page.id}:${name}`, () => page.site.without(Flag.noLocalList, make()));
}

function listsUnder({ project, tree, key }: Site, parent: number): Ids {
  const { pageTree } = project;
  return (
    pageTree.index(`${key}:lists`, () => Map.groupBy(tree.branches, (id) => pageTree.parents[id])).get(parent) ?? []
  );
}

/** The terms at any depth under a taxonomy or term. */
export function termsUnder(site: Site, parent: number): Ids {
  return listsUnder(site, parent).flatMap((id) => [id, ...termsUnder(site, id)]);
}

export const termWeight = (entry: Entry, plural: string): number => entry.more.termWeights?.[plural] ?? 0;

/** The pages that have a term or one nested under it, by their weight in the taxonomy and then as usual. */
export function membersOf(site: Site, term: number, plural: string): Ids {
  const { pageTree } = site.project;
  return pageTree.list(`${term}:members`, site.project.rendering.needs, () => {
    const ids = [term, ...termsUnder(site, term)].flatMap((id) => site.tree.members.get(id) ?? []);
    const compare = (a: Entry, b: Entry) => termWeight(a, plural) - termWeight(b, plural) || site.order(a, b);
    return ids.sort((a, b) => compare(pageTree.entry(a), pageTree.entry(b)));
  });
}

function termMembers(page: Page): Ids {
  const plural = taxonomyOf(page.entry.path, page.site.config)?.plural ?? "";
  return membersOf(page.site, page.id, plural);
}

/** Hugo keeps one list for a term's `.Pages` and `.RegularPages`: whichever was asked for first. */
function termList(page: Page, wanted: "pages" | "regular"): Pages {
  const { pageTree, rendering } = page.project;
  const pages = weighted(listed(page, "pages", () => termMembers(page)));
  const regular = listed(page, "regular", () => pages.ids.filter((id) => pageTree.entry(id).kind === "page"));
  if (regular.length === pages.length) return pages;
  return { pages, regular: weighted(regular) }[rendering.settled(page, "term list", () => wanted)];
}

export function pagesOf(page: Page): Pages {
  const { site, id, entry } = page;
  if (isStandalone(entry)) return site.Pages();
  switch (entry.kind) {
    case "term":
      return termList(page, "pages");
    case "taxonomy":
      return listed(page, "pages", () =>
        withStandIns(
          site,
          site.sorted(termsUnder(site, id)),
          ({ kind, path }) => kind === "term" && isBelow(path, entry.path),
        ),
      );
    case "page":
      return none(page);
    default:
      return listed(page, "pages", () => {
        const children = site.tree.children.get(id) ?? [];
        const sections = sectionsOf(page).ids;
        const own = sections.length === 0 ? children : site.sorted([...children, ...sections]);
        return withChildStandIns(page, own, "page", "section");
      });
  }
}

function withChildStandIns({ site, entry }: Page, ids: Ids, ...kinds: Kind[]): Ids {
  const belongs = ({ kind, path }: Entry) => kinds.includes(kind) && listAbove(site, path) === entry.path;
  return withStandIns(site, ids, belongs);
}

export function regularPagesOf(page: Page): Pages {
  const { site, id, entry } = page;
  if (isStandalone(entry)) return site.RegularPages();
  if (entry.kind === "page") return none(page);
  if (entry.kind !== "term")
    return listed(page, "regular", () => withChildStandIns(page, site.tree.children.get(id) ?? [], "page"));
  return termList(page, "regular");
}

export function regularPagesBelow(page: Page): Pages {
  if (!page.IsSection() && !page.IsHome()) return regularPagesOf(page);
  const { pageTree } = page.project;
  const belongs = ({ kind, path }: Entry) => kind === "page" && isBelow(path, page.entry.path);
  return listed(page, "below", () =>
    withStandIns(
      page.site,
      page.site.tree.regular.filter((id) => belongs(pageTree.entry(id))),
      belongs,
    ),
  );
}

export function sectionsOf(page: Page): Pages {
  if (!page.IsBranch()) return none(page);
  const { site, project } = page;
  return listed(page, "sections", () =>
    site.sorted(listsUnder(site, page.id).filter((id) => project.pageTree.entry(id).kind === "section")),
  );
}

/** In the order of the front matter. */
export function termsOf(page: Page, taxonomy: string): Pages {
  const { entry, site } = page;
  if (entry.flags & Flag.noLink || site.config.disableKinds.includes("term")) return none(page);
  const ids = entry.terms.flatMap((use) =>
    isBelow(use.path, `/${taxonomy}`) ? (site.tree.byPath.get(use.path) ?? []) : [],
  );
  const distinct = ids.filter((id, at) => ids.lastIndexOf(id) === at);
  return weighted(new Pages(page.project, distinct));
}

/** The page `step` places further down the site's or the section's list. */
export function neighbour(page: Page, within: "site" | "section", step: 1 | -1): Page | null {
  const { site } = page;
  if (!page.IsPage() || page.entry.flags & Flag.bundled) return null;
  const section = page.CurrentSection();
  if (within === "section" && !section.IsSection() && !section.IsHome()) return null;
  const pages = within === "site" ? site.RegularPages() : regularPagesOf(section);
  const order = within === "site" ? site.config.page.nextPrevSortOrder : site.config.page.nextPrevInSectionSortOrder;
  return pages.beside(page, order === "asc" ? -step : step);
}

export function translationsOf(page: Page): Pages {
  const { project, entry } = page;
  const { pageTree } = project;
  const key = entry.more.translationKey;
  if (key !== undefined) {
    const byKey = pageTree.index("translations", () => {
      const keyed = [...pageTree.entries.keys()].filter((id) => pageTree.entry(id).more.translationKey !== undefined);
      return Map.groupBy(keyed, (id) => pageTree.entry(id).more.translationKey);
    });
    return new Pages(project, byKey.get(key) ?? []).ByLanguage();
  }
  return rotate(page, "languages").ByLanguage();
}

/** The page and its counterparts along one dimension, in the sites' order. */
export function rotate(page: Page, dimension: Dimension): Pages {
  const { project, entry, site } = page;
  if (dimension === "languages" && entry.more.translationKey !== undefined) return translationsOf(page);
  if (entry.flags & Flag.bundled) return none(page);
  const find = ({ tree }: Site) =>
    (isStandalone(entry) ? tree.standalone.get(entry.kind) : tree.byPath.get(entry.path)) ?? [];
  return new Pages(project, site.without(Flag.noLink, site.along(dimension).flatMap(find)));
}
