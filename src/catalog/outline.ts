import { isOpen } from "../config/dimensions.ts";
import { matchesPage } from "../config/matcher.ts";
import type { CascadeRule } from "../config/types.ts";
import { Params, type Value } from "../go/values/value.ts";
import type { Kind } from "./entry.ts";
import { lastPart, normalisePath, parentPath } from "./logical-path.ts";
import { paramAt } from "./params.ts";
import type { IndexSettings } from "./settings.ts";

/** What a list page passes down to the pages below it. */
export interface Branch {
  readonly path: string;
  readonly site: number;
  readonly cascade: readonly CascadeRule[];
  /** Its slug, or else its title, for `:sectionslug`. */
  readonly label: string;
  /** Replaces its folder's name in the URLs of all that is below it. */
  readonly slug?: string;
}

/** The site's list pages: all that one page's entry may depend on, besides its own file and the settings. */
export class Outline {
  readonly #byPath = new Map<string, Branch[]>();
  readonly #hasSlugs: boolean;

  constructor(branches: readonly Branch[]) {
    for (const branch of branches) this.#byPath.set(branch.path, [...(this.#byPath.get(branch.path) ?? []), branch]);
    this.#hasSlugs = branches.some(({ slug }) => slug !== undefined);
  }

  /** The list pages above a path, nearest first, in every site. */
  above(path: string): Branch[] {
    const found: Branch[] = [];
    for (let at = path; at !== "/" && this.#byPath.size > 0; ) {
      at = parentPath(at);
      found.push(...(this.#byPath.get(at) ?? []));
    }
    return found;
  }

  /** A folder's path with each list page's slug in place of its name. */
  withSlugs(folder: string, site: number): string {
    if (!this.#hasSlugs || folder === "/") return folder;
    const slug = this.#byPath.get(normalisePath(folder))?.find((branch) => branch.site === site)?.slug;
    return `${this.withSlugs(parentPath(folder), site)}/${slug ?? lastPart(folder)}`;
  }

  /** The rules that may reach a page, strongest first. */
  rulesFor(path: string, site: number, settings: IndexSettings): CascadeRule[] {
    const depth = (branch: Branch) => branch.path.length * 2 + (branch.site === site ? 1 : 0);
    const ancestors = this.above(path).sort((a, b) => depth(b) - depth(a));
    const rulesOf = ({ cascade, site: own }: Branch) => (own === site ? cascade : cascade.map(acrossSites));
    return [...ancestors.flatMap(rulesOf), ...settings.cascade];
  }

  /** The `sites` settings that a file inherits, strongest first. They apply before any other rule. */
  inheritedSites(page: { path: string; kind: Kind }, ownSites: readonly IndexSettings[]): (Value | undefined)[] {
    const fromAbove = this.above(page.path).flatMap((branch) => branch.cascade);
    return ownSites.flatMap(({ cascade, environment, place }) =>
      [...fromAbove, ...cascade]
        .filter(({ values, target }) => values.has("sites") && matchesPage(target, { ...page, environment, place }))
        .map(({ values }) => values.get("sites")),
    );
  }
}

/** A rule keeps to its page's sites unless it names others. Privacy does not, or a translation would leak. */
function acrossSites(rule: CascadeRule): CascadeRule {
  if (!isOpen(rule.target.sites) || paramAt(rule.values, "sites.matrix") !== null) return rule;
  const isPrivate = paramAt(rule.values, "params.private") ?? rule.values.get("private");
  return { target: rule.target, values: new Params(isPrivate === undefined ? [] : [["private", isPrivate]]) };
}

/** Fills in what the page's own front matter leaves unset. */
export function applyCascade(
  fields: Params,
  rules: readonly CascadeRule[],
  page: { path: string; kind: Kind },
  settings: IndexSettings,
): void {
  const subject = { ...page, environment: settings.environment, place: settings.place };
  for (const { target, values } of rules) {
    if (!matchesPage(target, subject)) continue;
    const custom = values.get("params");
    for (const [key, value] of new Params([...(custom instanceof Map ? custom : []), ...values])) {
      if (key !== "params" && !fields.has(key)) fields.set(key, value);
    }
  }
}
