/** Go's values, as templates see them. Themes depend on the differences between these types. */
export type Value =
  | null
  | boolean
  /** Always a whole number. An int beyond 2^53 is a bigint. */
  | number
  | bigint
  | string
  | Float
  | Safe
  | GoObject
  | readonly Value[]
  | ValueMap;

/** Go's `map[string]any`. Go visits its keys in sorted order. */
export type ValueMap = ReadonlyMap<string, Value>;

/** An int as Values hold it: a number where that is exact. */
export function narrow(whole: bigint): number | bigint {
  const number = Number(whole);
  return Number.isSafeInteger(number) ? number : whole;
}

export class Float {
  readonly value: number;

  constructor(value: number) {
    this.value = value;
  }
}

export type SafeKind = "HTML" | "HTMLAttr" | "JS" | "JSStr" | "CSS" | "URL" | "Srcset";

/** Text that html/template trusts in one kind of context. */
export class Safe {
  readonly kind: SafeKind;
  readonly text: string;

  constructor(kind: SafeKind, text: string) {
    this.kind = kind;
    this.text = text;
  }
}

export const html = (text: string): Safe => new Safe("HTML", text);

/** A map whose keys ignore case, as front matter and site params do. */
export class Params extends Map<string, Value> {
  override get(key: string): Value | undefined {
    return super.get(key.toLowerCase());
  }

  override has(key: string): boolean {
    return super.has(key.toLowerCase());
  }

  override set(key: string, value: Value): this {
    return super.set(key.toLowerCase(), value);
  }

  override delete(key: string): boolean {
    return super.delete(key.toLowerCase());
  }
}

/**
 * A value with fields and methods. As in Go, templates reach only the members whose names begin with a
 * capital letter, which shuts out everything that JavaScript gives an object. A method takes and returns
 * Values, and its `length` is the fewest arguments that it accepts. `String()` prints the object, and
 * `IsZero()` makes it false in a condition.
 */
export abstract class GoObject {
  /** What `%T` and error messages call it. */
  abstract get typeName(): string;

  /** Whether it stands for a nil slice or map, which equals nil. */
  isNil?(): boolean;
  /** The number or string beneath a named type, such as a Duration or a Month. */
  primitive?(): number | bigint | string;
  /** Another object, whose members this one has too where it lacks its own, as with an embedded struct. */
  embedded?(): GoObject;
  /** The HTML that it stands for, where a template prints it as it is. */
  markup?(): string;
  /** Whether its `.Content` is not empty, if that is plain without making it. */
  surelyHasContent?(): boolean;
  /** What `jsonify` and script contexts write. */
  toJson?(): Value;
  /** Replaces identity in `eq`, `in`, `uniq` and `where`. */
  equals?(other: Value): boolean;
  /** A key that equal objects share and no others do. With it, `uniq` and `union` take linear time. */
  identity?(): string | number;
  /** The typed list for these items, if they are all of this kind: `slice $a $b` of pages is Pages. */
  collect?(items: readonly Value[]): GoList | undefined;
}

/** What arrays and typed lists have in common. */
export interface List extends Iterable<Value> {
  readonly length: number;
  at(index: number): Value | undefined;
}

/** A slice with methods, such as Pages. It may be long, and make its items on demand. */
export abstract class GoList<Item extends Value = Value> extends GoObject implements List {
  abstract get length(): number;
  abstract at(index: number): Item | undefined;
  /** A list of the same type with the items at these positions. */
  abstract pick(positions: ArrayLike<number>): GoList<Item>;

  /**
   * `where` without making the items: keeps those whose value at `key` passes the test. `testId` is the same
   * for equal tests, where that can be told, so that the answer can be remembered. Undefined means that
   * the list has no short cut for this key.
   */
  filterBy?(key: string, test: (value: Value) => boolean, testId: string | undefined): GoList<Item> | undefined;

  /** `in` without a search. */
  includes?(value: Value): boolean;
  /** The `identity()` of an item, without making it. */
  identityAt?(index: number): string | number;
  /** Both lists' items, without making them. Undefined if the other list is of another type. */
  concat?(other: GoList): GoList<Item> | undefined;

  slice(start: number, end: number): GoList<Item> {
    return this.pick(Array.from({ length: end - start }, (_, offset) => start + offset));
  }

  *[Symbol.iterator](): Iterator<Item> {
    for (let index = 0; index < this.length; index++) yield this.at(index) as Item;
  }
}

/** What plain maps and typed maps have in common. */
export interface Dictionary {
  readonly size: number;
  keys(): Iterable<string>;
  get(key: string): Value | undefined;
}

/** A map with methods, such as a Taxonomy. A method hides a key of the same name. */
export abstract class GoMap extends GoObject implements Dictionary {
  abstract get size(): number;
  abstract keys(): Iterable<string>;
  abstract get(key: string): Value | undefined;
  /** What `index` gives for a key that the map lacks, where that is more than nil. */
  zero?(): Value;
}

/** A map of one type of value. For a key that it lacks, `index` gives that type's zero value, which has methods. */
export class MapOf<Item extends Value> extends Map<string, Item> {
  readonly zero: () => Item;

  constructor(entries: Iterable<readonly [string, Item]>, zero: () => Item) {
    super(entries);
    this.zero = zero;
  }
}

export function isList(value: Value | undefined): value is readonly Value[] | GoList {
  return Array.isArray(value) || value instanceof GoList;
}

export function isDictionary(value: Value | undefined): value is ValueMap | GoMap {
  return value instanceof Map || value instanceof GoMap;
}
