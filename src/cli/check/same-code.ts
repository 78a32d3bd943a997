import { transformSync } from "esbuild";
import jsTokens from "js-tokens";
import { minifyCss } from "../../assets/minify/css.ts";
import { minifyJs } from "../../assets/minify/js.ts";

/* Whether two spellings of a script, a style or a drawing's path come to the same thing for a reader. */

/** What esbuild makes of some code, which evens out most of another minifier's choices. */
function respell(code: string, loader: "js" | "css", minifyIdentifiers = false): string {
  try {
    const options = { loader, minifyWhitespace: true, minifySyntax: true, minifyIdentifiers };
    return transformSync(code, { ...options, legalComments: "none", logLevel: "silent" }).code;
  } catch (error) {
    // Code that does not parse can still be the same but for its spacing.
    if (error instanceof Error && "errors" in error) return code.replace(/\s+/g, "");
    throw error;
  }
}

/** Words that come and go as a minifier rewrites statements. */
const SYNTAX = /^(?:var|let|const|function|return|else|for|while|break|continue|new|null|void|undefined|typeof|this)$/;

/** What no minifier can change: the names that are not the script's own, and the values that a template put in it. */
function wordsOfScript(script: string): Set<string> {
  const words = new Set<string>();
  let before = "";
  for (const { type, value } of jsTokens(respell(script, "js", true))) {
    if (type === "IdentifierName") {
      if (before === "." || (value.length > 2 && !SYNTAX.test(value))) words.add(value);
    } else if (type === "NumericLiteral") {
      if (before === "!" || Number(value) > 1) words.add(before === "!" ? `!${value}` : value);
    } else if (/String|Template|RegularExpression/.test(type)) {
      for (const word of value.replace(/\\[nrt]/g, " ").match(/\w+/g) ?? []) words.add(word);
    }
    before = value;
  }
  return words;
}

/** Hugo's minifier renames variables and reorders statements, so after it only a script's words can be compared. */
export function isSameScript(ours: string, theirs: string): boolean {
  if (respell(ours, "js") === respell(theirs, "js")) return true;
  const isMinified = minifyJs(theirs).length >= 0.98 * theirs.trim().length;
  return isMinified && wordsOfScript(ours).symmetricDifference(wordsOfScript(theirs)).size === 0;
}

export const isSameStyle = (ours: string, theirs: string): boolean =>
  respell(minifyCss(ours), "css") === respell(minifyCss(theirs), "css");

type Point = readonly [x: number, y: number];

const NUMBER = String.raw`[\s,]*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)`;
/** An arc's two flags need nothing between them and the next number. */
const ARC = new RegExp(`${NUMBER.repeat(3)}[\\s,]*[01][\\s,]*[01]${NUMBER.repeat(2)}`, "gi");
const NUMBERS_IN_SEGMENT: Readonly<Record<string, number>> = { h: 1, v: 1, m: 2, l: 2, t: 2, s: 4, q: 4, a: 5, c: 6 };

/** The points at which the segments of an SVG path end, which do not depend on the commands that were chosen. */
function pointsOfPath(path: string): Point[] {
  const points: Point[] = [];
  let [x, y] = [0, 0];
  let start: Point = [0, 0];
  for (const [, letter = "", rest = ""] of path.matchAll(/([achlmqstvz])([^achlmqstvz]*)/gi)) {
    const command = letter.toLowerCase();
    if (command === "z") [x, y] = start;
    const matches = rest.matchAll(command === "a" ? ARC : new RegExp(NUMBER, "gi"));
    const numbers = [...matches].flatMap((match) => match.slice(1).map(Number));
    const count = NUMBERS_IN_SEGMENT[command] ?? Number.POSITIVE_INFINITY;
    for (let end = count; end <= numbers.length; end += count) {
      const [fromX, fromY] = letter === command ? [x, y] : [0, 0];
      if (command !== "v") x = fromX + (numbers[command === "h" ? end - 1 : end - 2] ?? 0);
      if (command !== "h") y = fromY + (numbers[end - 1] ?? 0);
      if (command === "m" && end === count) start = [x, y];
      points.push([x, y]);
    }
  }
  return points.filter((point, at) => !isNear(point, points[at - 1]));
}

const isNear = ([x, y]: Point, other: Point | undefined): boolean =>
  other !== undefined && Math.hypot(x - other[0], y - other[1]) < 1e-4;

export function isSamePath(ours: string, theirs: string): boolean {
  const [ourPoints, theirPoints] = [pointsOfPath(ours), pointsOfPath(theirs)];
  return ourPoints.length === theirPoints.length && ourPoints.every((point, at) => isNear(point, theirPoints[at]));
}
