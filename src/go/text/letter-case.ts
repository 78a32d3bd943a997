const isAscii = (text: string): boolean => !/[\u0080-\uffff]/.test(text);

/** Go changes each letter alone, and only into one letter: ß stays ß, and there is no final sigma. */
export function toUpper(text: string): string {
  if (isAscii(text)) return text.toUpperCase();
  return text.replace(/./gsu, (char) => (char.toUpperCase().length === char.length ? char.toUpperCase() : char));
}

export function toLower(text: string): string {
  return text.replaceAll("İ", "i").replaceAll("Σ", "σ").toLowerCase();
}

export const firstUpper = (text: string): string => text.replace(/^./su, toUpper);
