import { memoize } from "../../support/memo.ts";
import { languageOf, supportedLocale } from "../text/locale.ts";
import type { TextOrder } from "./compare.ts";

/** Scripts in Unicode's default order, after digits. A gap stands for all that are not named. */
const SCRIPTS = [
  /\p{N}/u,
  /\p{sc=Latin}/u,
  /\p{sc=Greek}/u,
  /\p{sc=Cyrillic}/u,
  /[\p{sc=Georgian}\p{sc=Armenian}\p{sc=Hebrew}]/u,
  /\p{sc=Arabic}/u,
  undefined,
  /\p{sc=Hangul}/u,
  /[\p{sc=Hiragana}\p{sc=Katakana}]/u,
  /\p{sc=Han}/u,
];
const OTHER_SCRIPTS = SCRIPTS.indexOf(undefined);
const COMMON_HAN = /[\u4e00-\u9fff]/g;
const LAST_JIS_KANJI = "熙";

/**
 * Intl puts a language's own script first, and Hugo does not. A number before each letter restores the default order
 * of scripts, and leaves the order within each to the language.
 */
function withScriptsInDefaultOrder(language: string, compare: TextOrder): TextOrder {
  const rank = (letter: string): string => {
    const script = SCRIPTS.findIndex((pattern) => pattern?.test(letter));
    // In Japanese, Hugo puts the characters that JIS X 0208 lacks before those that it has.
    const isLate = language === "ja" && /\p{sc=Han}/u.test(letter) && compare(letter, LAST_JIS_KANJI) <= 0;
    return `${script < 0 ? OTHER_SCRIPTS : script}${Number(isLate)}`;
  };
  const marked = (text: string) => text.replace(/[\p{Lu}\p{Ll}\p{Lo}\p{N}]/gu, (letter) => rank(letter) + letter);
  return (a, b) => compare(marked(a), marked(b));
}

/** Where a language says nothing of Han characters, Hugo orders them by code point, and Intl by radical. */
function withHanByCodePoint(compare: TextOrder): TextOrder {
  const numbered = (text: string) => text.replace(COMMON_HAN, (letter) => `一${letter.charCodeAt(0).toString(16)}`);
  return (a, b) => (a.search(COMMON_HAN) < 0 ? compare(a, b) : compare(numbered(a), numbered(b)));
}

function openCollator(tag: string): TextOrder {
  const language = languageOf(tag);
  const locale = /^zh-(tw|hk|mo)$/i.test(tag) ? "zh-Hant" : supportedLocale(tag, language);
  const intl = new Intl.Collator([locale, "en"]).compare;
  const compare = /^(?:zh|ja|ko)$/.test(language) ? intl : withHanByCodePoint(intl);
  const isLatin = locale === "en" || new Intl.Locale(locale).maximize().script === "Latn";
  return isLatin ? compare : withScriptsInDefaultOrder(language, compare);
}

/** The alphabetical order for a language's key. Nothing is loaded until it is first used. */
export const collator = memoize((language: string): TextOrder => {
  let compare: TextOrder | undefined;
  return (a, b) => {
    compare ??= openCollator(language);
    return compare(a, b);
  };
});
