import type { PageKind } from "../config/types.ts";
import { firstPart, isBelow, normalisePath } from "./logical-path.ts";
import type { IndexSettings } from "./settings.ts";

export function taxonomyOf(path: string, settings: Pick<IndexSettings, "taxonomies">) {
  return settings.taxonomies.find(({ plural }) => {
    const root = normalisePath(`/${plural}`);
    return path === root || isBelow(path, root);
  });
}

export function branchKind(path: string, settings: IndexSettings): PageKind {
  if (path === "/") return "home";
  const taxonomy = taxonomyOf(path, settings);
  if (!taxonomy) return "section";
  return path === normalisePath(`/${taxonomy.plural}`) ? "taxonomy" : "term";
}

/** A page at the content's root is in no section, but a list there is in its own. */
export const sectionOf = (path: string, isList: boolean): string =>
  isList || path.lastIndexOf("/") > 0 ? firstPart(path) : "";
