export interface Cell {
  readonly x: number;
  readonly y: number;
  readonly mark: string;
}

/** A direction of travel, the character that draws a line along it, and those that may end such a line. */
export interface Axis {
  readonly dx: number;
  readonly dy: number;
  readonly stroke: string;
  readonly ends: string;
}

export const ACROSS: Axis = { dx: 1, dy: 0, stroke: "-", ends: "+.'*o<>()" };
export const DOWN: Axis = { dx: 0, dy: 1, stroke: "|", ends: "+.'*o^v" };
export const RISING: Axis = { dx: 1, dy: -1, stroke: "/", ends: "+.'*o^v" };
export const FALLING: Axis = { dx: 1, dy: 1, stroke: "\\", ends: "+.'*o^v" };

const MARKS = "-|/\\_+.'*o<>^v()";

/** The characters of a diagram, parted into those that draw and those that are its labels. */
export class Grid {
  readonly width: number;
  readonly height: number;
  /** Both are in order of column, then row. */
  readonly marks: readonly Cell[];
  readonly labels: readonly Cell[];
  readonly #rows: string[][];

  constructor(text: string) {
    const lines = text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r?\n/);
    this.#rows = lines.map((line) => [...line]);
    this.height = lines.length;
    this.width = this.#rows.reduce((widest, row) => Math.max(widest, row.length), 0);
    const cells = this.#rows
      .flatMap((row, y) => row.map((mark, x) => ({ x, y, mark })))
      .filter(({ mark }) => mark !== " ")
      .sort((a, b) => a.x - b.x);
    const labels = new Set(cells.filter((cell) => this.#isLabel(cell)));
    this.labels = [...labels];
    this.marks = cells.filter((cell) => !labels.has(cell));
    for (const { x, y } of labels) (this.#rows[y] as string[])[x] = " ";
  }

  at(x: number, y: number): string {
    return this.#rows[y]?.[x] ?? " ";
  }

  /** Whether a line runs between a cell and its neighbour one step forward (1) or back (-1). */
  joins({ x, y }: Cell, { dx, dy, stroke, ends }: Axis, step: 1 | -1): boolean {
    const pair = [this.at(x, y), this.at(x + dx * step, y + dy * step)];
    // A box that is three rows high needs no stroke between its corners and a junction.
    if (dx === 0 && [".+", "+'"].includes((step > 0 ? pair : pair.toReversed()).join(""))) return true;
    return pair.includes(stroke) && pair.every((mark) => mark === stroke || ends.includes(mark));
  }

  /** For a corner that is cut off diagonally, the way that its line leaves across (`dx`) and down (`dy`). */
  bend({ x, y, mark }: Cell): { dx: number; dy: number } | undefined {
    if (!".'+".includes(mark)) return undefined;
    for (const dy of mark === "+" ? [1, -1] : [mark === "." ? 1 : -1]) {
      if ("|+".includes(this.at(x, y + dy)) || this.at(x, y - dy) === "|") continue;
      const dx = [1, -1].find(
        (dx) =>
          "-+".includes(this.at(x + dx, y)) && this.at(x - dx, y) !== "-" && "|+".includes(this.at(x - dx, y + dy)),
      );
      if (dx) return { dx, dy };
    }
    return undefined;
  }

  /** Punctuation is part of a label if it touches a word, or is joined to nothing. */
  #isLabel(cell: Cell): boolean {
    const { x, y, mark } = cell;
    if (!MARKS.includes(mark)) return true;
    const isJoined = (axis: Axis) => this.joins(cell, axis, 1) || this.joins(cell, axis, -1);
    if ([DOWN, RISING, FALLING].some(isJoined) || this.bend(cell)) return false;
    const beside = [this.at(x - 1, y), this.at(x + 1, y)];
    if (beside.some((other) => other !== " " && !MARKS.includes(other))) return true;
    if (mark === "_") return !beside.includes("_");
    const bends = [-1, 1].flatMap((dx) =>
      [-1, 0, 1].map((dy) => ({ x: x + dx, y: y + dy, mark: this.at(x + dx, y + dy) })),
    );
    return !isJoined(ACROSS) && !("|+".includes(mark) && bends.some((other) => this.bend(other)));
  }
}
