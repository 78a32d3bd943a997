const WORD = /\P{White_Space}+/gu;
const CJK = /[\p{Script=Han}\p{Script=Hangul}\p{Script=Hiragana}\p{Script=Katakana}]/u;
const NON_ASCII = /\P{ASCII}/u;

export const splitWords = (text: string): string[] => text.match(WORD) ?? [];

export const hasCjk = (text: string): boolean => CJK.test(text);

/** In Chinese, Japanese and Korean text, every character of a word that is not plain ASCII counts as a word. */
export const cjkWeight = (word: string): number => (NON_ASCII.test(word) ? [...word].length : 1);
