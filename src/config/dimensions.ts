/** A project has one site for each language, version and role. Most have one version and one role. */

import { compileGlob, type Matcher } from "../data/glob.ts";
import { compareWeighted } from "../go/values/compare.ts";
import { Version } from "../go/values/version.ts";
import { didYouMean, type Setting } from "./settings.ts";

export const DIMENSIONS = ["languages", "versions", "roles"] as const;
export type Dimension = (typeof DIMENSIONS)[number];

/** Every name in each dimension, in order. */
export type Axes = Readonly<Record<Dimension, readonly string[]>>;
export type Coordinates = Readonly<Record<Dimension, string>>;

/** A `sites.matrix` or `sites.complements`: names, or patterns for them. A dimension that it lacks is left open. */
export type Matrix = Partial<Axes>;

/** Where one site stands among the project's. */
export interface SitePlace {
  readonly at: Coordinates;
  readonly axes: Axes;
  readonly defaults: Coordinates;
}

/** Each compares two positions on an axis, where the greatest name comes first. */
const RANGES: Record<string, (position: number, bound: number) => boolean> = {
  ">": (position, bound) => position < bound,
  ">=": (position, bound) => position <= bound,
  "<": (position, bound) => position > bound,
  "<=": (position, bound) => position >= bound,
  "==": (position, bound) => position === bound,
  "!=": (position, bound) => position !== bound,
};

/** Leaves out the dimensions that get no names. */
export function matrixOf(namesIn: (dimension: Dimension) => readonly string[]): Matrix {
  const entries = DIMENSIONS.map((dimension) => [dimension, namesIn(dimension)] as const);
  return Object.fromEntries(entries.filter(([, names]) => names.length > 0));
}

export const isOpen = (matrix: Matrix): boolean => DIMENSIONS.every((dimension) => !matrix[dimension]);

export const holds = (matrix: Matrix, at: Coordinates): boolean =>
  DIMENSIONS.every((dimension) => matrix[dimension]?.includes(at[dimension]) ?? true);

/** `language` is the older setting that names one language. */
export function decodeMatrix(setting: Setting, language = ""): Matrix {
  return matrixOf((dimension) =>
    [...setting.at(dimension).texts(), dimension === "languages" ? language : ""]
      .map((pattern) => pattern.trim().toLowerCase())
      .filter(Boolean),
  );
}

/** Turns patterns into names. As in Hugo, a dimension in which nothing matches is left open. */
export const resolveMatrix = (patterns: Matrix, axes: Axes): Matrix =>
  matrixOf((dimension) => (patterns[dimension] ? matching(patterns[dimension], axes[dimension]) : []));

const isSameVersion = (a: string, b: string) => /^v?\d/.test(a) && /^v?\d/.test(b) && new Version(a).equals(b);

/** A glob adds names. An exclusion ("! v1.*") or a range (">= v2.0.0") takes them out for good. */
function matching(patterns: readonly string[], names: readonly string[]): string[] {
  const rules = patterns.map((pattern) => {
    const [, operator = "", operand = pattern] = /^(!|[<>]=?|[=!]=) (.*)$/.exec(pattern) ?? [];
    const inRange = RANGES[operator];
    const bound = names.findIndex((name) => name === operand || isSameVersion(name, operand));
    const glob = compileGlob(operand, ".");
    const passes = (name: string) =>
      inRange ? bound >= 0 && inRange(names.indexOf(name), bound) : glob(name) === (operator === "");
    return { narrows: operator !== "", passes };
  });
  return names.filter((name) => passesInOrder(rules, name));
}

export function passesInOrder(rules: readonly { narrows: boolean; passes: Matcher }[], name: string): boolean {
  let isIn: boolean | undefined;
  for (const { narrows, passes } of rules) {
    if (narrows && (isIn === false || !passes(name))) return false;
    isIn ||= passes(name);
  }
  return isIn ?? true;
}

function decodeAxis(table: Setting, chosen: Setting, fallback: string, compare: (a: string, b: string) => number) {
  const wanted = chosen.text().toLowerCase();
  const entries = table.entries().map((entry) => {
    if (/^[\p{L}\p{N}_][\p{L}\p{N}_.+-]*$/u.test(entry.name))
      return { name: entry.name, weight: entry.at("weight").integer() };
    throw entry.error(`is not a name that a URL can hold: use one such as "${fallback}"`);
  });
  entries.sort((a, b) =>
    a.weight === b.weight ? compare(a.name, b.name) : compareWeighted(a.weight, a.name, b.weight, b.name),
  );
  const names = entries.length > 0 ? entries.map(({ name }) => name) : [wanted || fallback];
  if (wanted === "" || names.includes(wanted)) return { names, chosen: wanted || (names[0] as string) };
  throw chosen.error(`is "${wanted}", which is not among the ${table.name}: ${didYouMean(wanted, names)}`);
}

/** Every site's place, in Hugo's order: by language, then by version, then by role. */
export function decodePlaces(root: Setting, languages: readonly string[], defaultLanguage: string): SitePlace[] {
  const newestFirst = (a: string, b: string) => new Version(b).compareTo(a);
  const versions = decodeAxis(root.at("versions"), root.at("defaultContentVersion"), "v1.0.0", newestFirst);
  const roles = decodeAxis(root.at("roles"), root.at("defaultContentRole"), "guest", (a, b) => (a < b ? -1 : 1));
  const axes = { languages, versions: versions.names, roles: roles.names };
  const defaults = { languages: defaultLanguage, versions: versions.chosen, roles: roles.chosen };
  return languages.flatMap((language) =>
    axes.versions.flatMap((version) =>
      axes.roles.map((role) => ({ at: { languages: language, versions: version, roles: role }, axes, defaults })),
    ),
  );
}

export const isDefaultPlace = ({ at, defaults }: SitePlace): boolean =>
  DIMENSIONS.every((dimension) => at[dimension] === defaults[dimension]);

/** Whether two sites are the same in all but, perhaps, one dimension. */
export const areAlong = (dimension: Dimension, a: SitePlace, b: SitePlace): boolean =>
  DIMENSIONS.every((other) => other === dimension || a.at[other] === b.at[other]);

/**
 * The best stand-in for a site among things in other sites, which come in the sites' order. It is the nearest in
 * the first dimension that differs, and one from before the site beats one from after it.
 */
export function nearest<T>(
  { at, axes }: SitePlace,
  items: readonly T[],
  placeOf: (item: T) => SitePlace,
): T | undefined {
  let best: { item: T; steps: number } | undefined;
  for (const item of items) {
    const other = placeOf(item).at;
    const offset =
      DIMENSIONS.map((name) => axes[name].indexOf(other[name]) - axes[name].indexOf(at[name])).find(Boolean) ?? 0;
    const steps = Math.abs(offset);
    if (!best || steps < best.steps || (steps === best.steps && offset < 0)) best = { item, steps };
  }
  return best?.item;
}

/** The folders for a site's role and version: "" or, at most, "/guest/v1.0.0". */
export function placePrefix(root: Setting, { at, defaults }: SitePlace): string {
  const folder = (dimension: Dimension, setting: string) =>
    at[dimension] !== defaults[dimension] || root.at(setting).flag() ? `/${at[dimension]}` : "";
  return folder("roles", "defaultContentRoleInSubdir") + folder("versions", "defaultContentVersionInSubdir");
}

/** The language's key alone, where that is enough to tell the sites apart. */
export const placeKey = ({ at, axes }: SitePlace): string =>
  axes.versions.length + axes.roles.length === 2 ? at.languages : Object.values(at).join("/");
