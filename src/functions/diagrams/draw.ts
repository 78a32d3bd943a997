import { ACROSS, type Axis, type Cell, DOWN, FALLING, type Grid, RISING } from "./grid.ts";

export const CELL_WIDTH = 8;
export const CELL_HEIGHT = 16;

const ESCAPES: Readonly<Record<string, string>> = { "<": "&lt;", ">": "&gt;", "&": "&amp;" };

/** Places are in cells, and may be fractions. */
const point = (x: number, y: number): string => `${x * CELL_WIDTH},${y * CELL_HEIGHT}`;
const path = (data: string): string => `<path d='${data}' fill='none' stroke='currentColor'></path>`;
const line = (x1: number, y1: number, x2: number, y2: number): string => path(`M ${point(x1, y1)} L ${point(x2, y2)}`);

/** A line runs from centre to centre. It starts afresh at each junction, and leaves a rounded corner to its arc. */
function lines(grid: Grid, starts: readonly Cell[], axis: Axis): string[] {
  const neighbour = (cell: Cell, step: 1 | -1): Cell | undefined => {
    const [x, y] = [cell.x + axis.dx * step, cell.y + axis.dy * step];
    const other = { x, y, mark: grid.at(x, y) };
    return grid.joins(cell, axis, step) && !grid.bend(cell) && !grid.bend(other) ? other : undefined;
  };
  return starts.flatMap((start) => {
    if (start.mark === axis.stroke && neighbour(start, -1)) return [];
    let end = neighbour(start, 1);
    if (!end) return [];
    for (let next: Cell | undefined = end; next; next = next.mark === axis.stroke ? neighbour(next, 1) : undefined) {
      end = next;
    }
    return [line(start.x, start.y, end.x, end.y)];
  });
}

/** Underscores lie along the foot of their row. */
function underline(grid: Grid, { x, y, mark }: Cell): string[] {
  if (mark !== "_" || grid.at(x - 1, y) === "_") return [];
  let end = x;
  while (grid.at(end + 1, y) === "_") end++;
  const reach = (beyond: number) => Number(grid.at(beyond, y) === "|" || grid.at(beyond, y + 1) === "|");
  return [line(x - reach(x - 1), y + 0.5, end + reach(end + 1), y + 0.5)];
}

/** In degrees, clockwise from pointing right. */
function heading(grid: Grid, cell: Cell): number {
  if (cell.mark === ">") return 0;
  if (cell.mark === "<") return 180;
  const isUp = cell.mark === "^";
  const tail = isUp ? 1 : -1;
  const upright = isUp ? 270 : 90;
  if (grid.joins(cell, DOWN, tail)) return upright;
  return grid.joins(cell, FALLING, tail) ? upright - 30 : upright + 30;
}

function arrowhead(grid: Grid, cell: Cell): string[] {
  const { x, y, mark } = cell;
  if (!"<>^v".includes(mark)) return [];
  const angle = heading(grid, cell);
  const ahead = mark === "^" ? -1 : 1;
  // Rows are tall, so an upright arrow is stretched to touch the line that it points at.
  const isStretched = angle % 180 === 90 && "-+".includes(grid.at(x, y + ahead));
  const [left, top] = [x * CELL_WIDTH, y * CELL_HEIGHT];
  const tip = left + (isStretched ? 16 : angle % 90 === 0 ? 8 : 12);
  const fixed = (...numbers: number[]) => numbers.map((number) => Math.fround(number).toFixed(6));
  const corners = [fixed(tip, top), fixed(tip - 12, top - 5.6), fixed(tip - 12, top + 5.6)].join(" ");
  const turn = `rotate(${fixed(angle, left, top).join(", ")})`;
  const head = `<polygon points='${corners}' fill='currentColor' transform='${turn}'></polygon>`;
  return isStretched ? [line(x, Math.min(y, y + ahead / 2), x, Math.max(y, y + ahead / 2)), head] : [head];
}

function arc(grid: Grid, cell: Cell): string[] {
  const bend = grid.bend(cell);
  if (!bend) return [];
  const { dx, dy } = bend;
  const ends = [point(cell.x + dx, cell.y), point(cell.x - dx, cell.y + dy)];
  const [upper, lower] = dy > 0 ? ends : ends.reverse();
  return [path(`M ${upper} A 16,16 0 0,${Number(dx < 0)} ${lower}`)];
}

function dot({ x, y, mark }: Cell): string[] {
  if (!"*o".includes(mark)) return [];
  const paint = `stroke='currentColor' fill='${mark === "*" ? "currentColor" : "#fff"}'`;
  return [`<circle cx='${x * CELL_WIDTH}' cy='${y * CELL_HEIGHT}' r='6' ${paint}></circle>`];
}

/** In `-)-`, an upright line hops over a level one. */
function bridge({ x, y, mark }: Cell): string[] {
  if (!"()".includes(mark)) return [];
  const hop = path(`M ${point(x, y - 0.5)} A 9,9 0 0,${Number(mark === ")")} ${point(x, y + 0.5)}`);
  return [line(x, y - 1, x, y - 0.5), line(x, y + 0.5, x, y + 1), hop];
}

function label({ x, y, mark }: Cell): string {
  const place = `text-anchor='middle' x='${x * CELL_WIDTH}' y='${y * CELL_HEIGHT + 4}'`;
  return `<text ${place} fill='currentColor' style='font-size:1em'>${ESCAPES[mark] ?? mark}</text>`;
}

/** The diagram as an SVG group. */
export function draw(grid: Grid): string {
  const { marks } = grid;
  const byRow = marks.toSorted((a, b) => a.y - b.y);
  const shapes = [
    lines(grid, byRow, ACROSS),
    byRow.flatMap((cell) => underline(grid, cell)),
    lines(grid, marks, DOWN),
    lines(
      grid,
      marks.toSorted((a, b) => a.x + a.y - (b.x + b.y)),
      RISING,
    ),
    lines(
      grid,
      marks.toSorted((a, b) => a.x - a.y - (b.x - b.y)),
      FALLING,
    ),
    marks.flatMap((cell) => arrowhead(grid, cell)),
    byRow.flatMap((cell) => arc(grid, cell)),
    marks.flatMap(dot),
    marks.flatMap(bridge),
    grid.labels.map(label),
  ];
  return ["<g transform='translate(8,16)'>", ...shapes.flat(), "</g>\n"].join("\n");
}
