import type { PathCommand } from "opentype.js";
import type { Size } from "./plan.ts";

type Point = readonly [x: number, y: number];

const SEGMENTS_IN_A_CURVE = 8;
/** Each row of pixels is sampled along this many lines. Across a line, coverage is exact. */
const LINES_IN_A_ROW = 4;

/** De Casteljau's construction. */
function pointOn(controls: readonly Point[], t: number): Point {
  const between = ([x, y]: Point, [toX, toY]: Point): Point => [x + (toX - x) * t, y + (toY - y) * t];
  const fewer = controls.slice(1).map((to, at) => between(controls[at] as Point, to));
  return fewer.length === 1 ? (fewer[0] as Point) : pointOn(fewer, t);
}

function* edgesOf(commands: readonly PathCommand[]): Iterable<readonly [Point, Point]> {
  let start: Point = [0, 0];
  let at = start;
  for (const command of [...commands, { type: "Z" } as const]) {
    if (command.type === "M" || command.type === "Z") {
      yield [at, start];
      if (command.type === "M") start = [command.x, command.y];
      at = start;
      continue;
    }
    const controls: Point[] = [at];
    if (command.type !== "L") controls.push([command.x1, command.y1]);
    if (command.type === "C") controls.push([command.x2, command.y2]);
    controls.push([command.x, command.y]);
    const segments = command.type === "L" ? 1 : SEGMENTS_IN_A_CURVE;
    for (let segment = 1; segment <= segments; segment++) {
      const to = pointOn(controls, segment / segments);
      yield [at, to];
      at = to;
    }
  }
}

/** How much of each pixel some outlines cover, from 0 to 1, by the non-zero winding rule. */
export function rasterise(commands: readonly PathCommand[], { width, height }: Size): Float32Array {
  const lines = Array.from({ length: height * LINES_IN_A_ROW }, (): [x: number, turn: number][] => []);
  for (const [[x, y], [toX, toY]] of edgesOf(commands)) {
    const lineAt = (level: number) => Math.min(lines.length, Math.max(0, Math.ceil(level * LINES_IN_A_ROW - 0.5)));
    for (let line = lineAt(Math.min(y, toY)); line < lineAt(Math.max(y, toY)); line++) {
      lines[line]?.push([x + ((toX - x) * ((line + 0.5) / LINES_IN_A_ROW - y)) / (toY - y), Math.sign(toY - y)]);
    }
  }
  const coverage = new Float32Array(width * height);
  for (const [line, crossings] of lines.entries()) {
    const row = width * Math.floor(line / LINES_IN_A_ROW);
    let [winding, from] = [0, 0];
    for (const [to, turn] of crossings.sort((a, b) => a[0] - b[0])) {
      for (let x = Math.max(0, Math.floor(from)); winding !== 0 && x < Math.min(width, to); x++) {
        coverage[row + x] = (coverage[row + x] ?? 0) + (Math.min(x + 1, to) - Math.max(x, from)) / LINES_IN_A_ROW;
      }
      winding += turn;
      from = to;
    }
  }
  return coverage;
}
