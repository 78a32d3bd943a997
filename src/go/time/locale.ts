import { memoize } from "../../support/memo.ts";
import { type CalendarNames, englishNames } from "./calendar.ts";
import type { Time } from "./time.ts";

type Length = "full" | "long" | "medium" | "short";

/** English is spelt out, so that most sites never wait for Intl. */
const englishLayouts: Readonly<Record<string, string>> = {
  ":date_full": "Monday, January 2, 2006",
  ":date_long": "January 2, 2006",
  ":date_medium": "Jan 2, 2006",
  ":date_short": "1/2/06",
};

function dateFormat(locale: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  return new Intl.DateTimeFormat(locale, { ...options, timeZone: "UTC", calendar: "gregory", numberingSystem: "latn" });
}

const styleFormat = memoize((locale: string, subject: string, length: Length) =>
  dateFormat(locale, subject === "date" ? { dateStyle: length } : { timeStyle: length }),
);

/** A name as it stands in a date, which in many languages is not how it stands alone: марта, not март. */
function namesInDate(locale: string, type: "month" | "weekday", width: "long" | "short"): string[] {
  const format = dateFormat(locale, { year: "numeric", month: "long", day: "numeric", [type]: width });
  // Some languages write a month in a date as a number.
  const alone = [width, "long"].map((standalone) => dateFormat(locale, { [type]: standalone }));
  return Array.from({ length: type === "month" ? 12 : 7 }, (_, index) => {
    // 2023 began on a Sunday.
    const date = type === "month" ? Date.UTC(2023, index) : Date.UTC(2023, 0, index + 1);
    const name = format.formatToParts(date).find((part) => part.type === type)?.value ?? "";
    return [name, ...alone.map((other) => other.format(date))].find((text) => /\p{L}/u.test(text)) ?? name;
  });
}

const localNames = memoize(namesInDate);

function calendarNames(locale: string): CalendarNames {
  if (locale === "en") return englishNames;
  return {
    get months() {
      return localNames(locale, "month", "long");
    },
    get shortMonths() {
      return localNames(locale, "month", "short");
    },
    get weekdays() {
      return localNames(locale, "weekday", "long");
    },
    get shortWeekdays() {
      return localNames(locale, "weekday", "short");
    },
  };
}

/** Where Hugo departs from the Unicode data, in every language. */
function writePart({ type, value }: Intl.DateTimeFormatPart, time: Time, length: Length): string {
  if (type === "year") return length === "short" ? time.format("06") : String(time.Year());
  if (type === "dayPeriod") return time.format("pm");
  return type === "timeZoneName" ? time.abbreviation : value;
}

/** The Unicode data has narrow no-break spaces in these places, which workerd turns into plain ones. */
function withNarrowSpaces(text: string, locale: string): string {
  return text.replace(/^(?:el|en|es|ms)\b/.test(locale) ? / (?=[ap]m\b)/ : / (?=[гр]\.)/, "\u202f");
}

/** Formats by a Go layout with the locale's names, or in one of its own styles, such as `:date_long`. */
export function formatInLocale(time: Time, layout: string, locale: string): string {
  const style = layout[0] === ":" ? /^:(date|time)_(full|long|medium|short)$/.exec(layout.toLowerCase()) : null;
  if (!style) return time.format(layout, calendarNames(locale));
  const english = locale === "en" && englishLayouts[style[0]];
  // These styles do not pad a year, which shows in the zero time.
  if (english) return time.format(english).replace(/ 0+(?=\d+$)/, " ");
  const length = style[2] as Length;
  const parts = styleFormat(locale, style[1] as string, length).formatToParts((time.seconds + time.offset) * 1000);
  return withNarrowSpaces(parts.map((part) => writePart(part, time, length)).join(""), locale);
}
