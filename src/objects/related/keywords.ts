import type { RelatedIndex, SiteConfig } from "../../config/types.ts";
import { Time } from "../../go/time/time.ts";
import { toTextList, tryText } from "../../go/values/cast.ts";
import { lookupMember } from "../../go/values/member.ts";
import { isList, type Value } from "../../go/values/value.ts";
import type { Page } from "../page/page.ts";

/** An index with one of these names reads the page's member, and not a param. */
const MEMBERS = new Map(
  "BundleType Date Description Draft ExpiryDate Keywords Kind Lang Lastmod Layout LinkTitle Name PublishDate Section Slug Title Type Weight"
    .split(" ")
    .map((member) => [member.toLowerCase(), member]),
);

export function toKeywords(value: Value, index: RelatedIndex): string[] {
  if (value === null) return [];
  if (typeof value === "string" && !index.tokenize) return [index.toLower ? value.toLowerCase() : value];
  if (value instanceof Time) return [value.format(index.pattern || "2006")];
  const texts = (isList(value) ? [...value] : [value]).flatMap((item) => tryText(item) ?? []);
  const words = index.tokenize ? texts.flatMap((text) => tokens(text, index.minTokenLength)) : texts;
  return index.toLower ? words.map((word) => word.toLowerCase()) : words;
}

const tokens = (text: string, shortest: number): string[] =>
  text
    .split(/\s+/)
    .map((word) => word.replace(/^\p{P}+|(?<!\p{P})\p{P}+$/gu, ""))
    .filter((word) => word !== "" && [...word].length >= shortest);

export function keywordsOf(page: Page, index: RelatedIndex): string[] {
  const keywords = toKeywords(valueFor(page, index.name), index);
  return index.type === "fragments" ? [...keywords, ...toTextList(page.field("headings") ?? [])] : keywords;
}

/** Whether an index reads the values of a taxonomy, in all of these sites, and nothing else. */
export const readsTermsAlone = ({ type, name }: RelatedIndex, sites: readonly SiteConfig[]): boolean =>
  type !== "fragments" &&
  !MEMBERS.has(name) &&
  sites.every(({ taxonomies }) => taxonomies.some(({ plural }) => plural === name));

function valueFor(page: Page, name: string): Value {
  const member = MEMBERS.get(name);
  if (member) return lookupMember(page, member) ?? null;
  // The entry has a taxonomy's values already, which spares reading the front matter.
  if (!page.site.config.taxonomies.some(({ plural }) => plural === name)) return page.ownParam(name);
  return page.entry.terms.filter(({ plural }) => plural === name).map(({ value }) => value);
}
