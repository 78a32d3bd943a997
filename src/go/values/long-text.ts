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

export function* piecesOf(texts: readonly (string | LongText)[]): Iterable<string> {
  for (const text of texts) yield* typeof text === "string" ? [text] : text.pieces();
}
