import { matchAt } from "../../../support/patterns.ts";
import type { LinkTarget } from "../tokens.ts";

const MAX_LABEL_LENGTH = 999;
const MAX_PARENTHESES = 32;

const SPACES = /[ \t\n]*/y;
const BRACKETED_DESTINATION = /<((?:[^<>\\\n]|\\.)*)>/y;
const TITLE = /"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|\(((?:[^()\\]|\\.)*)\)/sy;
const LABEL = /\[((?:[^[\]\\]|\\.){0,999})\]/sy;

export interface LinkEnd {
  readonly target: LinkTarget;
  readonly end: number;
}

export function normalizeLabel(label: string): string {
  return label.trim().replace(/\s+/g, " ").toLowerCase().toUpperCase();
}

const skipSpaces = (text: string, at: number): number => at + (matchAt(SPACES, text, at)?.[0].length ?? 0);

function readDestination(text: string, start: number): { destination: string; end: number } | undefined {
  if (text[start] === "<") {
    const match = matchAt(BRACKETED_DESTINATION, text, start);
    return match ? { destination: match[1] ?? "", end: start + match[0].length } : undefined;
  }
  let end = start;
  for (let open = 0; end < text.length; end++) {
    const char = text[end];
    if (char === " " || char === "\n" || char === "\t" || (char === ")" && --open < 0)) break;
    if (char === "(" && ++open > MAX_PARENTHESES) return undefined;
    if (char === "\\" && /[()\\]/.test(text.charAt(end + 1))) end++;
  }
  return { destination: text.slice(start, end), end };
}

function readInlineTarget(text: string, open: number): LinkEnd | undefined {
  const found = readDestination(text, skipSpaces(text, open + 1));
  if (!found) return undefined;
  let at = skipSpaces(text, found.end);
  const title = text[at] === ")" ? null : matchAt(TITLE, text, at);
  if (title) at = skipSpaces(text, at + title[0].length);
  if (text[at] !== ")") return undefined;
  return { target: { destination: found.destination, title: title?.[1] ?? title?.[2] ?? title?.[3] }, end: at + 1 };
}

/** Reads what makes a link of the text from `start` to the bracket at `close`: a target, a label or nothing more. */
export function readLinkEnd(
  text: string,
  start: number,
  close: number,
  definitions: ReadonlyMap<string, LinkTarget>,
): LinkEnd | undefined {
  const inline = text[close + 1] === "(" ? readInlineTarget(text, close + 1) : undefined;
  if (inline || definitions.size === 0) return inline;
  const reference = matchAt(LABEL, text, close + 1);
  const label = reference?.[1]?.trim() || text.slice(start, close);
  const target = label.length > MAX_LABEL_LENGTH ? undefined : definitions.get(normalizeLabel(label));
  return target && { target, end: close + 1 + (reference?.[0].length ?? 0) };
}
