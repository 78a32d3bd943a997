import { GoObject } from "../go/values/value.ts";
import { firstWhere } from "../support/binary-search.ts";
import { formatPosition, type Position } from "../support/error.ts";

export interface SourceText {
  readonly text: string;
  readonly file: string;
  /** The line of the file on which `text` begins. */
  readonly firstLine: number;
}

/** Finds the place in the site's files for an offset in some text. */
export type Locate = (offset: number) => Position;

/** Turns offsets into lines and columns. It indexes the lines only when first asked. */
export class Locator {
  readonly #source: SourceText;
  #lineStarts: number[] | undefined;

  constructor(source: SourceText) {
    this.#source = source;
  }

  at(offset: number): Position {
    const { text, file, firstLine } = this.#source;
    this.#lineStarts ??= [0, ...Array.from(text.matchAll(/\n/g), (match) => match.index + 1)];
    const line = lastAtOrBefore(this.#lineStarts, offset);
    return { file, line: firstLine + line, column: offset - (this.#lineStarts[line] ?? 0) + 1 };
  }
}

/** The index of the last of these ascending offsets that is not past the given one. */
export function lastAtOrBefore(offsets: readonly number[], offset: number): number {
  const next = firstWhere(offsets.length, (at) => (offsets[at] as number) > offset);
  return Math.max(0, next - 1);
}

/** The `.Position` of a shortcode or a render hook. */
export class TextPosition extends GoObject {
  readonly #position: Position;

  constructor(position: Position) {
    super();
    this.#position = position;
  }

  get typeName(): string {
    return "text.Position";
  }

  Filename(): string {
    return this.#position.file;
  }

  LineNumber(): number {
    return this.#position.line ?? 0;
  }

  ColumnNumber(): number {
    return this.#position.column ?? 0;
  }

  IsValid(): boolean {
    return this.LineNumber() > 0;
  }

  String(): string {
    return `"${formatPosition(this.#position)}"`;
  }
}
