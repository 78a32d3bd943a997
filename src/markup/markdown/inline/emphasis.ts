import type { GoldmarkConfig } from "../../../config/types.ts";
import { checkDepth } from "../../error.ts";
import type { Inline } from "../tokens.ts";
import { characterBefore, type Flanks, flanksOf, isPunctuation } from "./characters.ts";

/** A run of `*`, `_`, `~` or the like, which may pair with another. */
export interface Delimiter extends Flanks {
  readonly type: "delimiter";
  readonly char: string;
  readonly tag: string;
  /** How many of its characters are not yet paired. */
  left: number;
}

export type Piece = Inline | Delimiter;

function tagOf(char: string, length: number, { extras, strikethrough }: GoldmarkConfig["extensions"]) {
  if (length > 2) return undefined;
  if (char === "^") return "sup";
  if (char !== "~") return length === 2 ? (char === "+" ? "ins" : "mark") : undefined;
  if (strikethrough || (length === 2 && extras.delete.enable)) return "del";
  return extras.subscript.enable ? "sub" : undefined;
}

export function readDelimiter(text: string, at: number, config: GoldmarkConfig): Delimiter | undefined {
  const char = text.charAt(at);
  const isEmphasis = char === "*" || char === "_";
  if (!isEmphasis && text[at - 1] === char) return undefined;
  const { length, opens, closes } = flanksOf(text, at);
  const tag = isEmphasis ? "em" : tagOf(char, length, config.extensions);
  if (!tag) return undefined;
  // Exponents such as x^-1^ start with punctuation, which emphasis could not.
  const isSign = tag === "sup" && /[-+']/.test(text.charAt(at + length));
  return {
    type: "delimiter",
    char,
    tag,
    length,
    left: length,
    opens: opens || isSign,
    closes: closes && !(isSign && isPunctuation(characterBefore(text, at))),
  };
}

function canPair(opener: Delimiter, closer: Delimiter): boolean {
  if (opener.char !== closer.char || opener.tag !== closer.tag) return false;
  return !((opener.closes || closer.opens) && (opener.length + closer.length) % 3 === 0 && closer.length % 3 !== 0);
}

/** Turns unpaired delimiters into text, and joins it to the text before. */
function toInlines(pieces: readonly Piece[]): Inline[] {
  const inlines: Inline[] = [];
  for (const piece of pieces) {
    const last = inlines.at(-1);
    if (piece.type !== "delimiter") inlines.push(piece);
    else if (piece.left === 0) continue;
    else if (last?.type !== "text") inlines.push({ type: "text", text: piece.char.repeat(piece.left) });
    else inlines[inlines.length - 1] = { type: "text", text: last.text + piece.char.repeat(piece.left) };
  }
  return inlines;
}

/** The depth of an element that holds these. */
export function depthAround(children: readonly Inline[], offset: number): number {
  let depth = 1;
  for (const child of children) if ("depth" in child) depth = Math.max(depth, child.depth + 1);
  checkDepth(depth, offset);
  return depth;
}

/** Pairs delimiters in one pass. A kind of closer never searches again where it found nothing. */
export function pairDelimiters(pieces: readonly Piece[], offset: number): Inline[] {
  const output: Piece[] = [];
  const openers: { delimiter: Delimiter; index: number }[] = [];
  let floors: Map<string, number> | undefined;
  for (const piece of pieces) {
    while (piece.type === "delimiter" && piece.closes && piece.left > 0) {
      const kind = `${piece.char}${piece.tag}${piece.length % 3}${piece.opens}`;
      const floor = floors?.get(kind) ?? 0;
      let at = openers.length - 1;
      let opener = openers[at];
      while (opener && at >= floor && !canPair(opener.delimiter, piece)) opener = openers[--at];
      if (!opener || at < floor) {
        floors = (floors ?? new Map()).set(kind, openers.length);
        break;
      }
      const used = Math.min(2, opener.delimiter.left, piece.left);
      opener.delimiter.left -= used;
      piece.left -= used;
      const children = toInlines(output.splice(opener.index + 1));
      const tag = piece.tag === "em" && used === 2 ? "strong" : piece.tag;
      output.push({ type: "span", tag, children, depth: depthAround(children, offset) });
      openers.length = opener.delimiter.left > 0 ? at + 1 : at;
      for (const [other, height] of floors ?? []) floors?.set(other, Math.min(height, openers.length));
    }
    if (piece.type === "delimiter" && piece.opens && piece.left > 0) {
      openers.push({ delimiter: piece, index: output.length });
    }
    output.push(piece);
  }
  return toInlines(output);
}
