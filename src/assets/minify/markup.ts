export interface Attribute {
  readonly name: string;
  /** Without its quotes, and with its entities as they were written. */
  readonly value: string;
  readonly quote: string;
}

export type Piece =
  | { readonly kind: "text" | "comment" | "cdata" | "instruction"; readonly text: string }
  | { readonly kind: "open"; readonly name: string; readonly attributes: Attribute[]; readonly isEmpty: boolean }
  | { readonly kind: "close"; readonly name: string };

const ENCLOSED = [
  ["<!--", "-->", "comment"],
  ["<![CDATA[", "]]>", "cdata"],
  ["<?", ">", "instruction"],
  ["<!", ">", "instruction"],
] as const;

export const squeeze = (text: string): string =>
  text.replace(/[ \t\r\n\f]+/g, (run) => (run.includes("\n") ? "\n" : " "));

/** As `trim`, but a no-break space is text. */
export const trimSqueezed = (text: string): string => text.replace(/^[ \n]|[ \n]$/g, "");

function readTag(source: string, start: number): [Piece, end: number] | undefined {
  const opening = /<(\/?)([a-z_][^\s/>]*)/iy;
  opening.lastIndex = start;
  const [, slash, name] = opening.exec(source) ?? [];
  if (!name) return undefined;
  const next = /[\s/]*(?:(>)|([^\s/>][^\s/>=]*)(?:\s*=\s*(?:"([^"]*)"?|'([^']*)'?|([^\s>]*)))?)/y;
  next.lastIndex = opening.lastIndex;
  const attributes: Attribute[] = [];
  for (let match = next.exec(source); match; match = next.exec(source)) {
    const [whole, end, attribute = "", double, single, bare] = match;
    if (!end)
      attributes.push({
        name: attribute,
        value: double ?? single ?? bare ?? "",
        quote: single === undefined ? '"' : "'",
      });
    else if (slash) return [{ kind: "close", name }, next.lastIndex];
    else return [{ kind: "open", name, attributes, isEmpty: whole.endsWith("/>") }, next.lastIndex];
  }
  return [{ kind: "comment", text: source.slice(start) }, source.length];
}

function readPiece(source: string, at: number): [Piece, end: number] {
  for (const [opening, closing, kind] of ENCLOSED) {
    if (!source.startsWith(opening, at)) continue;
    const found = source.indexOf(closing, at + 2);
    const end = found < 0 ? source.length : found + closing.length;
    return [{ kind, text: source.slice(at, end) }, end];
  }
  const tag = readTag(source, at);
  if (tag) return tag;
  const found = source.indexOf("<", at + 1);
  const end = found < 0 ? source.length : found;
  return [{ kind: "text", text: source.slice(at, end) }, end];
}

/** Splits HTML or XML. The contents of elements whose names match `raw` come as one piece of text. */
export function splitMarkup(source: string, raw?: RegExp): Piece[] {
  const pieces: Piece[] = [];
  for (let at = 0; at < source.length; ) {
    const [piece, end] = readPiece(source, at);
    pieces.push(piece);
    at = end;
    if (piece.kind !== "open" || !raw?.test(piece.name) || (piece.isEmpty && piece.name === "svg")) continue;
    const closing = new RegExp(`</${piece.name}[\\s/>]`, "gi");
    closing.lastIndex = end;
    at = closing.exec(source)?.index ?? source.length;
    pieces.push({ kind: "text", text: source.slice(end, at) });
  }
  return pieces;
}
