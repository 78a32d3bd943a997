import { numberOf } from "./corpus.ts";

/** A longer run is cut, since segmenting takes more than linear time. A soft hyphen or word joiner ends no word. */
const LETTERS = /[\p{L}\p{N}][\p{L}\p{N}\p{M}\u00ad\u2060]{0,255}/u;
/** What tells C++ and C# from C. In "page#top" and "issue#12", the sign belongs to no word. */
const SIGNS = /(?<=[a-zA-Z])(?:\+\+(?![a-zA-Z+])|[#♯](?![a-zA-Z\d#]))/u;
const WORD = new RegExp(`(${LETTERS.source})(${SIGNS.source})?`, "gu");
const UNSEEN = /[\u00ad\u2060]/g;
const NON_ASCII = /\P{ASCII}/u;
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
const IDEOGRAPHIC = /[\p{sc=Han}\p{sc=Katakana}]/u;
const SYLLABIC = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u;
/** Latin, Greek and Cyrillic accents, and Hebrew and Arabic vowel signs. Other scripts' marks make other letters. */
const ACCENT = /[\u0300-\u036f]|[\u0591-\u05c7]|[\u064b-\u065f]/g;
const PLAIN_LETTERS: Record<string, string> = { ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ı: "i", ς: "σ" };
const LONGEST_TERM = 48;

let segmenter: Intl.Segmenter | undefined;

const fold = (word: string): string =>
  word
    .normalize("NFKD")
    .toLowerCase()
    .replace(ACCENT, "")
    .replace(UNSEEN, "")
    .replace(/[ßæœøłđıς]/g, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .normalize("NFC");

/** Gives each word as the index spells it, and where it is in the text. The visitor returns true to stop. */
export function eachWord(text: string, context: (term: string, start: number, end: number) => unknown): void {
  const stops = (term: string, start: number, length: number) =>
    term !== "" && context(term.slice(0, LONGEST_TERM), start, start + length) === true;
  const isAscii = !NON_ASCII.test(text);
  for (const { 0: whole, 1: word = "", 2: written, index } of text.matchAll(WORD)) {
    const signs = written?.replace("♯", "#") ?? "";
    if (isAscii || !NON_ASCII.test(word)) {
      if (stops(word.toLowerCase() + signs, index, whole.length)) return;
    } else if (UNSPACED.test(word)) {
      segmenter ??= new Intl.Segmenter("en", { granularity: "word" });
      for (const { segment, index: start } of segmenter.segment(word)) {
        const end = start + segment.length === word.length ? signs : "";
        if (stops(fold(segment) + end, index + start, segment.length + end.length)) return;
      }
    } else if (stops(fold(word) + signs, index, whole.length)) return;
  }
}

const NONE: readonly string[] = [];

/** A dictionary may keep a compound whole that a reader looks for by its last part, so its endings are terms too. */
export function endingsOf(term: string): readonly string[] {
  if (term.charCodeAt(0) < 0x3000 || !IDEOGRAPHIC.test(term)) return NONE;
  const characters = [...term];
  return characters.slice(1, -1).map((_, at) => characters.slice(at + 1).join(""));
}

/** In these scripts one character may be a word. */
export const isSyllabic = (term: string): boolean => SYLLABIC.test(term);

/** No word sorts before this, and every pair does. */
export const FIRST_WORD = " ";
/** All pairs of words share this many terms, so that a page's pairs cost about a byte each. */
const PAIR_TERMS = 1 << 14;
const pairTerms: string[] = [];

/** The term of two neighbouring words. A page that has it may have the pair, and one that lacks it has not. */
export function pairTerm(first: string, second: string): string {
  const number = numberOf(`${first} ${second}`) % PAIR_TERMS;
  pairTerms[number] ??= String.fromCharCode(1, number >>> 7, number & 127);
  return pairTerms[number];
}
