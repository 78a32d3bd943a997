import { LocalDate } from "../go/time/local-date.ts";
import { Time } from "../go/time/time.ts";
import { Float, GoObject, isDictionary, isList, Params, Safe, type SafeKind, type Value } from "../go/values/value.ts";
import { SiteError } from "../support/error.ts";

/**
 * A Value as JSON. Params are objects, and a fraction is a Float. The rest is tagged with a capital letter,
 * which no key of Params has: Map, Float, Big integer, Time, Local date, Safe text.
 */
export type Stored = null | boolean | number | string | readonly Stored[] | { readonly [key: string]: Stored };

interface Tagged {
  readonly M?: Record<string, Stored>;
  readonly F?: string;
  readonly B?: string;
  readonly T?: [seconds: number, nanos: number, zone: string];
  readonly L?: string;
  readonly S?: [kind: SafeKind, text: string];
}

export function toStored(value: Value): Stored {
  if (typeof value === "bigint") return { B: String(value) };
  if (typeof value !== "object" || value === null) return value;
  if (isList(value)) return Array.from(value, toStored);
  if (isDictionary(value)) {
    const record = Object.fromEntries(Array.from(value.keys(), (key) => [key, toStored(value.get(key) ?? null)]));
    return value instanceof Params ? record : { M: record };
  }
  if (value instanceof Float) return storeFloat(value.value);
  if (value instanceof LocalDate) return { L: value.text };
  if (value instanceof Time) return { T: [value.seconds, value.nanos, value.zone] };
  if (value instanceof GoObject) throw new SiteError(`a ${value.typeName} cannot be kept as data: use its fields`);
  return { S: [value.kind, value.text] };
}

function storeFloat(number: number): Stored {
  if (Number.isFinite(number) && !Number.isInteger(number)) return number;
  return { F: Object.is(number, -0) ? "-0" : String(number) };
}

export function fromStored(stored: Stored): Value {
  if (typeof stored === "number") return Number.isInteger(stored) ? stored : new Float(stored);
  if (typeof stored !== "object" || stored === null) return stored;
  if (Array.isArray(stored)) return stored.map(fromStored);
  const { M, F, B, T, L, S } = stored as Tagged;
  if (M) return fill(new Map(), M);
  if (F) return new Float(Number(F));
  if (B) return BigInt(B);
  if (T) return new Time(...T);
  if (L) return new LocalDate(L);
  if (S) return new Safe(...S);
  return fill(new Params(), stored as Record<string, Stored>);
}

function fill(map: Map<string, Value>, record: Record<string, Stored>): Value {
  for (const key of Object.keys(record)) map.set(key, fromStored(record[key] as Stored));
  return map;
}
