import { contentPathOf, type Entry, Flag } from "../catalog/entry.ts";
import { parseFileName } from "../catalog/logical-path.ts";
import type { SiteConfig } from "../config/types.ts";
import type { Visibility } from "./visibility/visibility.ts";

/** Of two files for one page, the better mount wins. Then one that names its language, a leaf, a list, and Markdown. */
export function outranks(a: Entry, b: Entry, { languageKeys }: SiteConfig): boolean {
  const faults = (entry: Entry) => {
    const { sites, extension } = parseFileName(contentPathOf(entry), (code) => languageKeys.includes(code));
    const lacks = [sites.languages, entry.flags & Flag.leaf, entry.flags & Flag.branch, extension === "md"];
    return lacks.reduce<number>((sum, has) => sum * 2 + (has ? 0 : 1), entry.more.rank ?? 0);
  };
  return faults(a) < faults(b);
}

/** A hidden page still displaces its rivals, which is how a site takes out a theme's page. */
export function withoutDisplaced(
  entries: readonly Entry[],
  config: SiteConfig,
  visibility: Visibility,
): readonly Entry[] {
  const hidden = new Map(entries.filter((entry) => visibility.hides(entry)).map((one) => [one.path, one]));
  if (hidden.size === 0) return entries;
  return entries.filter((entry) => {
    const rival = hidden.get(entry.path);
    return !rival || rival === entry || !outranks(rival, entry, config);
  });
}
