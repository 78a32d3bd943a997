/** A page with `sites.complements` is listed in other sites too, wherever they have no file for its path. */

import { type Entry, isBranchKind } from "../../catalog/entry.ts";
import { parentPath } from "../../catalog/logical-path.ts";
import { nearest } from "../../config/dimensions.ts";
import type { Ids } from "../../tree/page-tree.ts";
import type { Site } from "../site/site.ts";

function standIns(site: Site): ReadonlyMap<string, number> {
  const { pageTree, sites } = site.project;
  return pageTree.index(`${site.key}:stand-ins`, () => {
    if (
      sites.length === 1 ||
      !pageTree.index("complements", () => pageTree.entries.some(({ more }) => more.complements))
    )
      return new Map();
    const number = sites.indexOf(site);
    const isOffered = (id: number) => pageTree.entry(id).more.complements?.includes(number);
    const offers = sites.flatMap(({ tree }) => (tree === site.tree ? [] : [...tree.byPath.values()].filter(isOffered)));
    const placeOf = (id: number) => site.project.siteOf(pageTree.entry(id)).config.place;
    const byPath = new Map<string, number>();
    for (const [path, ids] of Map.groupBy(offers, (id) => pageTree.entry(id).path)) {
      const own = site.tree.byPath.get(path);
      const hasFile = own !== undefined && pageTree.entry(own).file !== "";
      if (!hasFile) byPath.set(path, nearest(site.config.place, ids, placeOf) as number);
    }
    return byPath;
  });
}

/** One of a site's lists, in the default order, with the stand-ins that belong in it. */
export function withStandIns(site: Site, ids: Ids, belongs: (entry: Entry) => boolean): Ids {
  const byPath = standIns(site);
  if (byPath.size === 0) return ids;
  const { pageTree } = site.project;
  const added = [...byPath.values()].filter((id) => belongs(pageTree.entry(id)));
  return site.sorted([...ids.filter((id) => !byPath.has(pageTree.entry(id).path)), ...added]);
}

/** The path of the nearest list page above a path, be it the site's own or a stand-in. */
export function listAbove(site: Site, path: string): string {
  const above = parentPath(path);
  const id = site.tree.byPath.get(above) ?? standIns(site).get(above);
  const isList = id !== undefined && isBranchKind(site.project.pageTree.entry(id).kind);
  return isList || above === "/" ? above : listAbove(site, above);
}
