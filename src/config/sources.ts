import { posix } from "node:path";
import { decodeData, formatOf } from "../data/data.ts";
import { toParams } from "../data/params.ts";
import { decodeText, lineAt, seemsOtherCodePage } from "../data/text.ts";
import { Params, type Value } from "../go/values/value.ts";
import type { Files } from "../passes/needs.ts";
import type { FileEntry } from "../storage/types.ts";
import { type Position, pending, SiteError } from "../support/error.ts";
import { overwrite } from "./merge.ts";

const SUFFIXES = ["toml", "yaml", "yml", "json"];
const MAIN_NAMES = ["hugo", "config"];

export interface ConfigSource {
  readonly file: string;
  readonly text: string;
  readonly settings: Params;
  /** It seems to be in a code page that is not read. */
  readonly isGarbled: boolean;
}

/** A project's or theme's configuration files, in the order in which they overwrite each other. */
export function readSources(files: Files, folder: string, environment: string): ConfigSource[] {
  const names = new Set(files.children(folder).map(({ name }) => name));
  const mainName = MAIN_NAMES.flatMap((name) => SUFFIXES.map((suffix) => `${name}.${suffix}`)).find((name) =>
    names.has(name),
  );
  const main = mainName && files.get(posix.join(folder, mainName));
  const inFolders = (names.has("config") ? ["_default", environment] : [])
    .flatMap((name) => files.list(posix.join(folder, "config", name)))
    .filter(({ path }) => SUFFIXES.includes(posix.extname(path).slice(1)) && !posix.basename(path).startsWith("."));
  const entries = main ? [main, ...inFolders] : inFolders;
  if (entries.map((entry) => files.want(entry)).includes(undefined)) throw pending;
  return entries.map((entry) => readSource(entry, files.read(entry)));
}

function readSource({ path: file }: FileEntry, bytes: Uint8Array): ConfigSource {
  const text = decodeText(bytes);
  const data = decodeData(text, formatOf(file) ?? "toml", file) ?? new Map();
  const placed = place(posix.parse(file).name, data);
  if (!(placed instanceof Map)) throw new SiteError("configuration must be a set of named settings", { file, line: 1 });
  const settings = toParams(placed);
  const languages = settings.get("languages");
  for (const table of [settings, ...(languages instanceof Params ? languages.values() : [])]) {
    if (!(table instanceof Params)) continue;
    if (table !== settings) nestDottedKeys(table);
    renameOldKeys(table);
  }
  return { file, text, settings, isGarbled: seemsOtherCodePage(bytes) };
}

/** A file such as `params.toml` or `menus.de.toml` holds the part of the settings that its name says. */
function place(name: string, data: Value): Value {
  if (MAIN_NAMES.includes(name)) return data;
  const [, table = name, language] = /^(.*)\.([^.]+)$/.exec(name) ?? [];
  const inner = data instanceof Map && data.size === 1 ? (data.get(table) ?? data) : data;
  const keys = language ? ["languages", language, ...(/^(?:menus?|params)$/.test(table) ? [table] : [])] : [table];
  return keys.reduceRight<Value>((value, key) => new Map([[key, value]]), inner);
}

/** Directly under a language, and nowhere else, Hugo reads a quoted key such as "params.author" as a path. */
function nestDottedKeys(table: Params): void {
  for (const [key, value] of [...table].filter(([key]) => key.includes("."))) {
    table.delete(key);
    overwrite(table, toParams(key.split(".").reduceRight<Value>((inner, name) => new Map([[name, inner]]), value)));
  }
}

function renameOldKeys(table: Params): void {
  for (const [old, current] of [
    ["menu", "menus"],
    ["indexes", "taxonomies"],
  ] as const) {
    const value = table.get(old);
    table.delete(old);
    if (value !== undefined) overwrite(table, new Params([[current, value]]));
  }
}

export const combine = (sources: readonly ConfigSource[]): Params =>
  sources.reduce((all, { settings }) => overwrite(all, settings), new Params());

/** Where a setting is written. The parsers keep no positions, so this looks for its keys in the text, in order. */
export function findSetting(sources: readonly ConfigSource[], keys: readonly string[]): Position | undefined {
  const depthIn = ({ settings }: ConfigSource): number => {
    let value: Value | undefined = settings;
    const missing = keys.findIndex((key) => {
      value = value instanceof Params ? value.get(key) : undefined;
      return value === undefined;
    });
    return missing === -1 ? keys.length : missing;
  };
  const source = sources.toSorted((a, b) => depthIn(a) - depthIn(b)).at(-1);
  if (!source) return undefined;
  const text = source.text.toLowerCase().replace(/^[ \t]*#.*/gm, (comment) => " ".repeat(comment.length));
  let offset = 0;
  for (const key of keys) {
    const word = key
      .toLowerCase()
      .replace(/[^\w-]/g, ".")
      .replace(/^menus$/, "menus?");
    offset += Math.max(0, text.slice(offset).search(new RegExp(`(?<![\\w-])${word}["']?\\s*[=:.\\]]`)));
  }
  return { file: source.file, line: lineAt(text, offset) };
}
