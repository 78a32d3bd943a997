import { isDeepStrictEqual } from "node:util";
import type { DetailsPlace, Entry } from "../catalog/entry.ts";
import type { Rows } from "../catalog/shard.ts";

/** Past this many, comparing shards is no quicker than assembling a tree. */
const MOST_REVISED_SHARDS = 4;

/** Gives an entry of the earlier catalog as the later one has it. One that is unchanged is given back itself. */
export type Revise = (entry: Entry) => Entry;

/** Whether two rows differ in nothing that decides where a page goes, or who sees it. */
const isPlacedAlike = (a: Entry, b: Entry): boolean =>
  isDeepStrictEqual(a.with({}), b.with({ details: a.details, title: a.kind === "page" ? a.title : b.title }));

/**
 * How a catalog differs from an earlier one, if that is only in pages' titles and in front matter that has no place
 * in a row, such as a description. The page tree then keeps its shape.
 */
export function revisionBetween(before: readonly Rows[], after: readonly Rows[]): Revise | undefined {
  if (before.length !== after.length) return undefined;
  const revised = new Map<DetailsPlace | undefined, readonly Entry[]>();
  for (const [at, old] of before.entries()) {
    const { entries, resources } = after[at] as Rows;
    if (old === after[at]) continue;
    const isAlike =
      revised.size < MOST_REVISED_SHARDS &&
      entries.length === old.entries.length &&
      isDeepStrictEqual(resources, old.resources) &&
      entries.every((entry, row) => isPlacedAlike(old.entries[row] as Entry, entry));
    if (!isAlike) return undefined;
    if (old.entries[0]) revised.set(old.entries[0].details, entries);
  }
  return (entry) => {
    const row = revised.get(entry.details)?.[entry.row];
    // The tree's own entry may have other flags and dates than its row.
    return row ? entry.with({ title: row.title, details: row.details }) : entry;
  };
}

/** Whether a list that was sorted still is, now that some of its items have changed. */
export function isStillSorted(
  ids: readonly number[],
  changed: ReadonlySet<number>,
  order: (a: number, b: number) => number,
): boolean {
  for (let at = 1; at < ids.length; at++) {
    const [a, b] = [ids[at - 1] as number, ids[at] as number];
    if ((changed.has(a) || changed.has(b)) && order(a, b) > 0) return false;
  }
  return true;
}
