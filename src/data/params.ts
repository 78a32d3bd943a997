import { Params, type Value } from "../go/values/value.ts";

/** A copy in which maps, and maps within maps, ignore case. As in Hugo, maps within lists keep theirs. */
export function toParams(value: Value | undefined): Params {
  const params = new Params();
  if (!(value instanceof Map)) return params;
  for (const [key, item] of value) params.set(key, item instanceof Map ? toParams(item) : item);
  return params;
}
