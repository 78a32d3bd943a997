import { distance } from "fastest-levenshtein";
import { namedZone } from "../go/time/zone.ts";
import { tryText } from "../go/values/cast.ts";
import type { Params, Value, ValueMap } from "../go/values/value.ts";
import { dateInField } from "./dates.ts";
import { type Dates, Flag, type Uncommon } from "./entry.ts";
import { FieldError } from "./field-error.ts";
import { switchOf } from "./front-matter.ts";
import type { IndexSettings } from "./settings.ts";

/*
 * Front matter that looks meant to hide a page, but that Hugo would publish. Such a page is held back, since a page
 * that is late can be mended and one that has been read cannot.
 */

type Switch = "draft" | "private";

/** What a near miss adds to a page's entry. */
export interface NearMiss extends Pick<Uncommon, "caution" | "heldUntil" | "heldFrom"> {
  readonly flag?: number;
}

export interface PageFields {
  /** As the page's own file has them. */
  readonly own: Params;
  /** After cascades. */
  readonly all: Params;
  /** The page's text, if it has a file. */
  readonly text: string | undefined;
  readonly flags: number;
  readonly dates: Dates;
}

/** Words in their own right, though close to a switch's name. */
const OTHER_WORDS = new Set(["craft", "drift", "graft", "kraft", "pirate", "primate", "privacy", "probate"]);
const DEEPEST_TABLE = 3;
/** A line that sets a switch, in the text's first paragraph, with nothing before it that begins code. */
const SWITCH_IN_TEXT = /^\s*(?:(?![`~<{]|\s*$).*\n){0,30}?(draft|private)[ \t]*[:=][ \t]*"?(?:true|yes)"?[ \t]*\r?$/imy;

const held = (name: Switch, why: string, remedy: string): NearMiss => ({
  flag: Flag[name],
  caution: `this page is held back, since ${why}. To hide it, write ${name}: true at the top of its front matter. To publish it, ${remedy}`,
});

const lettersOf = (key: string): string => key.replace(/^is[_ -]?|[^\p{L}]/gu, "");
const sorted = (word: string): string => [...word].sort().join("");

/** One slip of the hand, two in a long word, or its letters in another order. */
function resembles(key: string, name: string): boolean {
  const word = lettersOf(key);
  if (key === name || OTHER_WORDS.has(word) || Math.abs(word.length - name.length) > 2) return false;
  return distance(word, name) <= (name.length > 6 && word[0] === name[0] ? 2 : 1) || sorted(word) === sorted(name);
}

/** The page's fields, with those under `params`. */
function fieldsOf(fields: Params): [string, Value][] {
  const custom = fields.get("params");
  return custom instanceof Map ? [...fields, ...custom] : [...fields];
}

function misspelt({ all }: PageFields, name: Switch): NearMiss | undefined {
  const isMeant = ([key, value]: [string, Value]) => {
    const isOn = switchOf(value);
    return isOn
      ? resembles(key, name)
      : isOn === false && name === "draft" && key !== "publish" && resembles(key, "published");
  };
  const key = fieldsOf(all).find(isMeant)?.[0];
  return key === undefined
    ? undefined
    : held(name, `"${key}" looks like a misspelt field`, "remove or rename that field");
}

function disagreeing({ own }: PageFields, name: Switch): NearMiss | undefined {
  const custom = own.get("params");
  const inParams = custom instanceof Map ? switchOf(custom.get(name)) : undefined;
  if (name === "private") {
    const disagrees = switchOf(own.get(name)) === true && inParams === false;
    return disagrees ? held(name, "private and params.private disagree", "remove private: true") : undefined;
  }
  if (inParams) return held(name, "draft is under params, where Hugo ignores it", "remove params.draft");
  const disagrees = /^(false|no)$/i.test(tryText(own.get("published")) ?? "");
  return disagrees ? held(name, "draft: false and published: false disagree", "remove published") : undefined;
}

/** In TOML, a line that is added at the end belongs to the last table. In YAML, so does one that is indented. */
function tableHolding(table: ValueMap, name: Switch, depth = 1): string | undefined {
  for (const [key, value] of table) {
    if (!(value instanceof Map) || key === "cascade") continue;
    if (switchOf(value.get(name)) && !(key === "params" && depth === 1)) return key;
    const inner = depth < DEEPEST_TABLE ? tableHolding(value, name, depth + 1) : undefined;
    if (inner) return `${key}.${inner}`;
  }
  return undefined;
}

/** How other tools hide a page. */
function foreignField({ all }: PageFields, name: Switch): string | undefined {
  const says = ([key, value]: [string, Value]) =>
    name === "private"
      ? (key === "public" && switchOf(value) === false) ||
        ((key === "visibility" || key === "status") && /^private$/i.test(tryText(value) ?? ""))
      : (key === "publish" && switchOf(value) === false) || (key === "unpublished" && switchOf(value) === true);
  const found = fieldsOf(all).find(says);
  return found && `${found[0]}: ${tryText(found[1])}`;
}

/** These may be meant as they stand, so the page's own `draft: false` or `private: false` overrules them. */
function misplaced(page: PageFields, name: Switch): NearMiss | undefined {
  if (page.own.has(name)) return undefined;
  const remedy = `write ${name}: false there`;
  const table = tableHolding(page.own, name);
  if (table) return held(name, `${name} is set under ${table}, where it has no effect`, remedy);
  const field = foreignField(page, name);
  if (field) return held(name, `it has "${field}", which Hugo ignores`, remedy);
  SWITCH_IN_TEXT.lastIndex = 0;
  const isInText = SWITCH_IN_TEXT.exec(page.text?.slice(0, 4000) ?? "")?.[1]?.toLowerCase() === name;
  return isInText
    ? held(name, `${name} is set outside its front matter, which --- must open and close`, remedy)
    : undefined;
}

/** A misspelt `publishDate` or `expiryDate` holds the page back as the right one would. */
function misspeltDate({ all, dates }: PageFields, settings: IndexSettings): NearMiss | undefined {
  for (const [key, value] of fieldsOf(all)) {
    const name = key.length < 8 ? undefined : ["publishdate", "expirydate"].find((name) => resembles(key, name));
    if (!name || Object.values(settings.frontmatter).some((fields) => fields.includes(key))) continue;
    const at = instantIn(key, value, settings);
    if (at === undefined) continue;
    const caution = (field: string) =>
      `"${key}" looks like ${field}, so it holds this page back as that would. Rename it`;
    if (name === "expirydate" && dates.expiryDate.IsZero()) return { heldFrom: at, caution: caution("expiryDate") };
    if (name === "publishdate" && at > dates.publishDate.millis)
      return { heldUntil: at, caution: caution("publishDate") };
  }
  return undefined;
}

function instantIn(key: string, value: Value, { timeZone }: IndexSettings): number | undefined {
  try {
    return dateInField(key, value, timeZone === "" ? "UTC" : namedZone(timeZone))?.millis;
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
  }
}

/** Proposals and notes are often published with this label, so it holds nothing back. */
function labelledDraft({ own, flags }: PageFields): NearMiss | undefined {
  if (flags & Flag.draft || own.has("draft") || !/^draft$/i.test(tryText(own.get("status")) ?? "")) return undefined;
  return {
    caution: 'this page is public, though it has "status: draft". Write draft: true to hide it, or draft: false',
  };
}

export function findNearMiss(page: PageFields, settings: IndexSettings): NearMiss | undefined {
  for (const name of ["private", "draft"] as const) {
    if (page.flags & Flag[name]) return undefined;
    const found = misspelt(page, name) ?? disagreeing(page, name) ?? misplaced(page, name);
    if (found) return found;
  }
  return misspeltDate(page, settings) ?? labelledDraft(page);
}
