import { decodeCascade, matchesPage } from "../../config/matcher.ts";
import type { PageKind } from "../../config/types.ts";
import { makePath } from "../../config/urls.ts";
import { tryText } from "../../values/cast.ts";
import type { Warn } from "../../values/error.ts";
import { pluralize } from "../../values/inflect.ts";
import { titleCase } from "../../values/title-case.ts";
import { isList, Params } from "../../values/value.ts";
import { readDates } from "./dates.ts";
import {
  DISABLED,
  type Entry,
  Flag,
  isBranchKind,
  type Kind,
  makeEntry,
  NOTHING_UNCOMMON,
  type TermUse,
  type Uncommon,
} from "./entry.ts";
import { readReserved, readSwitch, wholeOrZero } from "./front-matter.ts";
import { firstPart, isBelow, joinPath, lastPart, normalisePath, parentPath } from "./logical-path.ts";
import { applyCascade, type Outline } from "./outline.ts";
import { expandPermalink, type PermalinkSubject } from "./permalinks.ts";
import type { IndexSettings } from "./settings.ts";

export interface PageSource {
  readonly site: number;
  readonly kind: Kind;
  /** Its path with capitals and spaces as they were written. */
  readonly spelledPath: string;
  readonly file: string;
  readonly frontMatter: Params;
  readonly flags: number;
  readonly more: Uncommon;
  readonly hasCjkText?: boolean;
}

/** What is read of a page only when a template asks. */
export interface Details {
  readonly params: Params;
  /** Reserved fields, which a custom param of the same name does not change. */
  readonly fields: Params;
}

export interface DescribedPage extends Details {
  readonly entry: Entry;
}

const KEPT_BY_ADAPTED_PAGES = ["private"];

export function taxonomyOf(path: string, settings: Pick<IndexSettings, "taxonomies">) {
  return settings.taxonomies.find(({ plural }) => {
    const root = normalisePath(`/${plural}`);
    return path === root || isBelow(path, root);
  });
}

export function branchKind(path: string, settings: IndexSettings): PageKind {
  if (path === "/") return "home";
  const taxonomy = taxonomyOf(path, settings);
  if (!taxonomy) return "section";
  return path === normalisePath(`/${taxonomy.plural}`) ? "taxonomy" : "term";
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

  const dates = readDates(cascaded, name, settings);
  const reserved = readReserved(cascaded, settings, warn);
  const isCjk = readSwitch("iscjklanguage", cascaded.get("iscjklanguage")) ?? source.hasCjkText ?? false;
  cascaded.set("iscjklanguage", isCjk);
  const params = withCustomParams(cascaded, source.flags & Flag.adapted ? given : undefined);
  const { terms, termWeights } = readTerms(params, settings);
  const title = reserved.title || (file === "" ? defaultTitle(source, settings) : "");
  const more = { ...source.more, ...reserved.more, termWeights, name: name === lastPart(path) ? undefined : name };
  placePage(
    more,
    source,
    permalinkSubject(source, { ...dates, title, slug: more.slug ?? "" }, settings, outline),
    settings,
  );

  const flags = source.flags | reserved.flags | (settings.disableKinds.includes(kind) ? DISABLED : 0);
  const row = { site, kind, path, file, title, flags, terms, more: compact(more), details: undefined, row: 0 };
  if (isCjk) reserved.fields.set("iscjklanguage", true);
  return { entry: makeEntry({ ...row, ...dates }), params, fields: reserved.fields };
}

/** The `params` table joins the rest. For a page from data, it and the cascade's values are all that there is. */
function withCustomParams(cascaded: Params, adapted: Params | undefined): Params {
  const custom = cascaded.get("params");
  cascaded.delete("params");
  const isParam = (key: string) =>
    !adapted ||
    KEPT_BY_ADAPTED_PAGES.includes(key) ||
    !(adapted.has(key) || /^(draft|iscjklanguage|lastmod|publishdate)$/.test(key));
  return new Params([...[...cascaded].filter(([key]) => isParam(key)), ...(custom instanceof Map ? custom : [])]);
}

