/** The whole character that ends before `at`. The start of the text counts as a line ending. */
export function characterBefore(text: string, at: number): string {
  if (at === 0) return "\n";
  const isLowSurrogate = (text.charCodeAt(at - 1) & 0xfc00) === 0xdc00;
  return text.slice(at - (isLowSurrogate && at > 1 ? 2 : 1), at);
}

/** The whole character that starts at `at`. The end of the text counts as a line ending. */
export const characterAt = (text: string, at: number): string => String.fromCodePoint(text.codePointAt(at) ?? 10);

export const isSpace = (char: string): boolean => /\p{White_Space}/u.test(char);
export const isPunctuation = (char: string): boolean => /[\p{P}\p{S}]/u.test(char);

export interface Flanks {
  readonly length: number;
  readonly opens: boolean;
  readonly closes: boolean;
}

/** Measures the run of one character that starts at `at`, by CommonMark's rules for emphasis. */
export function flanksOf(text: string, at: number): Flanks {
  let end = at + 1;
  while (text[end] === text[at]) end++;
  const before = characterBefore(text, at);
  const after = characterAt(text, end);
  const [spaceBefore, spaceAfter] = [isSpace(before), isSpace(after)];
  const [markBefore, markAfter] = [isPunctuation(before), isPunctuation(after)];
  const left = !spaceAfter && (!markAfter || spaceBefore || markBefore);
  const right = !spaceBefore && (!markBefore || spaceAfter || markAfter);
  const length = end - at;
  if (text[at] !== "_") return { length, opens: left, closes: right };
  return { length, opens: left && (!right || markBefore), closes: right && (!left || markAfter) };
}
