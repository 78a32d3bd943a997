import { decodeData } from "../data/data.ts";
import { toParams } from "../data/params.ts";
import { isList, Params, type Value } from "../go/values/value.ts";
import { SiteError } from "../support/error.ts";

export type Variables = Readonly<Record<string, string>>;

/** These describe the machine that Hugo runs on, and nothing of the site. */
const OF_THE_MACHINE = /^HUGO_(CACHEDIR|CACHE_DIR|PUBLISHDIR|RESOURCEDIR|NUMWORKERMULTIPLIER|MEMORYLIMIT|BIN|PATH)$/;
const LISTS = ["disablekinds", "disablelanguages"];

/** Hugo's own among some variables, in order, or undefined if there is none. The letter after HUGO is their delimiter. */
export function hugoVariablesIn(all: object): Variables | undefined {
  const own = Object.entries(all).filter(
    ([name, value]) => typeof value === "string" && /^HUGO[_a-z]./.test(name) && !OF_THE_MACHINE.test(name),
  );
  return own.length > 0 ? Object.fromEntries(own.sort(([a], [b]) => (a < b ? -1 : 1))) : undefined;
}

/** A variable's text takes the type of the setting that it replaces. */
function typedAs(old: Value | undefined, text: string, name: string): Value {
  if (typeof old === "boolean") return /^(true|t|1)$/i.test(text);
  if (old === undefined || typeof old === "string")
    return LISTS.includes(name) ? text.split(/[\s,]+/).filter(Boolean) : text;
  const value = toParams(decodeData(`value: ${text}`, "yaml", `the variable for ${name}`) ?? null).get("value") ?? text;
  if (old instanceof Params && !(value instanceof Params))
    throw new SiteError(`a HUGO_ variable sets ${name}, which must be a table`);
  return isList(old) && !isList(value) ? text.split(/[\s,]+/).filter(Boolean) : value;
}

/** HUGO_PARAMS_AUTHOR sets `params.author`. */
export function applyVariables(settings: Params, variables: Variables = {}): void {
  for (const [variable, text] of Object.entries(variables)) {
    const keys = variable
      .slice(5)
      .split(variable.charAt(4))
      .map((key) => key.toLowerCase());
    const name = keys.pop() ?? "";
    if (keys.length === 0 && ["env", "environment", "version"].includes(name)) continue;
    const table = keys.reduce((outer, key) => {
      const inner = outer.get(key);
      return inner instanceof Params ? inner : (outer.set(key, new Params()).get(key) as Params);
    }, settings);
    table.set(name, typedAs(table.get(name), text, name));
  }
}
