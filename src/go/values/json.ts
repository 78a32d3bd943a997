import { LongText } from "./long-text.ts";
import { readMember, sortedEntries, structFields } from "./member.ts";
import { Float, GoObject, html, isDictionary, isList, Safe, type Value } from "./value.ts";

export interface JsonOptions {
  /** Begins every line but the first. */
  readonly prefix?: string;
  readonly indent?: string;
  /** Leaves `<`, `>` and `&` as they are. */
  readonly noHtmlEscape?: boolean;
}

/** The fields of a struct, which are written in their own order and not sorted as a map's keys are. */
export class JsonFields extends Map<string, Value> {}

const deepest = 1000;
const LONG_TEXT = 1_000_000;
const SHORTEST_HELD = 100;
/** Stands for a string that is held. JSON never has this character unescaped. */
const GAP = "\0";

const unicodeEscape = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;

function membersOf(value: Value): [string, Value][] {
  if (value instanceof JsonFields) return [...value];
  if (isDictionary(value)) return sortedEntries(value);
  return value instanceof GoObject ? structFields(value) : [];
}

/** The plain value that an object is written as, unless it is written by its items or fields. */
function standIn(object: GoObject): Value | undefined {
  if (object.toJson) return object.toJson();
  if (object.primitive) return object.primitive();
  const isOpaque = !isList(object) && !isDictionary(object) && structFields(object).length === 0;
  return isOpaque && "String" in object ? readMember(object, "String", []) : undefined;
}

/** JSON as Go's encoding/json writes it: keys in order, and safe inside a script element. */
export const encodeJson = (root: Value, options: JsonOptions = {}): string =>
  encodeWith(root, options, quoter(options));

/** As `encodeJson`, for a template. If the strings come to much, each is quoted only when it is read. */
export function encodeLongJson(root: Value, options: JsonOptions = {}): Safe {
  if (options.prefix || options.indent) return html(encodeJson(root, options));
  const quote = quoter(options);
  const held: string[] = [];
  let length = 0;
  const outline = encodeWith(root, options, (text) => {
    length += text.length;
    if (length < LONG_TEXT || text.length < SHORTEST_HELD) return quote(text);
    held.push(text);
    return GAP;
  });
  if (held.length === 0) return html(outline);
  return new LongText(function* () {
    for (const [at, between] of outline.split(GAP).entries()) {
      yield between;
      if (at < held.length) yield quote(held[at] as string);
    }
  });
}

function quoter({ noHtmlEscape }: JsonOptions): (text: string) => string {
  const special = noHtmlEscape ? /[\u2028\u2029]/g : /[<>&\u2028\u2029]/g;
  return (text) => JSON.stringify(text).replace(special, unicodeEscape);
}

function encodeWith(root: Value, { prefix = "", indent = "" }: JsonOptions, quote: (text: string) => string): string {
  const isPretty = prefix !== "" || indent !== "";
  const newline = (depth: number): string => (isPretty ? `\n${prefix}${indent.repeat(depth)}` : "");
  const enclose = (open: string, items: string[], close: string, depth: number): string => {
    if (items.length === 0) return open + close;
    // Adding strings copies none of them, where `join` would hold an index of the whole site twice over.
    const joined = items.reduce((text, item) => `${text},${newline(depth + 1)}${item}`);
    return open + newline(depth + 1) + joined + newline(depth) + close;
  };

  function encode(value: Value, depth: number): string {
    if (typeof value === "string") return quote(value);
    if (value === null || typeof value !== "object") return String(value);
    if (value instanceof Safe) return encode(value.text, depth);
    if (value instanceof Float) {
      if (!Number.isFinite(value.value)) throw new Error(`JSON cannot hold the number ${value.value}`);
      return String(value.value);
    }
    if (depth > deepest) throw new Error(`the value nests more than ${deepest} deep, or contains itself`);
    const plain = value instanceof GoObject ? standIn(value) : undefined;
    if (plain !== undefined) return encode(plain, depth);
    if (isList(value)) {
      const items = Array.from(value, (item) => encode(item, depth + 1));
      return enclose("[", items, "]", depth);
    }
    const members = membersOf(value).map(
      ([key, item]) => encode(key, depth) + (isPretty ? ": " : ":") + encode(item, depth + 1),
    );
    return enclose("{", members, "}", depth);
  }

  return encode(root, 0);
}
