import { SiteError } from "../../support/error.ts";
import { calculate } from "./arithmetic.ts";
import { describe, toText } from "./cast.ts";
import { compareBytes } from "./compare.ts";
import { append } from "./lists.ts";
import { GoObject, isList, type Value } from "./value.ts";

function asMap(key: Value, held: Value): Map<string, Value> {
  if (held instanceof Map) return held;
  throw new SiteError(`${describe(key)} in the store holds ${describe(held)}, not a map`);
}

const changing = new WeakSet<object>();

/** Whether a store may yet change this map. Every other value that a template holds stays as it is. */
export const isChanging = (map: object): boolean => changing.has(map);

/** `.Store`, `.Scratch` and `newScratch`. Methods that only write return "", so that they print nothing. */
export class Scratch extends GoObject {
  readonly #values = new Map<string, Value>();
  /** Any other map may be shared with later requests, so it is copied before it is changed. */
  readonly #ownMaps = new Set<Value>();

  get typeName(): string {
    return "*hstore.Scratch";
  }

  /** What writing builds on. Reading goes through `Get`, which a subclass may make look further. */
  held(key: Value): Value {
    return this.#values.get(toText(key)) ?? null;
  }

  Get(key: Value): Value {
    return this.held(key);
  }

  Set(key: Value, value: Value): string {
    this.#values.set(toText(key), value);
    return "";
  }

  Add(key: Value, addend: Value): string {
    const held = this.held(key);
    if (held === null) return this.Set(key, addend);
    return this.Set(key, isList(held) ? append(held, [addend]) : calculate("add", held, addend));
  }

  Delete(key: Value): string {
    this.#values.delete(toText(key));
    return "";
  }

  SetInMap(key: Value, mapKey: Value, value: Value): string {
    this.#ownMap(key).set(toText(mapKey), value);
    return "";
  }

  DeleteInMap(key: Value, mapKey: Value): string {
    if (this.held(key) !== null) this.#ownMap(key).delete(toText(mapKey));
    return "";
  }

  GetSortedMapValues(key: Value): Value {
    const held = this.Get(key);
    if (held === null) return null;
    return [...asMap(key, held)].sort(([a], [b]) => compareBytes(a, b)).map(([, value]) => value);
  }

  Values(): Map<string, Value> {
    changing.add(this.#values);
    return this.#values;
  }

  #ownMap(key: Value): Map<string, Value> {
    const held = asMap(key, this.held(key) ?? new Map());
    if (this.#ownMaps.has(held)) return held;
    const copy = new Map<string, Value>(held);
    this.#ownMaps.add(copy);
    changing.add(copy);
    this.Set(key, copy);
    return copy;
  }
}
