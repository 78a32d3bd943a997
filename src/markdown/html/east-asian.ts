import { characterAt, characterBefore, isPunctuation } from "../inline/characters.ts";

const WIDE =
  /[\u1100-\u115f\u2e80-\u303e\u3041-\u4dbf\u4e00-\ua4cf\ua960-\ua97f\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;
const HALF_WIDTH = /[\uff61-\uffdc\uffe8-\uffee]/;
const HANGUL = /\p{Script=Hangul}/u;

/** Whether a line break between two texts is dropped, by the `simple` rule or by that of CSS Text's level 3 draft. */
export function joinsLines(above: string, below: string, style: string): boolean {
  const pair = [characterBefore(above, above.length), characterAt(below, 0)];
  if (style !== "css3draft") return pair.every((char) => WIDE.test(char));
  if (pair.includes("\u200b")) return true;
  if (pair.every((char) => WIDE.test(char) || HALF_WIDTH.test(char))) return !pair.some((char) => HANGUL.test(char));
  return pair.some((char) => char === "\u3000" || isPunctuation(char));
}
