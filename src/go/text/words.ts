const WORD = /\P{White_Space}+/gu;
const SPACE = /\p{White_Space}/u;
const CJK = /[\p{Script=Han}\p{Script=Hangul}\p{Script=Hiragana}\p{Script=Katakana}]/u;
const NON_ASCII = /\P{ASCII}/u;

export const splitWords = (text: string): string[] => text.match(WORD) ?? [];

/** The length of `splitWords`, without making the words. */
export function countWords(text: string): number {
  let count = 0;
  let isInWord = false;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const isSpace = code < 0x80 ? code === 0x20 || (code >= 0x09 && code <= 0x0d) : SPACE.test(text.charAt(at));
    if (!isSpace && !isInWord) count++;
    isInWord = !isSpace;
  }
  return count;
}

export const hasCjk = (text: string): boolean => CJK.test(text);

/** In Chinese, Japanese and Korean text, every character of a word that is not plain ASCII counts as a word. */
export const cjkWeight = (word: string): number => (NON_ASCII.test(word) ? [...word].length : 1);