function compact(more: Uncommon): Uncommon {
  const set = Object.entries(more).filter(([, value]) => value !== undefined);
  return set.length === 0 ? NOTHING_UNCOMMON : Object.fromEntries(set);
}

function readTerms(params: Params, settings: IndexSettings) {
  const terms: TermUse[] = [];
  let termWeights: Record<string, number> | undefined;
  for (const { plural } of settings.taxonomies) {
    const given = params.get(plural) ?? null;
    for (const item of isList(given) ? given : [given]) {
      const value = tryText(item) ?? "";
      const path = normalisePath(`/${plural}/${value}`)
        .replace(/\/{2,}/g, "/")
        .replace(/\/$/, "");
      if (value.replaceAll("/", "") !== "") terms.push({ plural, value, path });
    }
    const weight = wholeOrZero(params.get(`${plural}_weight`) ?? 0);
    if (weight !== 0) termWeights = { ...termWeights, [plural]: weight };
  }
  return { terms, termWeights };
}

function listTitle(name: string, settings: IndexSettings): string {
  return settings.capitalizeListTitles ? titleCase(name, settings.titleCaseStyle) : name;
}

const sectionTitle = (name: string, settings: IndexSettings) =>
  listTitle(settings.pluralizeListTitles ? pluralize(name) : name, settings);

function defaultTitle({ kind, spelledPath }: PageSource, settings: IndexSettings): string {
  switch (kind) {
    case "section":
      return sectionTitle(lastPart(spelledPath), settings);
    case "taxonomy":
      return listTitle(lastPart(spelledPath), settings).replaceAll("-", " ");
    case "term":
      return listTitle(
        spelledPath.slice((taxonomyOf(normalisePath(spelledPath), settings)?.plural.length ?? 0) + 2),
        settings,
      );
    case "404":
      return "404 Page not found";
    default:
      return "";
  }
}

function permalinkSubject(
  source: PageSource,
  page: Pick<PermalinkSubject, "date" | "title" | "slug">,
  settings: IndexSettings,
  outline: Outline,
): PermalinkSubject {
  const path = normalisePath(source.spelledPath);
  const name = lastPart(source.spelledPath);
  const isBranch = isBranchKind(source.kind);
  const section = sectionOf(path, isBranch);
  const sections = () => {
    const chain = outline.above(path).filter((branch) => branch.site === source.site && branch.path !== "/");
    const steps = [...(isBranch && path !== "/" ? [{ path, label: page.slug || page.title }] : []), ...chain].reverse();
    if (parentPath(path) !== "/" && steps[0]?.path !== `/${section}`) {
      steps.unshift({ path: `/${section}`, label: sectionTitle(firstPart(source.spelledPath), settings) });
    }
    return { path: steps.at(-1)?.path ?? "/", labels: steps.map((step) => step.label) };
  };
  return { ...page, name, fileName: isBranch || source.file === "" ? "" : name, section, sections };
}

/** A page at the content's root is in no section, but a list there is in its own. */
export const sectionOf = (path: string, isList: boolean): string =>
  isList || path.lastIndexOf("/") > 0 ? firstPart(path) : "";

/** Settles where the page's outputs go. */
function placePage(more: Uncommon, source: PageSource, subject: PermalinkSubject, settings: IndexSettings): void {
  const { kind, spelledPath } = source;
  const path = normalisePath(spelledPath);
  if (more.url?.includes(":")) more.url = expandPermalink(more.url, subject, settings);
  const page = { path, kind, environment: settings.environment, place: settings.place };
  const rule =
    kind === "page" || isBranchKind(kind)
      ? settings.permalinks.find(({ target }) => matchesPage(target, page))
      : undefined;
  const expanded = rule && kind !== "home" ? expandPermalink(rule.pattern, subject, settings) : "";
  const own = settings.disablePathToLower ? spelledPath : path;
  const wanted = expanded || (kind === "page" && more.slug ? `${parentPath(own)}/${more.slug}` : own);
  const stem = joinPath(makePath(settings, wanted));
  if (stem !== path) more.stem = stem;
  if (expanded) more.hasPattern = true;
}
