/** Which template values can name shared work, and which can outlive the pass that made them. */

import { RunningTime } from "../../../go/time/running-time.ts";
import { Time } from "../../../go/time/time.ts";
import { isChanging } from "../../../go/values/scratch.ts";
import { typeName } from "../../../go/values/type-name.ts";
import { Float, Safe, type Value } from "../../../go/values/value.ts";
import { Pages } from "../../../objects/lists/pages.ts";
import { Page } from "../../../objects/page/page.ts";
import { Menu, MenuEntry } from "../../../objects/site/menus.ts";
import { Site } from "../../../objects/site/site.ts";
import { WatchedPage, WatchedParams } from "./watched-page.ts";

/** A longer key would cost more to make and hold than most partials cost to run. */
const LONGEST_KEY = 4000;
const VALUE_BYTES = 48;

/** False for a copy with members of its own, such as a related page with its filtered headings. */
export const isPlainPage = (page: Page): boolean => !(page instanceof WatchedPage) && page === page.Page();

/**
 * A string that two values share only if no template can tell them apart, in any isolate. Undefined if the value is
 * large, may change, or belongs to one pass. The watched page stands for whichever page is being rendered.
 */
export function keyOf(value: Value): string | undefined {
  if (typeof value === "string") return value.length > LONGEST_KEY ? undefined : `${value.length}"${value}`;
  if (value === null || typeof value !== "object") return String(value);
  if (value instanceof Page)
    return value instanceof WatchedPage ? "page" : isPlainPage(value) ? `p${value.id}` : undefined;
  if (value instanceof Map) {
    if (isChanging(value) || value instanceof WatchedParams) return undefined;
    return joined(value.constructor.name, [...value].flat());
  }
  if (Array.isArray(value)) return joined(typeName(value), value);
  if (value instanceof Safe) return joined(value.kind, [value.text]);
  if (value instanceof Float) return `f${value.value}`;
  if (value instanceof Site) return `site(${value.key})`;
  if (value instanceof Time)
    return value instanceof RunningTime ? undefined : `time(${value.seconds} ${value.nanos} ${value.zone})`;
  if (value instanceof Pages && value.isPlain)
    return joined(value.isWeighted ? "weighted" : "pages", value.key === undefined ? value.ids : [value.key]);
  return undefined;
}

function joined(type: string, items: readonly Value[]): string | undefined {
  let key = `${type}(`;
  for (const item of items) {
    const part = keyOf(item);
    if (part === undefined || key.length > LONGEST_KEY) return undefined;
    key += `${part},`;
  }
  return `${key})`;
}

/** Roughly the bytes that keeping a value holds on to. Infinity if any of it belongs to one pass. */
export function weightOf(value: Value): number {
  if (typeof value === "string") return VALUE_BYTES + 2 * value.length;
  if (value === null || typeof value !== "object") return VALUE_BYTES;
  if (value instanceof Safe) return weightOf(value.text);
  if (value instanceof WatchedParams) return Infinity;
  if (value instanceof Map || Array.isArray(value)) {
    let weight = VALUE_BYTES;
    for (const item of value.values()) weight += VALUE_BYTES + weightOf(item);
    return weight;
  }
  if (value instanceof Pages) return value.isPlain ? VALUE_BYTES + 8 * value.length : Infinity;
  if (value instanceof Page) return isPlainPage(value) ? VALUE_BYTES : Infinity;
  if (value instanceof RunningTime) return Infinity;
  return [Float, Time, Site, Menu, MenuEntry].some((type) => value instanceof type) ? VALUE_BYTES : Infinity;
}
