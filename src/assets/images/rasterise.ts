import type { PathCommand } from "opentype.js";
import type { Size } from "./plan.ts";

const SEGMENTS_IN_A_CURVE = 8;
/** Each row of pixels is sampled along this many lines. Across a line, coverage is exact. */
const LINES_IN_A_ROW = 4;

/** A coordinate on a Bézier curve. A quadratic one has no `second` control. */
function along(t: number, from: number, first: number, second: number | undefined, to: number): number {
  const rest = 1 - t;
  if (second === undefined) return rest * rest * from + 2 * rest * t * first + t * t * to;
  return rest ** 3 * from + 3 * rest * t * (rest * first + t * second) + t ** 3 * to;
}

/** Follows the outlines in straight edges, closing each. */
function trace(commands: readonly PathCommand[], edge: (x: number, y: number, toX: number, toY: number) => void): void {
  let [startX, startY, x, y] = [0, 0, 0, 0];
  const lineTo = (toX: number, toY: number): void => {
    edge(x, y, toX, toY);
    x = toX;
    y = toY;
  };
  for (const command of commands) {
    if (command.type === "L") lineTo(command.x, command.y);
    else if (command.type === "M" || command.type === "Z") {
      lineTo(startX, startY);
      if (command.type === "M") [startX, startY, x, y] = [command.x, command.y, command.x, command.y];
    } else {
      const [fromX, fromY, cubic] = [x, y, command.type === "C" ? command : undefined];
      for (let t = 1 / SEGMENTS_IN_A_CURVE; t <= 1; t += 1 / SEGMENTS_IN_A_CURVE)
        lineTo(along(t, fromX, command.x1, cubic?.x2, command.x), along(t, fromY, command.y1, cubic?.y2, command.y));
    }
  }
  lineTo(startX, startY);
}

/** Tells how much of each pixel some outlines cover, by the non-zero winding rule. It skips those that they miss. */
export function rasterise(
  commands: readonly PathCommand[],
  { width, height }: Size,
  cover: (x: number, y: number, share: number) => void,
): void {
  const lines = new Map<number, { readonly x: number; readonly turn: number }[]>();
  const lineAt = (y: number) => Math.min(height * LINES_IN_A_ROW, Math.max(0, Math.ceil(y * LINES_IN_A_ROW - 0.5)));
  trace(commands, (x, y, toX, toY) => {
    for (let line = lineAt(Math.min(y, toY)), end = lineAt(Math.max(y, toY)); line < end; line++) {
      const crossing = { x: x + ((toX - x) * ((line + 0.5) / LINES_IN_A_ROW - y)) / (toY - y), turn: toY > y ? 1 : -1 };
      if (!lines.get(line)?.push(crossing)) lines.set(line, [crossing]);
    }
  });
  const shares = new Float32Array(width);
  for (const [y, inRow] of Map.groupBy(lines, ([line]) => Math.floor(line / LINES_IN_A_ROW))) {
    for (const [, crossings] of inRow) {
      let winding = 0;
      let from = 0;
      for (const { x: to, turn } of crossings.sort((a, b) => a.x - b.x)) {
        for (let x = Math.max(0, Math.floor(from)); winding !== 0 && x < Math.min(width, to); x++)
          shares[x] = (shares[x] as number) + (Math.min(x + 1, to) - Math.max(x, from)) / LINES_IN_A_ROW;
        winding += turn;
        from = to;
      }
    }
    for (let x = 0; x < width; x++) if (shares[x]) cover(x, y, shares[x] as number);
    shares.fill(0);
  }
}
