import type { GoldmarkConfig } from "../../../config/types.ts";
import { maskSpaces } from "../tokenizer.ts";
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
  /** What marked reads: the lines from this one to the next lazy line, which only a paragraph can take. */
  textFrom(line: number): string;
  /** Lexes the contents of a container, one line for each from `at`, and moves `at` past those that belong to it. */
  nest(lines: readonly Line[]): Block[];
}

/** Adds the blocks that start at `line`, the current one. False if it is not this rule's. */
export type BlockRule = (run: Run, line: Line) => boolean;

export function isAfterBlank(run: Run): boolean {
  return run.lines[run.at - 1]?.body === "";
}

/** Joins each stretch of lines once. Tabs that indent become spaces, as marked cannot know their column. */
export function textReader(lines: readonly Line[]): Run["textFrom"] {
  let text = "";
  const starts: number[] = [];
  return (from) => {
    if (starts[from] === undefined) {
      text = "";
      for (let at = from, line = lines[at]; line && !line.lazy; line = lines[++at]) {
        starts[at] = text.length;
        text += `${line.body && " ".repeat(line.indent)}${line.body}\n`;
      }
      text = maskSpaces(text);
    }
    return text.slice(starts[from]);
  };
}
