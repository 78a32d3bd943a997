import { Params, type Value } from "../go/values/value.ts";
import { MERGE_KEY } from "./settings.ts";

/** "none" takes nothing, "shallow" takes keys that the table lacks, and "deep" does so in its tables too. */
type Strategy = "none" | "shallow" | "deep";

function strategyOf(table: Params): Strategy | undefined {
  const written = table.get(MERGE_KEY);
  if (written === undefined) return undefined;
  return written === "none" || written === "shallow" ? written : "deep";
}

const copy = (value: Value): Value =>
  value instanceof Params ? new Params([...value].map(([key, item]) => [key, copy(item)])) : value;

/** A later file's settings replace an earlier one's, key by key. */
export function overwrite(table: Params, later: Params): Params {
  for (const [key, value] of later) {
    const own = table.get(key);
    if (own instanceof Params && value instanceof Params) overwrite(own, value);
    else table.set(key, copy(value));
  }
  return table;
}

function defaultStrategy(keys: readonly string[], inherited: Strategy | undefined): Strategy {
  const path = keys.join(".");
  if (keys.at(-1) === "params") return "deep";
  return /^(?:outputformats|mediatypes|(?:languages\.[^.]+\.)?menus)$/.test(path) ? "shallow" : (inherited ?? "none");
}

/** Gives each of the project's tables its `_merge` setting. */
export function markStrategies(table: Params, keys: readonly string[] = []): void {
  for (const [key, value] of table) {
    if (!(value instanceof Params)) continue;
    if (!value.has(MERGE_KEY)) value.set(MERGE_KEY, defaultStrategy([...keys, key], strategyOf(table)));
    markStrategies(value, [...keys, key]);
  }
}

const isBlank = (table: Params): boolean => table.size === Number(table.has(MERGE_KEY));

function fillIn(table: Params, other: Params, parent: Strategy | undefined): void {
  const strategy = strategyOf(table) ?? parent ?? "shallow";
  const takesKeys = strategy !== "none" && parent !== "shallow";
  for (const [key, value] of other) {
    if (key === MERGE_KEY) continue;
    const own = table.get(key);
    if (own instanceof Params && value instanceof Params) fillIn(own, value, strategy);
    // A table that holds only `_merge` is how a site asks for a theme's list.
    else if (
      own instanceof Params ? isBlank(own) && (strategyOf(own) ?? "none") !== "none" : own === undefined && takesKeys
    ) {
      table.set(key, copy(value));
    }
  }
}

/** Takes from a theme's settings what the project's `_merge` settings let in. */
export function mergeTheme(root: Params, theme: Params): void {
  const strategy = strategyOf(root);
  if (strategy === "none") return;
  for (const [key, value] of theme) {
    if (!(value instanceof Params)) continue;
    const own = root.get(key) ?? new Params([[MERGE_KEY, defaultStrategy([key], strategy)]]);
    if (!(own instanceof Params)) continue;
    fillIn(own, value, undefined);
    if (!isBlank(own)) root.set(key, own);
  }
  fillIn(root, theme, strategy ?? "shallow");
}

/** A language's own settings, each filled in from the top-level one as far as its `_merge` setting allows. */
export function mergeLanguage(language: Params, root: Params): Params {
  const merged = copy(language) as Params;
  for (const [key, own] of merged) {
    const general = root.get(key);
    if (!(own instanceof Params && general instanceof Params)) continue;
    if (isBlank(own) && key === "params") merged.delete(key);
    else fillIn(own, general, strategyOf(own) ?? "shallow");
    // Alone among the tables, a language's sitemap settings always lie over the general ones.
    if (key === "sitemap") merged.set(key, new Params([...general, ...own]));
  }
  return merged;
}

export function withoutStrategies(table: Params): Params {
  const entries = [...table].filter(([key]) => key !== MERGE_KEY);
  return new Params(entries.map(([key, value]) => [key, value instanceof Params ? withoutStrategies(value) : value]));
}
