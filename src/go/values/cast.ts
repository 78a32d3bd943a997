import { SiteError } from "../../support/error.ts";
import { LocalDate } from "../time/local-date.ts";
import { parseTime, Time } from "../time/time.ts";
import type { Zone } from "../time/zone.ts";
import { Float, GoObject, isDictionary, isList, narrow, Safe, type Value } from "./value.ts";

/** Names a value in an error message. */
export function describe(value: Value | undefined): string {
  if (value === null || value === undefined) return "nil";
  if (value instanceof GoObject) return `a value of type ${value.typeName}`;
  if (isList(value)) return "a slice";
  if (isDictionary(value)) return "a map";
  return isText(value) ? JSON.stringify(toText(value).slice(0, 80)) : toText(value);
}

function refuse(value: Value, wanted: string): never {
  throw new SiteError(`unable to cast ${describe(value)} to ${wanted}`);
}

export const isText = (value: Value | undefined): value is string | Safe =>
  typeof value === "string" || value instanceof Safe;

/** The string, int or float beneath a value. Anything else stays as it is. */
export function unwrap(value: Value): Value {
  if (typeof value !== "object") return value;
  if (value instanceof Safe) return value.text;
  return value instanceof GoObject && value.primitive ? value.primitive() : value;
}

/** The number that an int or a float holds. Nothing is converted. */
export function numberOf(value: Value): number | bigint | undefined {
  const bare = unwrap(value);
  if (typeof bare === "number" || typeof bare === "bigint") return bare;
  return bare instanceof Float ? bare.value : undefined;
}

/** The shortest digits that read back as this number, without an exponent. */
function floatText(number: number): string {
  if (!Number.isFinite(number)) return Number.isNaN(number) ? "NaN" : number > 0 ? "+Inf" : "-Inf";
  const [mantissa = "", power] = String(Math.abs(number)).split("e");
  const sign = number < 0 || Object.is(number, -0) ? "-" : "";
  if (power === undefined) return sign + mantissa;
  const digits = mantissa.replace(".", "");
  const exponent = Number(power);
  return sign + (exponent > 0 ? digits.padEnd(exponent + 1, "0") : `0.${"0".repeat(-exponent - 1)}${digits}`);
}

/** Like `toText`, but undefined for what has no text, such as a slice or a map. */
export function tryText(value: Value | undefined): string | undefined {
  if (typeof value === "string") return value;
  if (value === null || value === undefined) return "";
  if (typeof value !== "object") return String(value);
  if (value instanceof Safe) return value.text;
  if (value instanceof Float) return floatText(value.value);
  if (!(value instanceof GoObject)) return undefined;
  if ("String" in value) return tryText(typeof value.String === "function" ? value.String() : value.String);
  return value.primitive?.().toString();
}

export function toText(value: Value | undefined): string {
  return tryText(value) ?? refuse(value ?? null, "string");
}

/** Go's notation: 0x1f, 0b11, 0o17 and 017 too. A decimal fraction is dropped. */
function parseInteger(text: string): bigint | undefined {
  const [, sign, digits] =
    /^([+-]?)(0x[\da-f_]+|0b[01_]+|0o[0-7_]+|[\d_]{0,40}(?=\.\d*$)|[\d_]{1,40}$)(?:\.\d*)?$/i.exec(text) ?? [];
  if (digits === undefined || /^_|__|_$/.test(digits)) return undefined;
  const bare = digits.replaceAll("_", "");
  if (/^0\d*[89]/.test(bare)) return undefined;
  const size = BigInt(bare.replace(/^0(?=\d)/, "0o"));
  const whole = sign === "-" ? -size : size;
  return BigInt.asIntN(64, whole) === whole ? whole : undefined;
}

