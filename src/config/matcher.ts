import { compileGlob, type Matcher } from "../data/glob.ts";
import { toParams } from "../data/params.ts";
import type { Value } from "../go/values/value.ts";
import { SiteError } from "../support/error.ts";
import { decodeMatrix, holds, isOpen, resolveMatrix, type SitePlace } from "./dimensions.ts";
import { MERGE_KEY, Setting } from "./settings.ts";
import { type CascadeRule, isPageKind, PAGE_KINDS, type PageMatcher, type PermalinkRule } from "./types.ts";

export interface MatchedPage {
  /** The logical path, such as "/posts/first". */
  readonly path: string;
  readonly kind: string;
  readonly environment: string;
  readonly place: SitePlace;
}

const compiled = new WeakMap<PageMatcher, (page: MatchedPage) => boolean>();

const globOrAny = (pattern: string): Matcher => (pattern ? compileGlob(pattern) : () => true);

function compile(target: PageMatcher): (page: MatchedPage) => boolean {
  const kind = globOrAny(target.kind);
  const path = globOrAny(target.path);
  const environment = globOrAny(target.environment);
  const isAnywhere = isOpen(target.sites);
  const sites = new WeakMap<SitePlace, boolean>();
  const isAt = (place: SitePlace) => {
    if (!sites.has(place)) sites.set(place, holds(resolveMatrix(target.sites, place.axes), place.at));
    return sites.get(place) === true;
  };
  return (page) =>
    kind(page.kind) && path(page.path) && environment(page.environment) && (isAnywhere || isAt(page.place));
}

export function matchesPage(target: PageMatcher, page: MatchedPage): boolean {
  const matches = compiled.get(target) ?? compile(target);
  compiled.set(target, matches);
  return matches(page);
}

function decodeTarget(setting: Setting): PageMatcher {
  const sites = decodeMatrix(setting.at("sites.matrix"), setting.at("lang").text());
  const target = { ...setting.over({ path: "", kind: "", environment: "" }), sites };
  try {
    compiled.set(target, compile(target));
  } catch (error) {
    throw error instanceof SiteError ? setting.error(`is not valid: ${error.reason}`) : error;
  }
  if (PAGE_KINDS.some(globOrAny(target.kind))) return target;
  throw setting.at("kind").error(`matches no kind of page: use ${PAGE_KINDS.join(", ")}`);
}

/** The rules under a `cascade` key, in the configuration or in front matter. */
export function decodeCascade(value: Value | undefined): CascadeRule[] {
  return new Setting(value, ["cascade"]).items().map((rule) => {
    if (!rule.isTable) throw rule.error("must be a table of front matter, or a list of them");
    const fixed = ["kind", "path", "lang", "cascade"].find((key) => rule.at(key).isSet);
    if (fixed) throw rule.at(fixed).error("cannot be cascaded: to choose pages, put it under target");
    const values = toParams(rule.value);
    for (const key of ["target", "_target", MERGE_KEY]) values.delete(key);
    return { target: decodeTarget(rule.at("target").or(rule.at("_target"))), values };
  });
}

export function decodePermalinks(setting: Setting): PermalinkRule[] {
  if (!setting.isTable) {
    return setting.items().map((rule) => {
      if (!rule.at("pattern").isSet) throw rule.error('needs a pattern in each entry, such as "/:section/:slug/"');
      return { target: decodeTarget(rule.at("target")), pattern: rule.at("pattern").text() };
    });
  }
  const rules = setting.entries().flatMap((entry) => {
    if (!entry.isTable) return ["page", "term"].map((kind) => sectionRule(kind, entry));
    if (isPageKind(entry.name)) {
      return entry.entries().map((section) => sectionRule(entry.name, section));
    }
    throw entry.error("must be a pattern, or one of the tables page, section, taxonomy and term");
  });
  // Hugo leaves the order to chance. Here the most specific section comes first.
  return rules.sort((a, b) => b.target.path.length - a.target.path.length);
}

function sectionRule(kind: string, setting: Setting): PermalinkRule {
  const section = setting.name.replace(/^[ /]+|[ /]+$/g, "");
  const path = section ? `/{${section},${section}/**}` : "/*";
  return { target: { path, kind, environment: "", sites: {} }, pattern: setting.text() };
}
