import type { Entry, TermUse } from "../catalog/entry.ts";

/**
 * For each term as it is spelt, the places in `order` of the pages that have it. Terms come in the order of their first
 * use. It counts before it fills, because growing thousands of lists side by side takes several times as long.
 */
export function placesByTerm(entries: readonly Entry[], order: readonly number[]): Map<TermUse, number[]> {
  const { numbers, ends, uses, counts } = numberTerms(entries, order);
  const lists = counts.map((count) => new Array<number>(count));
  const filled = new Int32Array(counts.length);
  for (let place = 0, at = 0; place < order.length; place++) {
    for (const end = ends[place] as number; at < end; at++) {
      const number = numbers[at] as number;
      (lists[number] as number[])[(filled[number] as number)++] = place;
    }
  }
  return new Map(uses.map((use, number) => [use, lists[number] as number[]]));
}

function numberTerms(entries: readonly Entry[], order: readonly number[]) {
  const ends = new Int32Array(order.length);
  let total = 0;
  for (let place = 0; place < order.length; place++) {
    total += (entries[order[place] as number] as Entry).termCount;
    ends[place] = total;
  }
  const numbers = new Int32Array(total);
  const known = new Map<TermUse, number>();
  const counts: number[] = [];
  for (let place = 0, at = 0; place < order.length; place++) {
    const entry = entries[order[place] as number] as Entry;
    for (let own = 0; at < (ends[place] as number); own++) {
      let number = known.get(entry.termAt(own));
      if (number === undefined) {
        number = counts.push(0) - 1;
        known.set(entry.termAt(own), number);
      }
      numbers[at++] = number;
      (counts[number] as number)++;
    }
  }
  return { numbers, ends, counts, uses: [...known.keys()] };
}

/** Joins two lists of places, each in order. */
export const mergePlaces = (earlier: readonly number[] | undefined, places: number[]): number[] =>
  earlier?.length ? earlier.concat(places).sort((a, b) => a - b) : places;
