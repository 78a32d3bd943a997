import type { GoldmarkConfig } from "../../../config/types.ts";
import type { Block, LinkTarget } from "../tokens.ts";
import type { Line } from "./lines.ts";

/** The lines of the document or of one container, while they are lexed. A rule moves `at` past what it takes. */
export interface Run {
  readonly lines: readonly Line[];
  at: number;
  readonly blocks: Block[];
  readonly source: string;
  readonly config: GoldmarkConfig;
  readonly links: Map<string, LinkTarget>;
  /** Of the whole document so far. */
  readonly tally: { cells: number };
  /** Lexes the contents of a container, one line for each from `at`, and moves `at` past those that belong to it. */
  nest(lines: readonly Line[]): Block[];
}

/** Adds the blocks that start at `line`, the current one. False if it is not this rule's. */
export type BlockRule = (run: Run, line: Line) => boolean;

export function isAfterBlank(run: Run): boolean {
  return run.lines[run.at - 1]?.body === "";
}
