import { describe } from "./cast.ts";
import { SiteError } from "./error.ts";
import { GoList, GoObject, isList, type Value } from "./value.ts";

export type AnyList = readonly Value[] | GoList;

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
  return Array.from({ length: list.length }, (_, position) => position);
}

export function filter(list: AnyList, keep: (item: Value) => boolean): AnyList {
  if (!(list instanceof GoList)) return list.filter(keep);
  return list.pick(positionsOf(list).filter((position) => keep(list.at(position) ?? null)));
}

function kindOf(value: Value | undefined): unknown {
  if (value === null || typeof value !== "object") return typeof value;
  if (isList(value)) return Array;
  if (value instanceof GoObject) return GoObject;
  return value instanceof Map ? Map : value.constructor;
}

/** Go's slices have an element type, which here has to be told from the items. */
function isUniform(list: AnyList): boolean {
  const kind = kindOf(list.at(0));
  return list instanceof GoList || list.every((item) => kindOf(item) === kind);
}

/** Hugo's `append`. A lone slice adds its items, unless the list is one that holds slices or anything at all. */
export function append(to: Value, additions: readonly Value[]): AnyList {
  if (to === null) return collect(additions);
  const list = toList(to);
  const [lone] = additions;
  if (additions.length !== 1 || !isList(lone)) return collect([...list, ...additions]);
  if (list.length === 0) return lone;
  const nests = isUniform(list) ? isList(list.at(0)) : lone.length > 0 && isUniform(lone);
  return collect(nests ? [...list, lone] : [...list, ...lone]);
}
