import { isText, numberOf, toText, tryText } from "../../go/values/cast.ts";
import { isEqual } from "../../go/values/compare.ts";
import { type AnyList, concat, keepPositions, toList } from "../../go/values/lists.ts";
import { Float, GoList, type GoObject, isDictionary, isList, Safe, type Value } from "../../go/values/value.ts";

/** Gives values keys for a Set, alike where the values are: 1 and 1.0 are one member, and so are equal maps. */
class Keys {
  readonly #objects = new Map<GoObject, string>();

  at(list: AnyList, position: number): string {
    if (list instanceof GoList && list.identityAt) return `#${list.identityAt(position)}`;
    return this.of(list.at(position) ?? null);
  }

  all(list: AnyList): Set<string> {
    const keys = new Set<string>();
    for (let position = 0; position < list.length; position++) keys.add(this.at(list, position));
    return keys;
  }

  of(value: Value): string {
    if (typeof value === "string") return `"${value}`;
    if (value === null || typeof value !== "object") return String(value);
    if (value instanceof Float) return String(value.value);
    if (value instanceof Safe) return `${value.kind}"${value.text}`;
    if (isList(value)) return JSON.stringify(Array.from(value, (item) => this.of(item)));
    if (isDictionary(value)) {
      return `{${JSON.stringify([...value.keys()].sort().map((key) => [key, this.of(value.get(key) ?? null)]))}`;
    }
    if (value.identity) return `#${value.identity()}`;
    return value.primitive ? this.of(value.primitive()) : this.#ofObject(value);
  }

  #ofObject(object: GoObject): string {
    let key = this.#objects.get(object);
    if (key === undefined) {
      if (object.equals) key = this.#objects.entries().find(([known]) => object.equals?.(known))?.[1];
      key ??= `@${this.#objects.size}`;
      this.#objects.set(object, key);
    }
    return key;
  }
}

/** Whether a slice has a value among its items, or a text within it. */
export function contains(collection: Value, value: Value): boolean {
  if (collection === null || value === null) return false;
  if (!isList(collection)) {
    const part = tryText(value);
    return part !== undefined && (tryText(collection)?.includes(part) ?? false);
  }
  if (collection instanceof GoList && collection.includes) return collection.includes(value);
  const number = numberOf(value);
  for (const item of collection) {
    if (item instanceof Safe !== value instanceof Safe) continue;
    if (number === undefined ? isEqual(item, value) : numberOf(item) === number) return true;
  }
  return false;
}

export function unique(list: AnyList): AnyList {
  const keys = new Keys();
  const seen = new Set<string>();
  return keepPositions(list, (position) => seen.size < seen.add(keys.at(list, position)).size);
}

/** Here, unlike elsewhere, trusted text is the same as plain text. */
const asPlainText = (list: AnyList): AnyList =>
  list instanceof GoList ? list : list.map((item) => (isText(item) ? toText(item) : item));

/** Makes a test for the positions of a list whose items are also in this one. */
export function sharedWith(other: AnyList): (list: AnyList) => (position: number) => boolean {
  const keys = new Keys();
  const members = keys.all(asPlainText(other));
  return (list) => {
    const plain = asPlainText(list);
    return (position) => members.has(keys.at(plain, position));
  };
}

export function intersect(a: Value, b: Value): AnyList {
  if (a === null || b === null) return [];
  const list = toList(a);
  return unique(keepPositions(list, sharedWith(toList(b))(list)));
}

export function union(a: Value, b: Value): Value {
  if (a === null || b === null) return a ?? b ?? [];
  return unique(concat(toList(a), toList(b)));
}

function without(list: AnyList, unwanted: AnyList): AnyList {
  const isUnwanted = sharedWith(unwanted)(list);
  return keepPositions(list, (position) => !isUnwanted(position));
}

export function complement(universe: Value, others: readonly Value[]): AnyList {
  return others.map(toList).reduce(without, toList(universe));
}

export function symmetricDifference(a: AnyList, b: AnyList): AnyList {
  return concat(without(a, b), without(b, a));
}
