import type { GoldmarkConfig } from "../../../config/types.ts";
import { checkDepth, MarkupError } from "../../error.ts";
import type { Block, LinkTarget } from "../tokens.ts";
import { blockquote, description, footnote, list } from "./containers.ts";
import { blockAttributes, fence, heading, indentedCode, rawHtml, rule } from "./leaves.ts";
import { type Line, splitLines } from "./lines.ts";
import { paragraph } from "./paragraph.ts";
import { type BlockRule, isAfterBlank, type Run, textReader } from "./run.ts";

const RULES_BY_FIRST_CHARACTER: Record<string, readonly BlockRule[]> = {
  "#": [heading],
  ">": [blockquote],
  "`": [fence],
  "~": [fence],
  "<": [rawHtml],
  "[": [footnote],
  ":": [description],
  "{": [blockAttributes],
  _: [rule],
  "-": [rule, list],
  "*": [rule, list],
  ...Object.fromEntries([..."+0123456789"].map((char) => [char, [list]])),
};

/**
 * Text is read once for each container around it, and again if a container gives lazy lines back. A document may be
 * read this many times over, and a further fixed number of characters, which keeps the time linear.
 */
const MAX_READINGS = 16;
const SPARE_CHARACTERS = 1_000_000;

function lexBlock(run: Run, line: Line): void {
  const count = run.blocks.length;
  const afterBlank = isAfterBlank(run);
  const candidates = line.indent > 3 ? [indentedCode] : RULES_BY_FIRST_CHARACTER[line.body.charAt(0)];
  if (!candidates?.some((candidate) => candidate(run, line))) paragraph(run, line);
  const added = run.blocks[count];
  if (added && afterBlank) added.afterBlank = true;
}

/** Offers each block to the rules. marked's own loop keeps no source positions, which hooks and errors need. */
export function lexBlocks(source: string, config: GoldmarkConfig): { blocks: Block[]; links: Map<string, LinkTarget> } {
  const shared = { source, config, links: new Map<string, LinkTarget>(), tally: { cells: 0 } };
  let charactersLeft = source.length * MAX_READINGS + SPARE_CHARACTERS;

  function lex(lines: readonly Line[], depth: number): Run {
    const offset = lines[0]?.end ?? 0;
    checkDepth(depth, offset);
    for (const line of lines) charactersLeft -= line.text.length + 1;
    if (charactersLeft < 0) {
      throw new MarkupError(
        "too much is nested in quotes or lists; flatten them, and end each with a blank line",
        offset,
      );
    }
    const nest = (inner: readonly Line[]): Block[] => {
      const nested = lex(inner, depth + 1);
      run.at += nested.at;
      return nested.blocks;
    };
    const run: Run = { ...shared, lines, at: 0, blocks: [], textFrom: textReader(lines), nest };
    // A lazy line that no paragraph took ends the container above it.
    for (let line = lines[0]; line && !line.lazy; line = lines[run.at]) {
      if (line.body === "") run.at++;
      else lexBlock(run, line);
    }
    return run;
  }

  return { blocks: lex(splitLines(source), 0).blocks, links: shared.links };
}
