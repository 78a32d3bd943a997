import { dump } from "js-yaml";
import { toPlain, toText } from "../../values/cast.ts";
import { escapeHtml } from "../../values/html-escape.ts";
import { encodeJson } from "../../values/json.ts";
import { sortedKeys } from "../../values/member.ts";
import { Time } from "../../values/time.ts";
import { type Dictionary, Float, isDictionary, isList, Params, type Value, type ValueMap } from "../../values/value.ts";
import { toFormat, unmarshal } from "./unmarshal.ts";

// TOML is written here, since libraries neither indent tables nor prefer single quotes, and pages show this text.

const json = (value: Value): string => encodeJson(value, { noHtmlEscape: true });
const tomlString = (text: string): string => (/'|[^\t -\uffff]/.test(text) ? json(text) : `'${text}'`);
const tomlKey = (key: string): string => (/^[\w-]+$/.test(key) ? key : tomlString(key));

function entries(map: Dictionary): [string, Value][] {
  return sortedKeys(map)
    .map((key): [string, Value] => [key, map.get(key) ?? null])
    .filter(([, value]) => value !== null);
}

const tomlPair = ([key, value]: [string, Value]): string => `${tomlKey(key)} = ${tomlValue(value)}`;

function tomlValue(value: Value): string {
  if (isList(value)) return `[${Array.from(value, tomlValue).join(", ")}]`;
  if (isDictionary(value)) return `{${entries(value).map(tomlPair).join(", ")}}`;
  const text = json(value);
  if (value instanceof Float && /^-?\d+$/.test(text)) return `${text}.0`;
  if (!text.startsWith('"')) return text;
  return value instanceof Time ? JSON.parse(text) : tomlString(JSON.parse(text));
}

/** JSON has only floats. Hugo makes ints of the whole ones, except inside lists. */
function withInts(map: Dictionary): ValueMap {
  const convert = (value: Value): Value => {
    if (isDictionary(value)) return withInts(value);
    return value instanceof Float && Number.isSafeInteger(value.value) ? value.value : value;
  };
  return new Map(entries(map).map(([key, value]) => [key, convert(value)]));
}

/** The tables that a value is written as, if any. */
function tablesOf(value: Value): Dictionary[] {
  const items = isList(value) ? [...value] : [value];
  return items.every(isDictionary) ? items : [];
}

function tomlTable(table: Dictionary, path: readonly string[], header: string): string {
  const indent = "  ".repeat(path.length);
  const all = entries(table);
  const pairs = all.filter(([, value]) => tablesOf(value).length === 0).map((pair) => `${indent}${tomlPair(pair)}\n`);
  const tables = all.flatMap(([key, value]) => {
    const inner = [...path, tomlKey(key)];
    const name = isList(value) ? `[[${inner.join(".")}]]` : `[${inner.join(".")}]`;
    return tablesOf(value).map((each) => tomlTable(each, inner, `${indent}${name}\n`));
  });
  return header + [pairs.join(""), ...tables].filter(Boolean).join("\n");
}

function xmlElement(name: string, value: Value, indent: string): string {
  if (isList(value)) return Array.from(value, (item) => xmlElement(name, item, indent)).join("");
  if (!isDictionary(value)) return `${indent}<${name}>${escapeHtml(toText(value))}</${name}>\n`;
  const children = entries(value).map(([key, item]) => xmlElement(key, item, `${indent}\t`));
  return `${indent}<${name}>\n${children.join("")}${indent}</${name}>\n`;
}

export function remarshal(formatName: string, input: Value): string {
  const format = toFormat(formatName);
  const data = isDictionary(input) ? input : unmarshal(input, new Params());
  if (data === null) return "";
  if (!isDictionary(data)) throw new Error("the input must be a map, or text that holds one");
  switch (format) {
    case "json":
      return `${encodeJson(data, { indent: "   " })}\n`;
    case "yaml":
      return dump(toPlain(data), { noArrayIndent: true, lineWidth: -1 });
    case "toml":
      return tomlTable(withInts(data), [], "");
    case "xml":
      return xmlElement("root", data, "").trimEnd();
    case "csv":
      throw new Error("a map cannot be written as CSV; use json, toml, yaml or xml");
  }
}
