import { type CalendarNames, dayOfYear, pad, type WallClock } from "./calendar.ts";

/** What a layout reads from a time. */
export interface Moment {
  readonly clock: WallClock;
  readonly nanos: number;
  readonly offset: number;
  readonly abbreviation: string;
}

type Field = (moment: Moment, names: CalendarNames) => string | number | undefined;

/** The parts of Go's reference time, Mon Jan 2 15:04:05 MST 2006. */
const fieldPattern =
  /(January|Jan(?![a-z])|Monday|Mon(?![a-z])|MST|0[1-6]|002|15|2006|_2(?!006)|__2|[1-5]|PM|pm|[-Z]07(?:0000|:00:00|00|:00)?|[.,](?:0+|9+)(?!\d))/;

const fields: Readonly<Record<string, Field>> = {
  January: ({ clock }, names) => names.months[clock.month - 1],
  Jan: ({ clock }, names) => names.shortMonths[clock.month - 1],
  Monday: ({ clock }, names) => names.weekdays[clock.weekday],
  Mon: ({ clock }, names) => names.shortWeekdays[clock.weekday],
  MST: (moment) => moment.abbreviation || writeOffset(moment.offset, "-0700"),
  2006: ({ clock }) => pad(clock.year, 4),
  "06": ({ clock }) => pad(Math.abs(clock.year) % 100),
  "01": ({ clock }) => pad(clock.month),
  1: ({ clock }) => clock.month,
  "02": ({ clock }) => pad(clock.day),
  _2: ({ clock }) => String(clock.day).padStart(2),
  2: ({ clock }) => clock.day,
  "002": ({ clock }) => pad(dayOfYear(clock), 3),
  __2: ({ clock }) => String(dayOfYear(clock)).padStart(3),
  15: ({ clock }) => pad(clock.hour),
  "03": ({ clock }) => pad(clock.hour % 12 || 12),
  3: ({ clock }) => clock.hour % 12 || 12,
  "04": ({ clock }) => pad(clock.minute),
  4: ({ clock }) => clock.minute,
  "05": ({ clock }) => pad(clock.second),
  5: ({ clock }) => clock.second,
  PM: ({ clock }) => (clock.hour < 12 ? "AM" : "PM"),
  pm: ({ clock }) => (clock.hour < 12 ? "am" : "pm"),
};

function writeOffset(offset: number, form: string): string {
  if (offset === 0 && form[0] === "Z") return "Z";
  const size = Math.abs(offset);
  const parts = [Math.trunc(size / 3600), Math.trunc(size / 60) % 60, size % 60];
  return (offset < 0 ? "-" : "+") + form.slice(1).replace(/\d\d/g, () => pad(parts.shift() ?? 0));
}

function writeFraction(nanos: number, form: string): string {
  const digits = pad(nanos, 9).slice(0, form.length - 1);
  const kept = form[1] === "9" ? digits.replace(/0+$/, "") : digits;
  return kept && form[0] + kept;
}

function compileField(form: string): Field {
  if (form[0] === "." || form[0] === ",") return ({ nanos }) => writeFraction(nanos, form);
  return fields[form] ?? (({ offset }) => writeOffset(offset, form));
}

const rememberedLayouts = 256;
const layouts = new Map<string, readonly (string | Field)[]>();

export function formatLayout(layout: string, moment: Moment, names: CalendarNames): string {
  let parts = layouts.get(layout);
  if (!parts) {
    if (layouts.size >= rememberedLayouts) layouts.clear();
    parts = layout.split(fieldPattern).map((part, index) => (index % 2 ? compileField(part) : part));
    layouts.set(layout, parts);
  }
  let text = "";
  for (const part of parts) text += typeof part === "string" ? part : part(moment, names);
  return text;
}
