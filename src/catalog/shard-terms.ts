import type { TermUse } from "./entry.ts";

/** The terms of all a shard's rows, as numbers. A list for each page would take over twice the room. */
export class ShardTerms {
  readonly #uses: readonly TermUse[];
  readonly #starts: Uint32Array;
  readonly #numbers: Uint16Array | Uint32Array;

  /** `rows` gives each row's positions in `uses`. */
  constructor(uses: readonly TermUse[], rows: readonly (readonly number[])[]) {
    this.#uses = uses;
    this.#starts = new Uint32Array(rows.length + 1);
    const total = rows.reduce((sum, { length }) => sum + length, 0);
    this.#numbers = uses.length <= 0xffff ? new Uint16Array(total) : new Uint32Array(total);
    for (let row = 0, at = 0; row < rows.length; row++) {
      const own = rows[row] as readonly number[];
      for (let term = 0; term < own.length; term++) this.#numbers[at++] = own[term] as number;
      this.#starts[row + 1] = at;
    }
  }

  countOf(row: number): number {
    return (this.#starts[row + 1] as number) - (this.#starts[row] as number);
  }

  at(row: number, position: number): TermUse {
    return this.#uses[this.#numbers[(this.#starts[row] as number) + position] as number] as TermUse;
  }
}
