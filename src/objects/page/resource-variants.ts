import type { ResourceEntry } from "../../catalog/entry.ts";
import { areAlong, nearest } from "../../config/dimensions.ts";
import type { Site } from "../site/site.ts";
import type { Page } from "./page.ts";

export interface Variant {
  readonly resource: ResourceEntry;
  /** The page in whose folder it is published. */
  readonly publisher: Page;
}

/**
 * Which of the files for one path a page gets, if any. As in Hugo, a file is published with the page of the first
 * site that it is for, and other languages link to it there. If that site lacks the page, none of them has the file.
 */
export function chooseVariant(page: Page, candidates: readonly ResourceEntry[]): Variant | undefined {
  const { project, site, entry } = page;
  const siteAt = (number: number) => project.sites[number] as Site;
  const isCopied = entry.file !== "" && (site.config.isMultihost || site.config.markup.goldmark.duplicateResourceFiles);
  const variants = winners(candidates).flatMap((resource, at, all): Variant[] => {
    const { tree, config } = siteAt(resource.site);
    const isOmitted = project.pageTree.visibility.omits(resource.site, entry.path);
    const isFirst = resource.adapted || all.findIndex(({ file }) => file === resource.file) === at;
    const owner = project.pageOrNil(tree.byPath.get(entry.path)) ?? (entry.file === "" && !isOmitted ? page : null);
    if (owner && isFirst && owner.entry.file === entry.file && areAlong("roles", config.place, site.config.place))
      return [{ resource, publisher: page }];
    const reached = all.filter(({ file }) => file === resource.file).map((one) => one.site);
    if (!reaches(resource, reached, site)) return [];
    // A file that was made for a hidden translation is hidden with it.
    if (isCopied) return resource.namesLanguage && isOmitted ? [] : [{ resource, publisher: page }];
    return owner && isFirst ? [{ resource, publisher: owner }] : [];
  });
  return nearest(site.config.place, variants, ({ resource }) => siteAt(resource.site).config.place);
}

/** The best file for each site, in the sites' order. */
function winners(candidates: readonly ResourceEntry[]): ResourceEntry[] {
  const ranked = candidates.toSorted((a, b) => a.site - b.site || (a.rank ?? 0) - (b.rank ?? 0));
  return ranked.filter(({ site }, at) => site !== ranked[at - 1]?.site);
}

/** A file serves every language of its versions and roles. What an adapter made serves only the sites that it names. */
function reaches({ adapted, complements, site: own }: ResourceEntry, sites: readonly number[], site: Site): boolean {
  const all = site.project.sites;
  if (adapted) return (complements ?? [own]).some((number) => all[number] === site);
  return (complements ?? sites).some((number) =>
    areAlong("languages", (all[number] as Site).config.place, site.config.place),
  );
}
