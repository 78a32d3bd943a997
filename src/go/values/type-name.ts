import { Float, GoObject, Params, Safe, type Value } from "./value.ts";

const decoded = new WeakSet<object>();

/** Notes that the lists in a value came from a data format. Themes tell those by the name `[]interface {}`. */
export function asDecoded(value: Value): Value {
  // YAML's aliases can put one value in many places.
  if (!(Array.isArray(value) || value instanceof Map) || decoded.has(value)) return value;
  decoded.add(value);
  for (const item of value.values()) asDecoded(item);
  return value;
}

function itemTypeName(value: Value): string {
  return Array.isArray(value) ? "[]interface {}" : typeName(value);
}

/** What `%T` prints. A plain list takes the type that all of its items share, as Hugo's `slice` gives it. */
export function typeName(value: Value): string {
  if (value === null) return "<nil>";
  if (typeof value === "string") return "string";
  if (typeof value === "boolean") return "bool";
  if (typeof value === "number") return "int";
  if (typeof value === "bigint") return value >= 2n ** 63n ? "uint64" : "int64";
  if (value instanceof Float) return "float64";
  if (value instanceof Safe) return `template.${value.kind}`;
  if (value instanceof GoObject) return value.typeName;
  if (!Array.isArray(value)) return value instanceof Params ? "hmaps.Params" : "map[string]interface {}";
  if (decoded.has(value)) return "[]interface {}";
  const shared = itemTypeName(value[0] ?? null);
  return shared !== "<nil>" && value.every((item) => itemTypeName(item) === shared) ? `[]${shared}` : "[]interface {}";
}
