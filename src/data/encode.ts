import { DEFAULT_SCHEMA, dump, load, Type } from "js-yaml";
import { LocalDate } from "../go/time/local-date.ts";
import { Time } from "../go/time/time.ts";
import { toText, unwrap } from "../go/values/cast.ts";
import { encodeJson } from "../go/values/json.ts";
import { sortedEntries } from "../go/values/member.ts";
import { type Dictionary, Float, isDictionary, isList, type Value } from "../go/values/value.ts";
import { SiteError } from "../support/error.ts";
import type { DataFormat } from "./data.ts";
import { MAX_DEPTH } from "./plain.ts";

function checkDepth(value: Value, depth: number): void {
  if (depth > MAX_DEPTH) throw new SiteError(`the data is nested more than ${MAX_DEPTH} deep, or contains itself`);
  const items = isDictionary(value) ? sortedEntries(value).map(([, item]) => item) : isList(value) ? value : [];
  for (const item of items) checkDepth(item, depth + 1);
}

/** A number, a boolean or a time, as YAML and TOML both write it. */
function bareText(value: Value): string | undefined {
  if (value instanceof Time) return value.toJson();
  if (value instanceof Float) return toText(value).replace(/^-?\d+$/, "$&.0");
  return ["number", "bigint", "boolean"].includes(typeof value) ? String(value) : undefined;
}

function toYaml(root: Value): string {
  const bare = new Type("!bare", {
    kind: "scalar",
    // What resolves gets quotes. Hugo reads more as numbers than js-yaml does.
    resolve: (text) => /^[-+]?\.?\d[\w.+-]*$/.test(text) && /_|\.$|^[-+]\./.test(text),
    predicate: (node) => node instanceof BareText,
    represent: (node) => (node as BareText).text,
  });
  return dump(yamlNode(root), {
    schema: DEFAULT_SCHEMA.extend({ implicit: [bare] }),
    noArrayIndent: true,
    lineWidth: -1,
  });
}

class BareText {
  readonly text: string;
  /** Keeps js-yaml from taking it for a map. */
  readonly [Symbol.toStringTag] = "BareText";

  constructor(text: string) {
    this.text = text;
  }
}

function yamlNode(value: Value): unknown {
  if (isDictionary(value)) return Object.fromEntries(sortedEntries(value).map(([key, item]) => [key, yamlNode(item)]));
  if (isList(value)) return Array.from(value, yamlNode);
  const text = value instanceof LocalDate ? undefined : bareText(unwrap(value));
  if (text !== undefined) return new BareText(text.replace(/\+?(Inf|NaN)$/, (_, name) => `.${name.toLowerCase()}`));
  return value === null ? null : yamlText(toText(value));
}

/** Hugo quotes some text that YAML allows bare, and leaves bare some that js-yaml would quote. */
function yamlText(text: string): string | BareText {
  if (/\p{Cc}/u.test(text)) return text;
  if (/[#\\]/.test(text)) return new BareText(`'${text.replaceAll("'", "''")}'`);
  const isPlain = /^[-:?]+[^\s\d.:]/.test(text) && !/[:-] |[: ]$/.test(text) && load(text) === text;
  return isPlain ? new BareText(text) : text;
}

const tomlText = (text: string) =>
  /['\p{Cc}]/u.test(text.replaceAll("\t", "")) ? JSON.stringify(text).replaceAll("\x7f", "\\u007f") : `'${text}'`;
const tomlKey = (key: string) => (/^[\w-]+$/.test(key) ? key : tomlText(key));
const tomlPair = ([key, value]: [string, Value]) => `${tomlKey(key)} = ${tomlValue(value)}`;
const tomlEntries = (map: Dictionary) => sortedEntries(map).filter(([, value]) => value !== null);

function tomlValue(value: Value): string {
  if (isDictionary(value)) return `{${tomlEntries(value).map(tomlPair).join(", ")}}`;
  if (isList(value)) return `[${Array.from(value, tomlValue).join(", ")}]`;
  return bareText(unwrap(value))?.replace(/\+?(Inf|NaN)$/, (_, name) => name.toLowerCase()) ?? tomlText(toText(value));
}

function tablesIn(value: Value): Dictionary[] {
  const items = isList(value) ? [...value] : [value];
  return items.every(isDictionary) ? items : [];
}

/** Plain values come first, then each table, indented under its header. */
function tomlTable(table: Dictionary, keys: readonly string[]): string {
  const indent = "  ".repeat(keys.length);
  const entries = tomlEntries(table);
  const pairs = entries
    .filter(([, value]) => tablesIn(value).length === 0)
    .map((pair) => `${indent}${tomlPair(pair)}\n`);
  const tables = entries.flatMap(([key, value]) => {
    const path = [...keys, tomlKey(key)];
    const header = isList(value) ? `[[${path.join(".")}]]` : `[${path.join(".")}]`;
    return tablesIn(value).map((inner) => `${indent}${header}\n${tomlTable(inner, path)}`);
  });
  return [pairs.join(""), ...tables].filter(Boolean).join("\n");
}

const xmlText = (value: Value) =>
  (value instanceof Time ? value.toJson() : toText(value)).replace(/[<>&"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

function xmlElement(name: string, value: Value, indent: string): string[] {
  if (isList(value))
    return value.length === 0 ? [`${indent}<${name}/>`] : [...value].flatMap((item) => xmlElement(name, item, indent));
  const entries: [string, Value][] = isDictionary(value) ? sortedEntries(value) : [["#text", value]];
  const attributes = entries
    .filter(([key]) => key.startsWith("-"))
    .map(([key, item]) => ` ${key.slice(1)}="${xmlText(item)}"`);
  const text = xmlText(entries.find(([key]) => key === "#text")?.[1] ?? "");
  const children = entries
    .filter(([key]) => !/^[-#]/.test(key))
    .flatMap(([key, item]) => xmlElement(key, item, `${indent}\t`));
  const open = `${indent}<${name}${attributes.join("")}`;
  if (children.length > 0) return [`${open}>${text}`, ...children, `${indent}</${name}>`];
  return [text ? `${open}>${text}</${name}>` : `${open}/>`];
}

/** Writes data as `transform.Remarshal` does. */
export function encodeData(value: Value, format: DataFormat): string {
  checkDepth(value, 0);
  if (format === "json") return `${encodeJson(value, { indent: "   " })}\n`;
  if (format === "yaml") return toYaml(value);
  if (format === "xml") return xmlElement("root", value, "").join("\n");
  if (format === "toml" && isDictionary(value)) return tomlTable(value, []);
  throw new SiteError(`this data cannot be written as ${format.toUpperCase()}: use JSON or YAML`);
}
