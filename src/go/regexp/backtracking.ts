/** Tells the texts on which JavaScript's engine, which backtracks, is sure to end soon. */

const WORST_CASE_STEPS = 2 ** 30;

export const isOpening = (token: string | undefined): boolean => token === "(" || token === "(?:";
export const isRepeat = (token: string): boolean => /^(?:[*+]|\{\d)/.test(token);
const isQuantifier = (token = ""): boolean => isRepeat(token) || token.startsWith("?");
const isLoop = (token: string): boolean => isRepeat(token) && !/^\{\d+\}/.test(token);

/** Whether a match may skip some of the pattern's groups or text. */
export const hasChoices = (tokens: readonly string[]): boolean =>
  tokens.some((token, at) => token === "|" || (token === ")" && isQuantifier(tokens[at + 1])));

/** The plain text that must come next, at this token. It is "" if there is none. */
export function literalAt(tokens: readonly string[], start: number): string {
  let literal = "";
  for (let at = start; at < tokens.length && !isQuantifier(tokens[at + 1]); at++) {
    const token = tokens[at] as string;
    if (/^(?:[^\\.^$|()[*+?{]|\\[ -/:-@[-`{-~])$/u.test(token)) literal += token.replace(/^\\/, "");
    else if (!isOpening(token) && token !== ")") break;
  }
  return literal;
}

function placesOf(literal: string, text: string): number {
  if (literal === "") return text.length + 1;
  let count = 1;
  for (let at = text.indexOf(literal); at >= 0; at = text.indexOf(literal, at + 1)) count++;
  return count;
}

/**
 * A match may start at any place, and each loop may end at any. But where plain text must follow, only the places that
 * have it lead further. The last loop scans the text once for each way of reaching it.
 */
export function backtrackingBound(tokens: readonly string[], ignoresCase: boolean): (text: string) => boolean {
  const choices = 2 ** tokens.filter((token) => token === "|" || token.startsWith("?")).length;
  const loops = tokens.flatMap((token, at) => (isLoop(token) ? at : []));
  const mayBeSkipped = hasChoices(tokens);
  // A loop that ends the pattern, and may be empty, cannot fail.
  const last = loops.at(-1) ?? -1;
  if (!mayBeSkipped && tokens[last] === "*" && tokens.slice(last + 1).every((token) => token === ")")) loops.pop();
  const literals = [-1, ...loops]
    .slice(0, -1)
    .map((at) => (ignoresCase || mayBeSkipped ? "" : literalAt(tokens, at + 1)));
  const longestOfAny = (WORST_CASE_STEPS / choices) ** (1 / (loops.length + 1)) - 1;
  return (text) =>
    text.length <= longestOfAny ||
    literals.reduce((ways, literal) => ways * placesOf(literal, text), choices * text.length) <= WORST_CASE_STEPS;
}
