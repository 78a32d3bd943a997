import { daysInMonth, englishNames, startOfDay } from "./calendar.ts";
import { instantOf, offsetZone, type Zone } from "./zone.ts";

type Parts = Partial<Record<string, string>>;

const weekday = "(?:sun|mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?)(?:day)?,? +";
const clock = String.raw`(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?`;
const zone = String.raw`(?: ?(?<offset>Z|[+-]\d\d(?::?\d\d)?))?(?: (?<name>[a-z]{3,5}|[+-]\d\d(?:\d\d)?))?`;
const monthName = "(?<month>[a-z]{3,9})";
const year = String.raw`(?<year>\d{4})`;
const day = String.raw`(?<day>\d\d?)`;

/** Only forms with one meaning: 05/06/2024 is May to some writers and June to others. */
const forms = [
  String.raw`${year}-(?<month>\d\d)-(?<day>\d\d)(?:(?:T| +)${clock}${zone})?`,
  String.raw`(?:${weekday})?${day}[ -]${monthName}[ -](?<year>\d{4}|\d\d(?= ))(?: +${clock}${zone})?`,
  `(?:${weekday})?${monthName} +${day}, ${year}(?: +${clock}${zone})?`,
  `(?:${weekday})?${monthName} +${day} ${clock}${zone}(?: ${year})?`,
  `${clock}(?<half>[AP]M)`,
].map((form) => new RegExp(`^${form}$`, "i"));

function readMonth(text = "1"): number {
  if (text.length < 3) return Number(text);
  const name = text.toLowerCase();
  return englishNames.months.findIndex((month) => [month, month.slice(0, 3)].some((m) => m.toLowerCase() === name)) + 1;
}

function readYear(text = "0"): number {
  const number = Number(text);
  return text.length === 2 ? number + (number < 69 ? 2000 : 1900) : number;
}

function readHour({ hour = "0", half }: Parts): number {
  if (!half) return Number(hour);
  return Number(hour) > 12 ? Number.NaN : (Number(hour) % 12) + (half.toUpperCase() === "PM" ? 12 : 0);
}

function readWallSeconds(parts: Parts): number | undefined {
  const year = readYear(parts.year);
  const month = readMonth(parts.month);
  const day = Number(parts.day ?? 1);
  const hour = readHour(parts);
  const minute = Number(parts.minute ?? 0);
  const second = Number(parts.second ?? 0);
  const isDate = month >= 1 && month <= 12 && day >= 1 && (day <= 28 || day <= daysInMonth(year, month));
  if (!(isDate && hour < 24 && minute < 60 && second < 60)) return undefined;
  return startOfDay(year, month, day) + hour * 3600 + minute * 60 + second;
}

function readOffset(text: string): number | undefined {
  const hours = Number(text.slice(1, 3));
  const minutes = text.length > 3 ? Number(text.slice(-2)) : 0;
  if (hours > 24 || minutes > 59) return undefined;
  return (text[0] === "-" ? -60 : 60) * (hours * 60 + minutes);
}

export interface ParsedTime {
  readonly seconds: number;
  readonly nanos: number;
  readonly zone: Zone;
}

function resolve(parts: Parts, defaultZone: Zone): ParsedTime | undefined {
  const wall = readWallSeconds(parts);
  if (wall === undefined) return undefined;
  const nanos = parts.fraction ? Number(parts.fraction.slice(0, 9).padEnd(9, "0")) : 0;
  // As in Hugo, an abbreviation alone does not set the zone: CST names three of them.
  if (!parts.offset) return { seconds: instantOf(wall, defaultZone), nanos, zone: defaultZone };
  const offset = readOffset(parts.offset);
  if (offset === undefined) return undefined;
  const isUtc = offset === 0 && (parts.name ?? "UTC") === "UTC";
  return { seconds: wall - offset, nanos, zone: isUtc ? "UTC" : offsetZone(offset, parts.name) };
}

export function readTime(text: string, defaultZone: Zone): ParsedTime | undefined {
  for (const form of forms) {
    const parts = form.exec(text)?.groups;
    if (parts) return resolve(parts, parts.year ? defaultZone : "UTC");
  }
  return undefined;
}
