import { Float, GoObject, isDictionary, isList, Safe, type Value, type ValueMap } from "./value.ts";

/** Whether `if` takes a value for true. Hugo adds to Go's rule that whatever has `IsZero` decides for itself. */
export function isTruthy(value: Value): boolean {
  if (typeof value !== "object") return Boolean(value);
  if (value === null) return false;
  if (value.constructor === Map) return (value as ValueMap).size > 0;
  if (value instanceof Safe) return value.text !== "";
  if (value instanceof Float) return value.value !== 0;
  if (value instanceof GoObject) {
    if ("IsZero" in value) return !(typeof value.IsZero === "function" ? value.IsZero() : value.IsZero);
    if (value.primitive) return Boolean(value.primitive());
  }
  return isList(value) ? value.length > 0 : !isDictionary(value) || value.size > 0;
}
