import { firstUpper, toLower, toUpper } from "./letter-case.ts";

export type TitleStyle = "ap" | "chicago" | "go" | "firstupper" | "none";

const shortWords = "a an and as at but by en for if in nor of on or per the to v v. via vs vs.";
const prepositions = `about above across after against along among around before behind between beyond concerning despite
  down during except following from including into like near off out over plus since through throughout towards under
  until up upon with within without`;

const minorWords = {
  ap: new Set(shortWords.split(" ")),
  chicago: new Set(`${shortWords} ${prepositions}`.split(/\s+/)),
};

/** A minor word keeps its capital at either end, after a colon or dash, and at the start of a hyphenated word. */
function isInnerWord(text: string, start: number, end: number): boolean {
  const before = text.charAt(start - 1);
  if (end === text.length || !/[ /\-–—]/.test(before) || /[:\-–—]/.test(text.charAt(start - 2))) return false;
  return text[end] !== "-" || before === "-";
}

export function titleCase(text: string, style: TitleStyle): string {
  if (style === "none") return text;
  if (style === "firstupper") return firstUpper(text);
  if (style === "go") return text.replace(/(?<=^|[\p{White_Space}\0-/:-@[-^`{-\x7f])\p{L}/gu, toUpper);
  return text.replace(/[\p{L}\p{N}][^\t\n\f\r /-]*/gu, (word, start: number) => {
    const lower = toLower(word);
    return minorWords[style].has(lower) && isInnerWord(text, start, start + word.length) ? lower : firstUpper(word);
  });
}
