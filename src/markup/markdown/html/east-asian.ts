import { characterAt, characterBefore } from "../inline/characters.ts";

const EAST_ASIAN = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Bopomofo}\u3000-\u303f]/u;
const WIDE = /[\u30a0\u30fb\u30fc\ufe30-\ufe6f\uff01-\uffee]/;

const isHangul = (char: string): boolean => /\p{sc=Hangul}/u.test(char);
const isWide = (char: string): boolean => EAST_ASIAN.test(char) || WIDE.test(char);

/** Whether a line break between two texts is dropped, by the `simple` rule or by that of CSS Text's level 3 draft. */
export function joinsLines(above: string, below: string, style: string): boolean {
  const pair = [characterBefore(above, above.length), characterAt(below, 0)];
  if (style !== "css3draft") return pair.every((char) => EAST_ASIAN.test(char));
  if (pair.every(isWide)) return !pair.some(isHangul);
  return pair.some((char) => /[\p{P}\u200b]/u.test(char) || (isWide(char) && !isHangul(char)));
}
