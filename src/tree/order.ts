import { type Entry, linkTitleOf } from "../catalog/entry.ts";
import type { SiteConfig } from "../config/types.ts";
import { collator } from "../go/values/collation.ts";
import { compareText, compareWeights, type TextOrder } from "../go/values/compare.ts";

export type EntryOrder = (a: Entry, b: Entry) => number;

/** The language's collation, set up only if it is used, since that takes milliseconds. */
export function textOrder(config: SiteConfig): TextOrder {
  let order: TextOrder | undefined;
  return (a, b) => {
    if (a === b) return 0;
    order ??= collator(config.language.key);
    return order(a, b);
  };
}

/** Hugo's default: by weight, then newest first, then by link title, then by path. */
export function defaultOrder(config: SiteConfig): EntryOrder {
  const compareTitles = textOrder(config);
  return (a, b) =>
    compareWeights(a.more.weight ?? 0, b.more.weight ?? 0) ||
    b.seconds - a.seconds ||
    compareTitles(linkTitleOf(a), linkTitleOf(b)) ||
    compareText(sortPath(a), sortPath(b));
}

/** Sorts ids in the default order. Most pairs differ in their dates alone, which are read from one array. */
export function sortByDefault(ids: number[], entries: readonly Entry[], config: SiteConfig): void {
  const order = defaultOrder(config);
  const seconds = new Float64Array(entries.length);
  for (let at = 0; at < ids.length; at++) {
    const entry = entries[ids[at] as number] as Entry;
    seconds[ids[at] as number] = entry.more.weight === undefined ? entry.seconds : Number.NaN;
  }
  ids.sort(
    (a, b) => (seconds[b] as number) - (seconds[a] as number) || order(entries[a] as Entry, entries[b] as Entry),
  );
}

/** The file's name takes part, so "a.md" follows "a-b.md". */
const sortPath = (entry: Entry): string =>
  entry.path + (entry.kind !== "page" ? "/_index.md" : /\/index\.[^/]+$/.test(entry.file) ? "/index.md" : ".md");
