import { decodeCascade } from "../config/matcher.ts";
import type { CascadeRule } from "../config/types.ts";
import { tryText } from "../go/values/cast.ts";
import { isList, Params } from "../go/values/value.ts";
import type { Warn } from "../support/error.ts";
import { placePage } from "./address.ts";
import { readDates } from "./dates.ts";
import { DISABLED, Entry, Flag, NOTHING_UNCOMMON, type TermUse, type Uncommon } from "./entry.ts";
import { readReserved, readSwitch, wholeOrZero } from "./front-matter.ts";
import { lastPart, normalisePath } from "./logical-path.ts";
import { findNearMiss } from "./near-misses.ts";
import { applyCascade, type Outline } from "./outline.ts";
import type { PageSource } from "./page-source.ts";
import { paramAt } from "./params.ts";
import type { IndexSettings } from "./settings.ts";
import { defaultTitle } from "./titles.ts";

/** What is read of a page only when a template asks. */
export interface Details {
  readonly params: Params;
  /** Reserved fields, which a custom param of the same name does not change. */
  readonly fields: Params;
}

export interface DescribedPage extends Details {
  readonly entry: Entry;
}

/** Works out all that front matter, cascades and settings say about a page. */
export function describePage(source: PageSource, settings: IndexSettings, outline: Outline, warn: Warn): DescribedPage {
  const { site, kind, file } = source;
  const path = normalisePath(source.spelledPath);
  const name = lastPart(source.spelledPath);
  const given = new Params(source.frontMatter);
  const rules = [...decodeCascade(given.get("cascade")), ...outline.rulesFor(path, site, settings)];
  const cascaded = new Params(given);
  applyCascade(cascaded, rules, { path, kind }, settings);

  const { slug, ...dates } = readDates(cascaded, name, settings, source.fileDates);
  const reserved = readReserved(cascaded, settings, warn);
  const fields = { own: given, all: cascaded, text: source.text, flags: reserved.flags, dates };
  const { flag: held = 0, ...nearMiss } = findNearMiss(fields, settings) ?? {};
  const hiding = (reserved.flags | held) & (Flag.private | Flag.draft);
  const isCjk = readSwitch("iscjklanguage", cascaded.get("iscjklanguage")) ?? source.hasCjkText ?? false;
  cascaded.set("iscjklanguage", isCjk);
  const params = withCustomParams(cascaded, source.flags & Flag.adapted ? adaptedParams(given, rules) : undefined);
  const { terms, termWeights } = readTerms(params, settings, warn);
  const title = reserved.title || (file === "" ? defaultTitle(source, settings) : "");
  const more = {
    ...source.more,
    ...reserved.more,
    slug: reserved.more.slug ?? slug,
    ...nearMiss,
    hidesOnlyItself: (hiding !== 0 && kind !== "page" && !cascadesHiding(rules, hiding)) || undefined,
    termWeights,
    name: name === lastPart(path) ? undefined : name,
  };
  placePage(more, source, { ...dates, title }, settings, outline);

  const flags = source.flags | reserved.flags | held | (settings.disableKinds.includes(kind) ? DISABLED : 0);
  const row = { site, kind, path, file, title, flags, terms, more: compact(more), details: undefined, row: 0 };
  if (isCjk) reserved.fields.set("iscjklanguage", true);
  return { entry: new Entry({ ...row, ...dates }), params, fields: reserved.fields };
}

/** Whether any rule says, one way or the other, that pages are hidden as `flags` hide a list page. */
function cascadesHiding(rules: readonly CascadeRule[], flags: number): boolean {
  const field = flags & Flag.private ? "private" : "draft";
  return rules.some(({ values }) => values.has(field) || paramAt(values, `params.${field}`) !== null);
}

/** The `params` table joins the rest of the front matter, or as much of it as `keeps` lets through. */
function withCustomParams(cascaded: Params, keeps: ((key: string) => boolean) | undefined): Params {
  const custom = cascaded.get("params");
  cascaded.delete("params");
  const rest = keeps ? [...cascaded].filter(([key]) => keeps(key)) : cascaded;
  return new Params([...rest, ...(custom instanceof Map ? custom : [])]);
}

/** A page from an adapter has no params but those in a `params` table, its own or a cascade's. */
function adaptedParams(given: Params, rules: readonly CascadeRule[]): (key: string) => boolean {
  return (key) =>
    key === "private" || (!given.has(key) && rules.some(({ values }) => paramAt(values, `params.${key}`) !== null));
}

function compact(more: Uncommon): Uncommon {
  const set = Object.entries(more).filter(([, value]) => value !== undefined);
  return set.length === 0 ? NOTHING_UNCOMMON : Object.fromEntries(set);
}

export function termUse(plural: string, value: string): TermUse {
  const path = normalisePath(`/${plural}/${value}`);
  return { plural, value, path: value.includes("/") ? path.replace(/\/{2,}/g, "/").replace(/\/$/, "") : path };
}

function readTerms(params: Params, settings: IndexSettings, warn: Warn) {
  const terms: TermUse[] = [];
  let termWeights: Record<string, number> | undefined;
  for (const { plural } of settings.taxonomies) {
    const given = params.get(plural) ?? null;
    const items = isList(given) ? [...given] : [given];
    if (items.some((item) => item instanceof Map || isList(item))) {
      warn(`${plural} holds more than words, so the page gets none of them; check the lines under it`);
      continue;
    }
    for (const item of items) {
      const value = tryText(item) ?? "";
      if (value.replaceAll("/", "") !== "") terms.push(termUse(plural, value));
    }
    const weight = wholeOrZero(params.get(`${plural}_weight`) ?? 0);
    if (weight !== 0) termWeights = { ...termWeights, [plural]: weight };
  }
  return { terms, termWeights };
}
