/** Control characters, and the marks that make a terminal show text in another order. */
const UNPRINTABLE = /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

/** JSON's notation, so that JSON stays valid and means the same. */
const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** For text that must stay on one line, such as a file's name. */
export const printable = (text: string): string => text.replace(UNPRINTABLE, escaped);

/** As `printable`, but lines and tabs are kept. */
export function printableLines(text: string): string {
  return text.replaceAll("\r\n", "\n").replace(UNPRINTABLE, (mark) => ("\n\t".includes(mark) ? mark : escaped(mark)));
}