/** An int of 64 bits, exactly. */
export function toWhole(value: Value): number | bigint {
  const bare = unwrap(value);
  if (typeof bare === "number" || typeof bare === "bigint") return bare;
  if (bare === null || bare === "" || typeof bare === "boolean") return Number(bare);
  if (bare instanceof Float && Number.isFinite(bare.value)) return narrow(BigInt(Math.trunc(bare.value)));
  return narrow((typeof bare === "string" ? parseInteger(bare) : undefined) ?? refuse(value, "int"));
}

export function toInt(value: Value | undefined): number {
  return Number(toWhole(value ?? null));
}

/** The finite number that a text spells in decimal. */
export function parseDecimal(text: string): number | undefined {
  const number = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text) ? Number(text) : Number.NaN;
  return Number.isFinite(number) ? number : undefined;
}

export function toFloat(value: Value | undefined): number {
  const bare = unwrap(value ?? null);
  if (bare === null || bare === "" || typeof bare === "boolean") return Number(bare);
  if (typeof bare !== "string") return Number(numberOf(bare) ?? refuse(bare, "float"));
  if (/^[+-]?inf(inity)?$/i.test(bare)) return bare[0] === "-" ? -Infinity : Infinity;
  return /^nan$/i.test(bare) ? Number.NaN : (parseDecimal(bare) ?? refuse(bare, "float"));
}

/** What a setting means, which is not truthiness: "false" is false, and "maybe" is an error. */
export function toBool(value: Value | undefined): boolean {
  const bare = unwrap(value ?? null);
  if (bare === null || typeof bare === "boolean") return bare === true;
  if (typeof bare === "string" && /^(?:[1t]|true|[0f]|false)$/i.test(bare)) return /^[1t]/i.test(bare);
  return Number(numberOf(bare) ?? refuse(bare, "bool")) !== 0;
}

/** An int counts seconds since 1970. */
export function toTime(value: Value | undefined, defaultZone: Zone = "UTC"): Time {
  if (value instanceof Time) return value instanceof LocalDate ? value.placeIn(defaultZone) : value;
  if (value === null || value === undefined) return Time.zero;
  if (typeof value === "number" && Math.abs(value) < 8e12) return new Time(value, 0, "Local");
  const time = isText(value) ? parseTime(toText(value), defaultZone) : undefined;
  return time ?? refuse(value, "a time: write it as 2024-05-06 or 2024-05-06T07:08:09+05:30");
}

/** A lone value is a list of one, and nil is an empty list. */
export function toTextList(value: Value | undefined): string[] {
  if (value === null || value === undefined) return [];
  return isList(value) ? Array.from(value, (item) => toText(item)) : [toText(value)];
}

export type Plain = null | boolean | number | string | Plain[] | { [key: string]: Plain };

/** The data as JSON would hold it, with keys in order. */
export function toPlain(value: Value | undefined): Plain {
  if (value === undefined) return null;
  if (typeof value === "bigint") return Number(value);
  if (value === null || typeof value !== "object") return value;
  if (value instanceof Float) return value.value;
  if (value instanceof GoObject && value.toJson) return toPlain(value.toJson());
  if (isList(value)) return Array.from(value, (item) => toPlain(item));
  if (!isDictionary(value)) return toText(value);
  return Object.fromEntries([...value.keys()].sort().map((key) => [key, toPlain(value.get(key))]));
}

/** Whole numbers become ints, objects become maps, and Values stay as they are. */
export function fromPlain(data: unknown): Value {
  if (data === null || data === undefined) return null;
  if (typeof data === "string" || typeof data === "boolean") return data;
  if (typeof data === "number") return Number.isSafeInteger(data) ? data : new Float(data);
  if (typeof data === "bigint") return narrow(data);
  if (data instanceof GoObject || data instanceof Float || data instanceof Safe || data instanceof Map) return data;
  if (data instanceof Date) return Time.at(data.getTime());
  if (Array.isArray(data)) return data.map(fromPlain);
  return new Map(Object.entries(data).map(([key, item]) => [key, fromPlain(item)]));
}
