/** A page with `sites.complements` is listed in other sites too, wherever they have no file for its path. */
import { distance } from "../config/dimensions.ts";
import { type Entry, Flag, isBranchKind } from "./catalog/entry.ts";
import { parentPath } from "./catalog/logical-path.ts";
import type { Site } from "./site.ts";
import type { Ids } from "./structure/structure.ts";

function standIns(site: Site): ReadonlyMap<string, number> {
  const { structure, sites } = site.project;
  return structure.index(`${site.key}:stand-ins`, () => {
    const byPath = new Map<string, number>();
    if (sites.length === 1) return byPath;
    const number = sites.indexOf(site);
    for (const { tree } of sites.toSorted((a, b) => remoteness(site, b) - remoteness(site, a))) {
      for (const [path, id] of tree.byPath) {
        const { more, file } = structure.entry(id);
        if (!more.complements?.includes(number) || file === "") continue;
        const own = site.tree.byPath.get(path);
        if (own === undefined || structure.entry(own).file === "") byPath.set(path, id);
      }
    }
    return byPath;
  });
}

const remoteness = (site: Site, other: Site): number => distance(site.config.place, other.config.place);

/** One of a site's lists, in the default order, with the stand-ins that belong in it. */
export function withStandIns(site: Site, ids: Ids, belongs: (entry: Entry) => boolean): Ids {
  const byPath = standIns(site);
  if (byPath.size === 0) return ids;
  const { structure } = site.project;
  const added = [...byPath.values()].filter((id) => {
    const entry = structure.entry(id);
    return !(entry.flags & Flag.bundled) && belongs(entry);
  });
  return site.sorted([...ids.filter((id) => !byPath.has(structure.entry(id).path)), ...added]);
}

/** The path of the nearest list page above a path, be it the site's own or a stand-in. */
export function listAbove(site: Site, path: string): string {
  const above = parentPath(path);
  const id = site.tree.byPath.get(above) ?? standIns(site).get(above);
  const isList = id !== undefined && isBranchKind(site.project.structure.entry(id).kind);
  return isList || above === "/" ? above : listAbove(site, above);
}
