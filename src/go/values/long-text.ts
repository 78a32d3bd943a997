import { Buffer } from "node:buffer";
import { Safe } from "./value.ts";

/** Text that is too long to hold twice, such as an index of a whole site. Its pieces are made as they are read. */
export class LongText extends Safe {
  readonly pieces: () => Iterable<string>;

  constructor(pieces: () => Iterable<string>) {
    super("HTML", "");
    this.pieces = pieces;
    // Only a template that works on the text, and does not just print it, pays for joining it.
    let text: string | undefined;
    Object.defineProperty(this, "text", { get: () => (text ??= [...pieces()].join("")) });
  }
}

/** The UTF-8 of some texts. They are read twice, so that nothing but the result is held. */
export function encodeTexts(texts: readonly (string | LongText)[]): Uint8Array {
  const eachPiece = (take: (piece: string) => void) => {
    for (const text of texts) for (const piece of typeof text === "string" ? [text] : text.pieces()) take(piece);
  };
  let [size, at] = [0, 0];
  eachPiece((piece) => {
    size += Buffer.byteLength(piece);
  });
  const bytes = Buffer.alloc(size);
  eachPiece((piece) => {
    at += bytes.write(piece, at);
  });
  return bytes;
}
