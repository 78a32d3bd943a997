import { Setting } from "../config/settings.ts";
import { decodePageMenus, decodeSitemap, NO_SITEMAP_SETTINGS } from "../config/tables.ts";
import { Time } from "../go/time/time.ts";
import { describe, toInt, toText, tryText } from "../go/values/cast.ts";
import { isList, Params, type Value } from "../go/values/value.ts";
import type { Warn } from "../support/error.ts";
import { Flag, UNLISTED, type Uncommon } from "./entry.ts";
import { FieldError } from "./field-error.ts";
import type { IndexSettings } from "./settings.ts";

/** What Hugo's reserved fields say. */
export interface Reserved {
  readonly title: string;
  readonly flags: number;
  readonly more: Uncommon;
  /** Those that lists and routes do not need, by lower-case name. */
  readonly fields: Params;
}

const LIST_FLAGS = { always: 0, true: 0, local: Flag.noGlobalList, never: UNLISTED, false: UNLISTED };
const NEVER_RENDER = Flag.noRender | Flag.noLink;
const RENDER_FLAGS = { always: 0, true: 0, link: Flag.noRender, never: NEVER_RENDER, false: NEVER_RENDER };

/** Reads the reserved fields, and leaves each in `params` with the type that Hugo gives it. */
export function readReserved(params: Params, settings: IndexSettings, warn: Warn): Reserved {
  const read = <T extends Value>(field: string, convert: (value: Value) => T): T | undefined => {
    const given = params.get(field);
    if (given === undefined) return undefined;
    const value = convert(given);
    params.set(field, value);
    return value;
  };
  const text = (field: string) => read(field, (value) => tryText(value) ?? "") || undefined;
  const list = (field: string) => read(field, (value) => textList(field, value));
  const more: Uncommon = {
    linkTitle: text("linktitle"),
    weight: read("weight", wholeOrZero) || undefined,
    type: text("type"),
    layout: text("layout"),
    slug: read("slug", trimSlug) || undefined,
    url: local("url", text("url")),
    aliases: nonEmpty(list("aliases")?.map(checkedAlias)),
    outputs: nonEmpty(textList("outputs", params.get("outputs") ?? null).map((name) => formatName(name, settings))),
    translationKey: text("translationkey"),
  };
  const menus = menusIn(params.get("params")) ?? menusIn(params);
  // These are read again when a template asks, by when their file and line would not be known.
  if (menus) decodePageMenus(menus);
  if (params.has("sitemap")) decodeSitemap(new Setting(params.get("sitemap"), ["sitemap"]), NO_SITEMAP_SETTINGS);
  const fields = Object.entries({
    description: text("description"),
    summary: text("summary"),
    keywords: list("keywords"),
    sitemap: params.get("sitemap"),
    resources: params.get("resources"),
    menus,
  }).filter((field): field is [string, NonNullable<Value>] => field[1] !== undefined && field[1] !== null);
  const flags = visibilityFlags(params, warn) | buildFlags(params, warn) | (menus ? Flag.inMenu : 0);
  return { title: text("title") ?? "", flags, more, fields: new Params(fields) };
}

export const trimSlug = (value: Value): string => (tryText(value) ?? "").replace(/^-+|-+$/g, "");

const menusIn = (table: Value | undefined): Value | undefined =>
  table instanceof Map ? (table.get("menus") ?? table.get("menu")) : undefined;

const nonEmpty = (list: string[] | undefined) => (list?.length ? list : undefined);

export function wholeOrZero(value: Value): number {
  try {
    return toInt(value);
  } catch {
    return 0;
  }
}

/** Plain text is split into words, so that "a, b" gives "a," and "b". */
function textList(field: string, value: Value): string[] {
  if (value instanceof Map) throw new FieldError(field, `write it as a list, such as ["one", "two"]`);
  return isList(value) ? [...value].map((item) => tryText(item) ?? "") : ((tryText(value) ?? "").match(/\S+/g) ?? []);
}

function local(field: string, url: string | undefined): string | undefined {
  if (url && /^https?:\/\//.test(url)) throw new FieldError(field, `"${url}" names a host; give only the path`);
  return url;
}

function checkedAlias(alias: string): string {
  if (/^\/+$/.test(alias)) throw new FieldError("aliases", '"/" is the home page; remove it');
  return local("aliases", alias) as string;
}

function formatName(name: string, settings: IndexSettings): string {
  if (settings.formatNames.includes(name.toLowerCase())) return name.toLowerCase();
  throw new FieldError("outputs", `there is no output format "${name}"; define it under outputFormats`);
}

/** Undefined for a value that is neither plainly true nor plainly false. */
export function switchOf(value: Value | undefined): boolean | undefined {
  if (value === undefined || typeof value === "boolean") return value;
  if (value instanceof Time) return undefined;
  const text = tryText(value)?.trim() ?? "";
  return /^(true|t|yes|y|on|1)$/i.test(text) || (/^(false|f|no|n|off|0)$/i.test(text) ? false : undefined);
}

/** A value that could be meant either way is refused, since a wrong guess would publish the page. */
export function readSwitch(field: string, value: Value | undefined): boolean | undefined {
  const said = switchOf(value);
  if (value === undefined || said !== undefined) return said;
  if (tryText(value)?.trim() === "" && field !== "private") return undefined;
  throw new FieldError(field, `${describe(value)} is neither true nor false; write one of those`);
}

/** In YAML, a stray indented line joins the value above it. What follows a plain "false" cannot make a draft. */
function readDraft(value: Value | undefined, warn: Warn): boolean | undefined {
  if (typeof value !== "string" || !/^false\s+-\s/.test(value)) return readSwitch("draft", value);
  warn(`draft is ${describe(value)}, which counts as false; remove or mend the indented line below it`);
  return false;
}

function visibilityFlags(params: Params, warn: Warn): number {
  const published = params.get("published");
  const isWithheld = /^(false|no)$/i.test(tryText(published) ?? "");
  const isDraft = readDraft(params.get("draft"), warn) ?? isWithheld;
  params.set("draft", isDraft);
  const custom = params.get("params");
  const said = [params, custom instanceof Map ? custom : undefined].map((map) =>
    readSwitch("private", map?.get("private")),
  );
  return (isDraft ? Flag.draft : 0) | ((said[1] ?? said[0]) ? Flag.private : 0);
}

function buildFlags(params: Params, warn: Warn): number {
  if (params.has("_build")) warn("Hugo has removed the front matter key _build; rename it to build");
  const build = params.get("_build") ?? params.get("build");
  const option = (name: string) => (build instanceof Map ? toText(build.get(name) ?? "").toLowerCase() : "");
  const choose = (flags: Record<string, number>, name: string) => (Object.hasOwn(flags, name) ? (flags[name] ?? 0) : 0);
  const isHeadless = readSwitch("headless", params.get("headless"));
  return (
    (isHeadless ? UNLISTED | NEVER_RENDER : 0) |
    choose(LIST_FLAGS, option("list")) |
    choose(RENDER_FLAGS, option("render")) |
    (option("publishresources") === "false" ? Flag.noResources : 0)
  );
}
