import { memoize } from "../../support/memo.ts";

/** The Unicode data has these languages by script, so that `zh-Hans` is a locale and `zh-CN` is not. */
const needsScript = /^(?:az|bs|ff|pa|sr|uz|zh)-[a-z]{2}$/i;

const lookUp = memoize((tag: string): string | undefined => {
  if (/^en(-us)?$/i.test(tag)) return "en";
  if (needsScript.test(tag)) return undefined;
  try {
    const [wanted] = Intl.getCanonicalLocales(tag);
    return new Intl.NumberFormat(tag).resolvedOptions().locale === wanted ? wanted : undefined;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
});

/** The first of these tags that is exactly a known locale, or English. Intl would fall back to the machine's. */
export function supportedLocale(...tags: string[]): string {
  for (const tag of tags) {
    const locale = lookUp(tag.replaceAll("_", "-"));
    if (locale) return locale;
  }
  return "en";
}

/** A tag's language, if it is one that has rules of grammar here. More have those than have dates and numbers. */
export const languageOf = memoize((tag: string): string => {
  const language = /^[a-z]{2,3}(?=[-_]|$)/i.exec(tag)?.[0] ?? "en";
  return language === "en" ? language : (Intl.PluralRules.supportedLocalesOf(language)[0] ?? "en");
});
