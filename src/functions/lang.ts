import { languageOf, supportedLocale } from "../go/text/locale.ts";
import { describe, toFloat, toInt, toText } from "../go/values/cast.ts";
import { isTruthy } from "../go/values/truth.ts";
import { GoList, type Value } from "../go/values/value.ts";
import { SiteError } from "../support/error.ts";
import type { FunctionContext } from "./context.ts";
import { namespace } from "./namespace.ts";
import { formatCurrency, formatCustom, formatNumber, formatPercent } from "./numbers.ts";

const mostDecimals = 20;

/** The locale in which a language writes dates and numbers. */
export function localeOf({ config: { language, defaultContentLanguage }, warn }: FunctionContext): string {
  const spoken = languageOf(language.locale);
  if (spoken !== "en" && supportedLocale(spoken) === "en") {
    warn(`this runtime has no dates or numbers for "${spoken}": put month names in i18n files, or set another locale`);
  }
  return supportedLocale(language.locale, language.key, defaultContentLanguage);
}

function toPrecision(value: Value): number {
  const precision = toInt(value);
  if (Math.abs(precision) > mostDecimals) {
    throw new SiteError(`invalid precision ${precision}: give at most ${mostDecimals} decimals`);
  }
  return precision;
}

function mergeLanguages(others: Value, pages: Value): Value {
  if (!isTruthy(pages)) return others;
  if (!isTruthy(others)) return pages;
  if (pages instanceof GoList && "MergeByLanguage" in pages && typeof pages.MergeByLanguage === "function") {
    return pages.MergeByLanguage(others);
  }
  throw new SiteError(`only pages and resources can be merged by language, not ${describe(pages)}`);
}

function currency(context: FunctionContext, precision: Value, code: Value, number: Value): string {
  return formatCurrency(toFloat(number), toPrecision(precision), localeOf(context), toText(code));
}

export function formatNumberCustom(_: unknown, precision: Value, number: Value, ...options: Value[]): string {
  const [marks = "- . ,", delimiter = " "] = options.map(toText);
  return formatCustom(toFloat(number), toPrecision(precision), marks.split(delimiter));
}

export const langFunctions = namespace("lang", {
  FormatNumber: (context, precision, number) =>
    formatNumber(toFloat(number), toPrecision(precision), localeOf(context)),
  FormatPercent: (context, precision, number) =>
    formatPercent(toFloat(number), toPrecision(precision), localeOf(context)),
  FormatCurrency: currency,
  // Hugo writes no brackets around a debt.
  FormatAccounting: currency,
  FormatNumberCustom: formatNumberCustom,
  Merge: (_, others, pages) => mergeLanguages(others, pages),
  "Translate T i18n": (context, id, argument = null) => context.translate(toText(id), argument),
});
