export const secondsPerDay = 86_400;

export interface CalendarNames {
  readonly months: readonly string[];
  readonly shortMonths: readonly string[];
  /** From Sunday. */
  readonly weekdays: readonly string[];
  readonly shortWeekdays: readonly string[];
}

const months = "January February March April May June July August September October November December".split(" ");
const weekdays = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");

export const englishNames: CalendarNames = {
  months,
  shortMonths: months.map((name) => name.slice(0, 3)),
  weekdays,
  shortWeekdays: weekdays.map((name) => name.slice(0, 3)),
};

/** What a clock and a calendar on the wall show. Months count from 1, weekdays from 0 for Sunday. */
export interface WallClock {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly weekday: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
}

/** Seconds from 1970 to the start of a day. A month or day out of range carries over. */
export function startOfDay(year: number, month: number, day: number): number {
  // Date.UTC reads the years 0 to 99 as 1900 to 1999.
  const millis = year > 99 ? Date.UTC(year, month - 1, day) : new Date(0).setUTCFullYear(year, month - 1, day);
  return millis / 1000;
}

export function daysInMonth(year: number, month: number): number {
  return (startOfDay(year, month + 1, 1) - startOfDay(year, month, 1)) / secondsPerDay;
}

export function dayOfYear({ year, month, day }: WallClock): number {
  return (startOfDay(year, month, day) - startOfDay(year, 1, 0)) / secondsPerDay;
}

export function wallClock(seconds: number): WallClock {
  const date = new Date(seconds * 1000);
  return {
    year: date.getUTCFullYear(),
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    weekday: date.getUTCDay(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
  };
}

export const pad = (number: number, width = 2): string =>
  number < 0 ? `-${pad(-number, width)}` : String(number).padStart(width, "0");
