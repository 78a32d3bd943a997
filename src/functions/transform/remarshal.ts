import { encodeData } from "../../data/encode.ts";
import { type Dictionary, Float, isDictionary, Params, type Value, type ValueMap } from "../../go/values/value.ts";
import { toFormat, unmarshal } from "./unmarshal.ts";

/** JSON has only floats. Hugo makes ints of the whole ones, except inside lists. */
function withInts(map: Dictionary): ValueMap {
  const convert = (value: Value): Value => {
    if (isDictionary(value)) return withInts(value);
    return value instanceof Float && Number.isSafeInteger(value.value) ? value.value : value;
  };
  return new Map(Array.from(map.keys(), (key) => [key, convert(map.get(key) ?? null)]));
}

export function remarshal(formatName: string, input: Value): string {
  const format = toFormat(formatName);
  const data = isDictionary(input) ? input : unmarshal(input, new Params());
  if (data === null) return "";
  if (!isDictionary(data)) throw new Error("the input must be a map, or text that holds one");
  return encodeData(withInts(data), format);
}
