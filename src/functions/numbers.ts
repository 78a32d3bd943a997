import { roundAwayFromZero } from "../go/values/arithmetic.ts";
import { SiteError } from "../support/error.ts";
import { memoize } from "../support/memo.ts";

/** The text around the digits of a sample number, as the locale writes it. */
function marksIn(sample: number, locale: string, options: Intl.NumberFormatOptions): string[] {
  return new Intl.NumberFormat(locale, { ...options, numberingSystem: "latn" }).format(sample).split(/\d+/);
}

const numberMarks = memoize((locale: string): string[] => {
  if (locale === "en") return ["-", ".", ","];
  const [minus = "", separator = "", point = ""] = marksIn(-12345.6, locale, {});
  return [minus, point, separator];
});

const percentMarks = memoize((locale: string) => marksIn(0, locale, { style: "percent" }));

const currencyMarks = memoize((locale: string, currency: string, currencyDisplay: "symbol" | "narrowSymbol") =>
  marksIn(0, locale, { style: "currency", currency, currencyDisplay, maximumFractionDigits: 0 }).map((mark) =>
    mark.replaceAll("\u200f", ""),
  ),
);

/** Outside English, Hugo prefers a short symbol that several currencies share, such as kr, to a bare code. */
function currencySymbol(code: string, locale: string): string {
  if (!/^[A-Z]{3}$/.test(code)) return code;
  const isShortened = !/^en\b/.test(locale) && currencySymbol(code, "en") === code;
  const marks = currencyMarks(locale, code, isShortened ? "narrowSymbol" : "symbol");
  return marks.join("").replaceAll("\u200e", "").trim();
}

export function formatCustom(number: number, precision: number, marks: readonly string[]): string {
  if (marks.length > 3) throw new SiteError('give at most three marks: negative, decimal and grouping, as in "- . ,"');
  const [minus = "", point = "", separator = ""] = marks;
  const scale = 10 ** precision;
  const rounded = roundAwayFromZero(Math.abs(number) * scale) / scale;
  const [whole = "", fraction] = rounded.toFixed(Math.max(precision, 0)).split(".");
  const grouped = whole.split(/(?=(?:\d{3})+$)/).join(separator);
  return (number < 0 ? minus : "") + grouped + (fraction === undefined ? "" : point + fraction);
}

export function formatNumber(number: number, precision: number, locale: string): string {
  return formatCustom(number, Math.max(precision, 0), numberMarks(locale));
}

export function formatPercent(number: number, precision: number, locale: string): string {
  return percentMarks(locale).join(formatNumber(number, precision, locale));
}

/** Hugo keeps the minus sign next to the digits, and puts every symbol where the locale puts the dollar's. */
export function formatCurrency(number: number, precision: number, locale: string, currency: string): string {
  const symbol = currencySymbol(currency.toUpperCase(), locale);
  return currencyMarks(locale, "USD", "narrowSymbol")
    .map((mark) => mark.replace(/[^\s\u200e]+/, () => symbol))
    .join(formatNumber(number, precision, locale));
}
