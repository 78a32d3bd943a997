import { describe } from "../go/values/cast.ts";
import { entriesOf } from "../go/values/member.ts";
import { isDictionary, Params, type Value } from "../go/values/value.ts";

/** A function's options, whose names ignore case. */
export function toOptions(value: Value | undefined): Params {
  if (value === null || value === undefined) return new Params();
  if (!isDictionary(value)) throw new Error(`the options must be a map, not ${describe(value)}; make one with dict`);
  return new Params(entriesOf(value));
}
