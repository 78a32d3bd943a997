import { Lexer, type Token, type Tokens } from "marked";
import type { GoldmarkConfig } from "../../../config/types.ts";
import { checkDepth, MarkupError } from "../../error.ts";
import type { Block, LinkTarget } from "../tokens.ts";
import { blockquote, description, footnote, list } from "./containers.ts";
import { blockAttributes, fence, heading, indentedCode, rawHtml, rule } from "./leaves.ts";
import { type Line, splitLines } from "./lines.ts";
import { paragraph } from "./paragraph.ts";
import { type BlockRule, isAfterBlank, type Run } from "./run.ts";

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

const textOf = (lines: readonly Line[]): string => lines.reduce((text, line) => `${text}${line.text}\n`, "");

function skipBlankLines(run: Run): void {
  while (run.lines[run.at]?.body === "") run.at++;
}

function lexBlock(run: Run, line: Line): void {
  const count = run.blocks.length;
  const afterBlank = isAfterBlank(run);
  const candidates = line.indent > 3 ? [indentedCode] : RULES_BY_FIRST_CHARACTER[line.body.charAt(0)];
  if (!candidates?.some((candidate) => candidate(run, line))) paragraph(run, line);
  const added = run.blocks[count];
  if (added && afterBlank) added.afterBlank = true;
}

/** marked's block lexer with one extension, which applies Goldmark's rules and keeps track of source lines. */
class BlockLexer {
  readonly links = new Map<string, LinkTarget>();
  readonly #source: string;
  readonly #config: GoldmarkConfig;
  /** Innermost last. */
  readonly #open: Run[] = [];
  readonly #tally = { cells: 0 };
  #charactersLeft = 0;
  readonly #marked = new Lexer({
    extensions: { renderers: {}, childTokens: {}, block: [(rest) => this.#next(rest)] },
  });

  constructor(source: string, config: GoldmarkConfig) {
    this.#source = source;
    this.#config = config;
  }

  document(): Block[] {
    const lines = splitLines(this.#source);
    this.#charactersLeft = this.#source.length * MAX_READINGS + SPARE_CHARACTERS;
    return this.#lex(lines).blocks;
  }

  #lex(lines: readonly Line[]): Run {
    const offset = lines[0]?.end ?? 0;
    checkDepth(this.#open.length, offset);
    for (const line of lines) this.#charactersLeft -= line.text.length + 1;
    if (this.#charactersLeft < 0) {
      throw new MarkupError(
        "too much is nested in quotes or lists; flatten them, and end each with a blank line",
        offset,
      );
    }
    const nest = (inner: readonly Line[]): Block[] => {
      const nested = this.#lex(inner);
      run.at += nested.at;
      return nested.blocks;
    };
    const run: Run = {
      lines,
      at: 0,
      blocks: [],
      source: this.#source,
      config: this.#config,
      links: this.links,
      tally: this.#tally,
      nest,
    };
    skipBlankLines(run);
    if (lines[run.at]?.lazy) return run;
    this.#open.push(run);
    this.#marked.blockTokens(textOf(lines.slice(run.at)), run.blocks as unknown as Token[]);
    this.#open.pop();
    return run;
  }

  /** Gives marked the next token, which takes the blank lines below it too. */
  #next(rest: string): Tokens.Generic | undefined {
    const run = this.#open.at(-1);
    const line = run?.lines[run.at];
    if (!run || !line) return undefined;
    const start = run.at;
    lexBlock(run, line);
    skipBlankLines(run);
    let length = 0;
    for (let at = start; at < run.at; at++) length += (run.lines[at]?.text.length ?? 0) + 1;
    // A lazy line that no paragraph took ends the container above it.
    const raw = run.lines[run.at]?.lazy ? rest : rest.slice(0, length);
    const token = run.blocks.pop();
    return token && Object.assign(token, { raw });
  }
}

export function lexBlocks(source: string, config: GoldmarkConfig): { blocks: Block[]; links: Map<string, LinkTarget> } {
  const lexer = new BlockLexer(source, config);
  return { blocks: lexer.document(), links: lexer.links };
}
