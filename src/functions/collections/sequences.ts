import { isText, toInt, toText, tryText } from "../../go/values/cast.ts";
import { longestList, pick, positionsOf, toList } from "../../go/values/lists.ts";
import { isDictionary, Safe, type Value } from "../../go/values/value.ts";
import { bytesOfText, textOfBytes } from "../../support/bytes.ts";
import { SiteError } from "../../support/error.ts";
import { sort } from "./sort.ts";

type Bounds = (count: number, length: number) => readonly [start: number, end: number];

/** Go counts a string in bytes. */
function cutter(bounds: Bounds) {
  return (limit: Value, collection: Value): Value => {
    const count = limit === null ? -1 : toInt(limit);
    if (count < 0) throw new SiteError("the number of items must be 0 or more");
    const cut = <Part>(items: { length: number; slice(start: number, end: number): Part }): Part =>
      items.slice(...bounds(Math.min(count, items.length), items.length));
    if (!isText(collection)) return cut<Value>(toList(collection));
    const text = textOfBytes(cut(bytesOfText(toText(collection))));
    return collection instanceof Safe ? new Safe(collection.kind, text) : text;
  };
}

export const first = cutter((count) => [0, count]);
export const last = cutter((count, length) => [length - count, length]);
export const after = cutter((count, length) => [count, length]);

export function reverse(value: Value): Value {
  if (value === null) return null;
  const list = toList(value);
  return pick(list, positionsOf(list).reverse());
}

/** Items that have no text, such as maps, are left out. */
export function delimit(collection: Value, separator: string, lastSeparator: string, language: string): string {
  const items = isText(collection)
    ? bytesOfText(toText(collection))
    : isDictionary(collection)
      ? sort(collection, "", false, language)
      : toList(collection);
  let joined = "";
  let remaining = items.length;
  for (const item of items) {
    const text = tryText(item);
    remaining--;
    if (text !== undefined) joined += text + (remaining > 1 ? separator : remaining === 1 ? lastSeparator : "");
  }
  return joined;
}

/** As the seq command: `last`, `first last` or `first step last`. */
export function sequence(args: readonly Value[]): number[] {
  if (args.length > 3) throw new SiteError("seq takes at most three numbers: first, increment and last");
  const numbers = args.map(toInt);
  const end = numbers.pop() ?? 0;
  if (numbers.length === 0 && end === 0) return [];
  const [start = Math.sign(end), step = end < start ? -1 : 1] = numbers;
  if (step === 0 || (end - start) * step < 0) {
    throw new SiteError(`seq cannot get from ${start} to ${end} with an increment of ${step}`);
  }
  const length = Math.trunc((end - start) / step) + 1;
  if (length > longestList) throw new SiteError(`seq makes at most ${longestList} numbers, not ${length}`);
  return Array.from({ length }, (_, position) => start + position * step);
}
