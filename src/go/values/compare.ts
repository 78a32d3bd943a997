import { Time } from "../time/time.ts";
import { numberOf, parseDecimal, unwrap } from "./cast.ts";
import { Float, GoObject, isDictionary, isList, type Value } from "./value.ts";

export type TextOrder = (a: string, b: string) => number;

/** UTF-16 puts surrogates below U+E000, though the characters that they spell come last. */
const rank = (unit: number): number => (unit >= 0xd800 && unit < 0xe000 ? unit + 0x10000 : unit);

/** Go's order of strings, by their bytes. */
export function compareBytes(a: string, b: string): number {
  if (a === b) return 0;
  let index = 0;
  while (a.charCodeAt(index) === b.charCodeAt(index)) index++;
  return Math.sign(rank(a.charCodeAt(index)) - rank(b.charCodeAt(index)) || a.length - b.length);
}

const lowerAscii = (unit: number): number => (unit >= 65 && unit <= 90 ? unit + 32 : unit);

/** Hugo's order of names where no language applies: case decides only between texts that are otherwise the same. */
export function compareText(a: string, b: string): number {
  for (let index = 0; index < a.length && index < b.length; index++) {
    const left = lowerAscii(a.charCodeAt(index));
    const right = lowerAscii(b.charCodeAt(index));
    if (left === right || (left > 127 && a.charAt(index).toLowerCase() === b.charAt(index).toLowerCase())) continue;
    return Math.sign(rank(left) - rank(right));
  }
  return Math.sign(a.length - b.length) || compareBytes(a, b);
}

/** Hugo's `eq`. 1 equals 1.0, but not "1". Slices and maps are compared by their contents. */
export function isEqual(a: Value, b: Value): boolean {
  return a instanceof Float || b instanceof Float ? numberOf(a) === numberOf(b) : isSame(a, b);
}

/** Inside a slice or a map, an int is not a float. */
function isSame(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (typeof a !== "object" && typeof b !== "object") return false;
  if (a === null && b instanceof GoObject && b.isNil?.()) return true;
  if (b === null && a instanceof GoObject && a.isNil?.()) return true;
  if (a instanceof GoObject && a.equals?.(b)) return true;
  if (b instanceof GoObject && b.equals?.(a)) return true;
  if (isList(a) && isList(b)) {
    if (a.length !== b.length) return false;
    for (let index = 0; index < a.length; index++) if (!isSame(a.at(index) ?? null, b.at(index) ?? null)) return false;
    return true;
  }
  if (isDictionary(a) && isDictionary(b)) {
    const isShared = (key: string) => b.get(key) !== undefined && isSame(a.get(key) ?? null, b.get(key) ?? null);
    return a.size === b.size && [...a.keys()].every(isShared);
  }
  return a instanceof Float ? b instanceof Float && a.value === b.value : unwrap(a) === unwrap(b);
}

/** The number by which a value is ordered. Text that is no number counts as 0. */
function magnitude(value: Value): number | bigint {
  if (typeof value === "string") return parseDecimal(value) ?? 0;
  if (typeof value === "boolean") return Number(value);
  if (value instanceof Time) return value.seconds;
  if (isList(value)) return value.length;
  return isDictionary(value) ? value.size : (numberOf(value) ?? 0);
}

/** An object with an order of its own, such as a version. It answers below zero if it comes before the other. */
interface Ordered {
  compareTo(other: Value): number;
}

const isOrdered = (value: Value): value is Value & Ordered => value instanceof GoObject && "compareTo" in value;

/** Hugo's `lt` and `gt`, which order any two values: below zero if `a` comes first. */
export function compareValues(a: Value, b: Value, textOrder: TextOrder = compareBytes): number {
  if (typeof a === "string" && typeof b === "string") return textOrder(a, b);
  if (isOrdered(a)) return a.compareTo(b);
  if (isOrdered(b)) return -b.compareTo(a);
  const left = unwrap(a);
  const right = unwrap(b);
  if (typeof left === "string" && typeof right === "string") {
    if (parseDecimal(left) === undefined && parseDecimal(right) === undefined) return textOrder(left, right);
  }
  if (left instanceof Time && right instanceof Time) return left.compareSeconds(right);
  const first = magnitude(left);
  const second = magnitude(right);
  return first < second ? -1 : first > second ? 1 : 0;
}

/** Weight 0 means "none given", and comes last. */
export const compareWeights = (a: number, b: number): number => (a === b ? 0 : a === 0 ? 1 : b === 0 ? -1 : a - b);

/** Hugo's order for weighted things: by weight, and then by name. */
export function compareWeighted(aWeight: number, aName: string, bWeight: number, bName: string): number {
  return compareWeights(aWeight, bWeight) || (aName < bName ? -1 : 1);
}
