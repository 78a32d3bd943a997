import { matchAt } from "../support/patterns.ts";

/** A comment, the name of a tag, or the start of a declaration or other oddity that runs to the next ">". */
const MARKUP_START = /<(?:!--|(\/?)([A-Za-z][^ \t\n\f\r/>]*)|[!?/])/g;
const QUOTED_VALUE_OR_END = /=[ \t\n\f\r]*(["'])|>/g;

/** The ends of elements that hold neither tags nor text for reading. */
const CODE_ENDS = new Map([
  ["script", /<\/script[> \t\n\f\r/]/gi],
  ["style", /<\/style[> \t\n\f\r/]/gi],
]);

/** A stretch of HTML that is not text. The opening tag of a script or a style takes in its code. */
export interface Markup {
  readonly kind: "open" | "close" | "self-closed" | "comment";
  /** In lower case. */
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

export function nextMarkup(html: string, from: number): Markup | undefined {
  const match = matchAt(MARKUP_START, html, from);
  if (!match) return undefined;
  const [opening, slash, written] = match;
  const start = match.index;
  const inside = start + opening.length;
  if (!written) return { kind: "comment", name: "", start, end: after(opening === "<!--" ? "-->" : ">", html, inside) };
  const name = written.toLowerCase();
  const end = endOfTag(html, inside);
  if (slash || html[end - 2] === "/") return { kind: slash ? "close" : "self-closed", name, start, end };
  const codeEnd = CODE_ENDS.get(name);
  return { kind: "open", name, start, end: codeEnd ? (matchAt(codeEnd, html, end)?.index ?? html.length) : end };
}

/** What is never ended takes the rest of the text with it. */
function after(end: string, source: string, from: number): number {
  const index = source.indexOf(end, from);
  return index < 0 ? source.length : index + end.length;
}

function endOfTag(source: string, from: number): number {
  if (source[from] === ">") return from + 1;
  let next = matchAt(QUOTED_VALUE_OR_END, source, from);
  while (next?.[1]) next = matchAt(QUOTED_VALUE_OR_END, source, after(next[1], source, next.index + next[0].length));
  return next ? next.index + 1 : source.length;
}
