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
/** Those added since Unicode 6.2. */
const NEWER_EMOJI =
  /[\u23f8-\u23fa\u{1f321}-\u{1f32f}\u{1f336}\u{1f37d}-\u{1f37f}\u{1f396}-\u{1f39f}\u{1f3c5}\u{1f3cb}-\u{1f3df}\u{1f3f3}-\u{1f3ff}\u{1f43f}\u{1f441}\u{1f4f8}\u{1f4fd}-\u{1f4ff}\u{1f549}-\u{1f54e}\u{1f56f}-\u{1f5fa}\u{1f641}-\u{1f644}\u{1f6cb}-\u{1f6ff}\u{1f7e0}-\u{1faff}]/gu;
const UNASSIGNED_PLANES = 0x40000;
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

/** Hugo's tables lack the newer emoji, so it puts them last, by code point. Intl does that with unassigned characters. */
function withNewerEmojiLast(compare: TextOrder): TextOrder {
  const unassigned = (emoji: string) => String.fromCodePoint(UNASSIGNED_PLANES + (emoji.codePointAt(0) ?? 0));
  const moved = (text: string) =>
    /[\u23f8-\u23fa\ud83c-\ud83e]/.test(text) ? text.replace(NEWER_EMOJI, unassigned) : text;
  return (a, b) => compare(moved(a), moved(b));
}

function openCollator(tag: string): TextOrder {
  const language = languageOf(tag);
  const locale = /^zh-(tw|hk|mo)$/i.test(tag) ? "zh-Hant" : supportedLocale(tag, language);
  const intl = withNewerEmojiLast(new Intl.Collator([locale, "en"]).compare);
  const compare = /^(?:zh|ja|ko)$/.test(language) ? intl : withHanByCodePoint(intl);
  const isLatin = locale === "en" || new Intl.Locale(locale).maximize().script === "Latn";
  return isLatin ? compare : withScriptsInDefaultOrder(language, compare);
}

/** These languages keep Unicode's default order of ASCII. Danish, with its "aa", is one that does not. */
const ORDERS_ASCII_BY_DEFAULT = /^(?:de|en|es|fr|id|it|nl|pt)(?:[-_]|$)/i;
const ASCII_ORDER = " _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$0123456789abcdefghijklmnopqrstuvwxyz";
const ASCII_RANKS = Int8Array.from({ length: 128 }, (_, code) =>
  ASCII_ORDER.indexOf(String.fromCharCode(code).toLowerCase()),
);
const PRINTABLE_ASCII = /^[ -~]*$/;

/** By letters, and then with lower case first. Intl gives the same, but takes milliseconds to start. */
function compareAscii(a: string, b: string): number {
  let byCase = 0;
  for (let at = 0; at < a.length && at < b.length; at++) {
    const x = a.charCodeAt(at);
    const y = b.charCodeAt(at);
    if (x === y) continue;
    const byLetter = (ASCII_RANKS[x] as number) - (ASCII_RANKS[y] as number);
    if (byLetter !== 0) return Math.sign(byLetter);
    byCase ||= y - x;
  }
  return Math.sign(a.length - b.length || byCase);
}

/** The alphabetical order for a language's key. Nothing is loaded until it is first needed. */
export const collator = memoize((language: string): TextOrder => {
  const hasDefaultOrder = ORDERS_ASCII_BY_DEFAULT.test(language);
  let compare: TextOrder | undefined;
  return (a, b) => {
    if (hasDefaultOrder && PRINTABLE_ASCII.test(a) && PRINTABLE_ASCII.test(b)) return compareAscii(a, b);
    compare ??= openCollator(language);
    return compare(a, b);
  };
});
