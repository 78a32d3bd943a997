import { SiteError } from "../../support/error.ts";
import { describe } from "./cast.ts";
import { GoList, GoObject, isList, type Value } from "./value.ts";

export type AnyList = readonly Value[] | GoList;

export const longestList = 1_000_000;

export function toList(value: Value): AnyList {
  if (isList(value)) return value;
  throw new SiteError(`can't iterate over ${describe(value)}: expected a slice`);
}

/** The items as a typed list where they have one, so that pages put together have the methods of Pages. */
export function collect(items: readonly Value[]): AnyList {
  const [first] = items;
  return (first instanceof GoObject ? first.collect?.(items) : undefined) ?? items;
}

/** The items at these positions, in a list of the same type. */
export function pick(list: AnyList, positions: readonly number[]): AnyList {
  return list instanceof GoList ? list.pick(positions) : positions.map((position) => list[position] ?? null);
}

export function positionsOf(list: AnyList): number[] {
  const positions = new Array<number>(list.length);
  for (let position = 0; position < positions.length; position++) positions[position] = position;
  return positions;
}

export function keepPositions(list: AnyList, keep: (position: number) => boolean): AnyList {
  return pick(list, positionsOf(list).filter(keep));
}

const asArray = (list: AnyList): readonly Value[] => (list instanceof GoList ? [...list] : list);

export function concat(first: AnyList, second: AnyList): AnyList {
  if (second.length === 0) return first;
  if (first.length === 0) return second;
  if (first.length + second.length > longestList) {
    throw new SiteError(`the list would have more than ${longestList} items; look for a runaway loop`);
  }
  const joined = first instanceof GoList && second instanceof GoList ? first.concat?.(second) : undefined;
  return joined ?? collect(asArray(first).concat(asArray(second)));
}

function kindOf(value: Value | undefined): unknown {
  if (value === null || typeof value !== "object") return typeof value;
  if (isList(value)) return Array;
  if (value instanceof GoObject) return GoObject;
  return value instanceof Map ? Map : value.constructor;
}

/** Go's slices have an element type, which here has to be told from the items. */
function isUniform(list: AnyList): boolean {
  return list instanceof GoList || list.every((item) => kindOf(item) === kindOf(list[0]));
}

/** Hugo's `append`. A lone slice adds its items, unless the list is one that holds slices or anything at all. */
export function append(to: Value, additions: readonly Value[]): AnyList {
  if (to === null) return collect(additions);
  const list = toList(to);
  const [lone] = additions;
  if (additions.length !== 1 || !isList(lone)) return concat(list, collect(additions));
  if (list.length === 0) return lone;
  const nests = isUniform(list) ? isList(list.at(0)) : lone.length > 0 && isUniform(lone);
  return nests ? [...list, lone] : concat(list, lone);
}

/** Go sorts lists up to this long by insertion. Where an order is not total, the result shows the method. */
export const LONGEST_INSERTION_SORT = 20;

export function insertionSorted<T>(items: readonly T[], precedes: (a: T, b: T) => boolean): T[] {
  const sorted: T[] = [];
  for (const item of items) sorted.splice(sorted.findLastIndex((earlier) => !precedes(item, earlier)) + 1, 0, item);
  return sorted;
}
