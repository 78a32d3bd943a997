import { describe, isText, toInt, toText, unwrap } from "../../go/values/cast.ts";
import { compareBytes } from "../../go/values/compare.ts";
import { entriesOf } from "../../go/values/member.ts";
import { GoMap, isDictionary, isList, MapOf, Params, type Value } from "../../go/values/value.ts";
import { bytesOfText } from "../../support/bytes.ts";
import { SiteError } from "../../support/error.ts";
import { queryEscape } from "../../support/percent-encoding.ts";

/** A key that is a slice is a path through nested maps. */
function setPath(root: Map<string, Value>, path: string[], value: Value): void {
  const leaf = path.pop() ?? "";
  let map = root;
  for (const key of path) {
    const held = map.get(key);
    const child = new Map(isDictionary(held) ? entriesOf(held) : []);
    map.set(key, child);
    map = child;
  }
  map.set(leaf, value);
}

export function dictionary(pairs: readonly Value[]): Value {
  if (pairs.length % 2) throw new SiteError("dict needs a value for each key");
  const map = new Map<string, Value>();
  for (let position = 0; position < pairs.length; position += 2) {
    const key = pairs[position];
    const value = pairs[position + 1] ?? null;
    if (typeof key === "string") map.set(key, value);
    else if (isText(key)) map.set(toText(key), value);
    else if (isList(key)) setPath(map, Array.from(key, toText), value);
    else throw new SiteError(`a key of a dict must be a string, not ${describe(key)}`);
  }
  return map;
}

function indexOnce(collection: Value, key: Value): Value {
  if (collection === null) return null;
  if (collection instanceof MapOf || collection instanceof GoMap)
    return collection.get(toText(key)) ?? collection.zero?.() ?? null;
  if (isDictionary(collection)) return collection.get(toText(key)) ?? null;
  if (!isText(collection) && !isList(collection)) throw new SiteError(`can't index ${describe(collection)}`);
  const items = isText(collection) ? bytesOfText(toText(collection)) : collection;
  const position = unwrap(key);
  if (typeof position !== "number") throw new SiteError(`can't index a slice with ${describe(key)}: use an int`);
  return position >= 0 && position < items.length ? (items.at(position) ?? null) : null;
}

export function index(collection: Value, keys: readonly Value[]): Value {
  const path = keys.length === 1 && isList(keys[0]) ? keys[0] : keys;
  let found = collection;
  for (const key of path) {
    // In params, a path leads through maps only, and never fails.
    if (collection instanceof Params && !isDictionary(found)) return null;
    found = indexOnce(found, key);
  }
  return found;
}

export function isSet(collection: Value, key: Value): boolean {
  if (isList(collection)) return toInt(key) < collection.length;
  if (typeof key !== "string" || !isDictionary(collection)) return false;
  // Hugo keeps params in lower case, and this is the one look-up that does not allow for it.
  if (collection instanceof Params && key !== key.toLowerCase()) return false;
  return collection.get(key) !== undefined;
}

/** Fills the gaps in one map from another, at every depth. Keys match whatever their case. */
export function merge(under: Value, over: Value): Value {
  if (!isDictionary(over)) throw new SiteError(`can't merge ${describe(over)}: the last argument must be a map`);
  if (!under || (isList(under) && under.length === 0)) return over;
  if (!isDictionary(under)) throw new SiteError(`can't merge ${describe(under)}: expected a map`);
  const merged = over instanceof Params ? new Params() : new Map<string, Value>();
  const byLowerKey = new Params();
  for (const key of over.keys()) {
    const value = over.get(key) ?? null;
    merged.set(key, value);
    byLowerKey.set(key, value);
  }
  for (const key of under.keys()) {
    const value = under.get(key) ?? null;
    const winner = byLowerKey.get(key);
    if (winner === undefined) merged.set(key, value);
    else if (isDictionary(winner) && isDictionary(value)) merged.set(key, merge(value, winner));
  }
  return merged;
}

export function querify(args: readonly Value[]): string {
  const lone = args.length === 1 ? args[0] : undefined;
  const texts = Array.from(isDictionary(lone) ? entriesOf(lone).flat() : isList(lone) ? lone : args, toText);
  if (texts.length % 2) throw new SiteError("querify needs a map, or a value for each key");
  const pairs = Array.from({ length: texts.length / 2 }, (_, pair) => texts.slice(pair * 2, pair * 2 + 2));
  if (pairs.some(([key]) => key === "")) throw new SiteError("one of the keys for querify is an empty string");
  return pairs
    .sort(([a = ""], [b = ""]) => compareBytes(a, b))
    .map((pair) => pair.map(queryEscape).join("="))
    .join("&");
}
