import { LocalDate } from "../go/time/local-date.ts";
import { parseTime, Time } from "../go/time/time.ts";
import { withIsoDay } from "../go/time/year-first.ts";
import { namedZone } from "../go/time/zone.ts";
import { describe, numberOf, tryText } from "../go/values/cast.ts";
import type { Params, Value } from "../go/values/value.ts";
import type { Dates } from "./entry.ts";
import { FieldError } from "./field-error.ts";
import type { IndexSettings } from "./settings.ts";

const DATED_NAME = /^(\d{4}-\d\d-\d\d)(?:.(\d\d)[-:](\d\d)[-:](\d\d))?/;

export const hasDates = ({ date, publishDate, lastmod, expiryDate }: Dates): boolean =>
  !(date.IsZero() && publishDate.IsZero() && lastmod.IsZero() && expiryDate.IsZero());

/** The author's date of a file's last commit, and when it was saved, in milliseconds. */
export interface FileDates {
  readonly git?: string | undefined;
  readonly saved?: number | undefined;
}

/** Applies the `frontmatter` rules. The fields that they read become times, and a dated file name gives a `slug`. */
export function readDates(
  params: Params,
  name: string,
  settings: IndexSettings,
  { git, saved }: FileDates = {},
): Dates & { slug?: string } {
  const zone = settings.timeZone === "" ? "UTC" : namedZone(settings.timeZone);
  let slug: string | undefined;
  const fromSource = (source: string): Time | undefined => {
    if (source === ":filename") {
      const found = dateInName(name, zone);
      if (!params.has("slug")) slug = found?.slug;
      return found?.time;
    }
    if (source === ":git") return git ? parseTime(git, zone) : undefined;
    if (source === ":filemodtime") return saved === undefined ? undefined : Time.at(saved);
    if (source.startsWith(":")) return undefined;
    const time = dateInField(source, params.get(source), zone);
    if (time) params.set(source, time);
    return time;
  };
  const read = (key: keyof Dates): Time => {
    for (const source of settings.frontmatter[key]) {
      const time = fromSource(source);
      if (!time) continue;
      if (!params.has(key)) params.set(key, time);
      return time;
    }
    return Time.zero;
  };
  return {
    date: read("date"),
    lastmod: read("lastmod"),
    publishDate: read("publishDate"),
    expiryDate: read("expiryDate"),
    slug,
  };
}

export function dateInField(field: string, value: Value | undefined, zone: string): Time | undefined {
  if (value === undefined || value === null || value === "") return undefined;
  if (value instanceof Time) return value instanceof LocalDate ? value.placeIn(zone) : value;
  // `published` is also an old way to say "not a draft".
  if (field === "published" && /^(true|false|yes|no)$/i.test(tryText(value) ?? "")) return undefined;
  const seconds = numberOf(value);
  const time =
    seconds === undefined ? parseTime(withIsoDay(tryText(value)?.trim() ?? ""), zone) : Time.at(Number(seconds) * 1000);
  if (time) return time;
  throw new FieldError(field, `${describe(value)} is not a date; write it as 2024-05-06 or 2024-05-06T07:08:09+02:00`);
}

function dateInName(name: string, zone: string): { time: Time; slug: string | undefined } | undefined {
  const [whole, day, ...clock] = DATED_NAME.exec(name) ?? [];
  if (!whole || !day) return undefined;
  const exact = clock[0] ? parseTime(`${day}T${clock.join(":")}`, zone) : undefined;
  const time = exact ?? parseTime(day, zone);
  // Hugo takes off an extension a second time, so "2024-05-06-go-1.22.md" has the slug "go-1".
  const rest = name.slice(exact ? whole.length : day.length).replace(/\.[^.]*$/, "");
  return time && { time, slug: rest.replace(/^[ _-]+|[ _-]+$/g, "") || undefined };
}
