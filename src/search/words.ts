/** A longer run is cut, since segmenting takes more than linear time. */
const WORD = /[\p{L}\p{N}][\p{L}\p{N}\p{M}]{0,255}/gu;
const NON_ASCII = /\P{ASCII}/u;
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
const IDEOGRAPHIC = /[\p{sc=Han}\p{sc=Katakana}]/u;
const SYLLABIC = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u;
/** Latin, Greek and Cyrillic accents, and Hebrew and Arabic vowel signs. Other scripts' marks make other letters. */
const ACCENT = /[\u0300-\u036f]|[\u0591-\u05c7]|[\u064b-\u065f]/g;
const PLAIN_LETTERS: Record<string, string> = { ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ı: "i", ς: "σ" };
const LONGEST_TERM = 48;
const SHORTEST_PREFIX = 3;
const MOST_QUERY_WORDS = 12;

let segmenter: Intl.Segmenter | undefined;

const fold = (word: string): string =>
  word
    .normalize("NFKD")
    .toLowerCase()
    .replace(ACCENT, "")
    .replace(/[ßæœøłđıς]/g, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .normalize("NFC");

/** Gives each word as the index spells it, and where it is in the text. The visitor returns true to stop. */
export function eachWord(text: string, context: (term: string, start: number, end: number) => unknown): void {
  const stops = (term: string, start: number, length: number) =>
    term !== "" && context(term.slice(0, LONGEST_TERM), start, start + length) === true;
  const isAscii = !NON_ASCII.test(text);
  for (const { 0: word, index } of text.matchAll(WORD)) {
    if (isAscii || !NON_ASCII.test(word)) {
      if (stops(word.toLowerCase(), index, word.length)) return;
    } else if (UNSPACED.test(word)) {
      segmenter ??= new Intl.Segmenter("en", { granularity: "word" });
      for (const part of segmenter.segment(word))
        if (stops(fold(part.segment), index + part.index, part.segment.length)) return;
    } else if (stops(fold(word), index, word.length)) return;
  }
}

const NONE: readonly string[] = [];

/** A dictionary may keep a compound whole that a reader looks for by its last part, so its endings are terms too. */
export function endingsOf(term: string): readonly string[] {
  if (term.charCodeAt(0) < 0x3000 || !IDEOGRAPHIC.test(term)) return NONE;
  const characters = [...term];
  return characters.slice(1, -1).map((_, at) => characters.slice(at + 1).join(""));
}

export interface QueryWord {
  readonly term: string;
  /** It also matches the longer words that begin with it. */
  readonly isPrefix: boolean;
}

export function queryWords(query: string): QueryWord[] {
  const terms = new Set<string>();
  eachWord(query, (term) => terms.add(term).size === MOST_QUERY_WORDS);
  return [...terms].map((term) => ({ term, isPrefix: term.length >= SHORTEST_PREFIX || SYLLABIC.test(term) }));
}

export const matches = (word: QueryWord, term: string): boolean =>
  word.isPrefix ? term.startsWith(word.term) : term === word.term;
