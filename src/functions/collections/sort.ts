import { describe } from "../../go/values/cast.ts";
import { collator } from "../../go/values/collation.ts";
import { compareValues } from "../../go/values/compare.ts";
import {
  type AnyList,
  collect,
  insertionSorted,
  LONGEST_INSERTION_SORT,
  pick,
  positionsOf,
  toList,
} from "../../go/values/lists.ts";
import { lookupMember, lookupPath, sortedKeys, splitPath } from "../../go/values/member.ts";
import { isDictionary, type Value } from "../../go/values/value.ts";
import { SiteError } from "../../support/error.ts";

/** A missing key is neither before nor after any text, so this order is not total. */
function sortPositions(positions: number[], compare: (a: number, b: number) => number): number[] {
  if (positions.length > LONGEST_INSERTION_SORT) return positions.sort(compare);
  return insertionSorted(positions, (a, b) => compare(a, b) < 0);
}

function keyOf(item: Value, [name = "", ...rest]: readonly string[]): Value {
  const member = lookupMember(item, name);
  if (member === undefined) throw new SiteError(`can't sort by ${name}: ${describe(item)} has no such field or method`);
  return lookupPath(member, rest);
}

/** A map sorts into a slice of its values: by its keys, unless another key is named. */
export function sort(collection: Value, key: string, descending: boolean, language: string): AnyList {
  const names = isDictionary(collection) ? sortedKeys(collection) : [];
  const list = isDictionary(collection)
    ? collect(names.map((name) => collection.get(name) ?? null))
    : toList(collection);
  const path = splitPath(key);
  const keys: readonly Value[] =
    key === "" && isDictionary(collection)
      ? names
      : Array.from(list, (item) => (key === "" || key === "value" ? item : keyOf(item, path)));
  const textOrder = collator(language);
  const direction = descending ? -1 : 1;
  const compare = (a: number, b: number) => direction * compareValues(keys[a] ?? null, keys[b] ?? null, textOrder);
  return pick(list, sortPositions(positionsOf(list), compare));
}
