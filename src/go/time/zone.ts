import { SiteError } from "../../support/error.ts";
import { getOrMake } from "../../support/memo.ts";
import { pad, secondsPerDay, startOfDay, wallClock } from "./calendar.ts";
import { abbreviate } from "./zone-names.ts";

/**
 * A zone as it is stored: `UTC`, an offset (`+05:30`), an offset with an abbreviation (`+10:00 AEST`), or a name
 * from the time zone database (`Europe/Oslo`). `Local` is UTC, whatever the machine's zone.
 */
export type Zone = string;

const week = 7 * secondsPerDay;
const rememberedWeeks = 4096;
const offsetForm = /([+-])(\d\d):(\d\d)(?::(\d\d))?/;

function readOffset(text: string): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] = offsetForm.exec(text) ?? [];
  const size = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  return sign === "-" && size ? -size : size;
}

/** A zone of the time zone database, as far as Intl reveals it. */
class Region {
  readonly #offsets: Intl.DateTimeFormat;
  readonly #offsetsByWeek = new Map<number, number>();
  readonly #abbreviations = new Map<string, string>();
  readonly #name: string;

  constructor(name: string) {
    this.#offsets = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" });
    this.#name = this.#offsets.resolvedOptions().timeZone;
  }

  /** Asking Intl is slow, and in most weeks the clocks do not change. */
  offsetAt(seconds: number): number {
    const index = Math.floor(seconds / week);
    const offset = this.#offsetAtWeek(index);
    return offset === this.#offsetAtWeek(index + 1) ? offset : this.#ask(seconds);
  }

  abbreviationAt(seconds: number): string {
    const offset = this.offsetAt(seconds);
    const summer = isSummerTime(this.#name, seconds);
    const name = () => abbreviate(this.#name, offset, summer) ?? offsetZone(offset).replace(/:00$|:/, "");
    return getOrMake(this.#abbreviations, `${offset} ${summer}`, name);
  }

  #offsetAtWeek(index: number): number {
    let offset = this.#offsetsByWeek.get(index);
    if (offset === undefined) {
      if (this.#offsetsByWeek.size >= rememberedWeeks) this.#offsetsByWeek.clear();
      offset = this.#ask(index * week);
      this.#offsetsByWeek.set(index, offset);
    }
    return offset;
  }

  #ask(seconds: number): number {
    return readOffset(this.#offsets.format(seconds * 1000).replace("−", "-"));
  }
}

const regions = new Map<string, Region>();

function region(name: string): Region {
  let found = regions.get(name);
  if (!found) {
    try {
      found = new Region(name);
    } catch (cause) {
      throw new SiteError(`unknown time zone ${name}: use a name such as "Europe/Oslo"`, undefined, { cause });
    }
    regions.set(name, found);
  }
  return found;
}

const isUtc = (zone: Zone): boolean =>
  zone === "UTC" || zone === "" || /^(?:Etc\/)?(?:UTC|UCT|Universal|Zulu|Local)$/i.test(zone);
const isOffset = (zone: Zone): boolean => zone[0] === "+" || zone[0] === "-";

/** The zone for a name that an author wrote, where nothing means UTC. Throws if there is no such zone. */
export function namedZone(name: string): Zone {
  if (name === "") return "UTC";
  if (isOffset(name)) throw new SiteError(`unknown time zone ${name}: use a name such as "Europe/Oslo"`);
  if (!isUtc(name)) region(name);
  return name;
}

/** The zone that is always this many seconds east of Greenwich. */
export function offsetZone(offset: number, abbreviation = ""): Zone {
  const minutes = Math.trunc(Math.abs(offset) / 60);
  const zone = `${offset < 0 ? "-" : "+"}${pad(Math.trunc(minutes / 60))}:${pad(minutes % 60)}`;
  return abbreviation ? `${zone} ${abbreviation}` : zone;
}

/** Seconds east of Greenwich at an instant. */
export function offsetAt(zone: Zone, seconds: number): number {
  if (isUtc(zone)) return 0;
  return isOffset(zone) ? readOffset(zone) : region(zone).offsetAt(seconds);
}

/** Empty for a bare offset. */
export function abbreviationAt(zone: Zone, seconds: number): string {
  if (isUtc(zone)) return "UTC";
  return isOffset(zone) ? zone.slice(7) : region(zone).abbreviationAt(seconds);
}

/** What Go calls the zone's Location. */
export function locationName(zone: Zone): string {
  return isOffset(zone) ? zone.slice(7) : zone;
}

export function isSummerTime(zone: Zone, seconds: number): boolean {
  const { year } = wallClock(seconds);
  const offset = offsetAt(zone, seconds);
  const lowest = (...months: number[]) =>
    Math.min(...months.map((month) => offsetAt(zone, startOfDay(year, month, 1))));
  // A zone that moves for good is ahead of its past but not of its future.
  return offset > lowest(-5, 1, 7) && offset > lowest(7, 13, 19) && offset > lowest(1, 7);
}

/** The instant at which the zone's clocks show this time, given as seconds from 1970 on those clocks. */
export function instantOf(wallSeconds: number, zone: Zone): number {
  return wallSeconds - offsetAt(zone, wallSeconds - offsetAt(zone, wallSeconds));
}
