import type { GoldmarkConfig } from "../../config/types.ts";
import type { Needs } from "../../passes/needs.ts";
import { lexBlocks } from "./block/lexer.ts";
import { findEmoji } from "./emoji.ts";
import { type Entities, entitiesFor, trimEnd } from "./escape.ts";
import { type InlineContext, lexPhrase, type Place } from "./inline/lexer.ts";
import type { InlineSyntax } from "./inline/syntax.ts";
import { Typographer } from "./inline/typographer.ts";
import type { Block, Footnote, HeadingBlock, Inline, Paragraph, Term } from "./tokens.ts";

export interface Tree {
  readonly blocks: readonly Block[];
  /** Those that something refers to, by number. */
  readonly footnotes: readonly Footnote[];
  readonly entities: Entities;
}

/** The blocks that can have an id, in document order. */
export type Fragment = HeadingBlock | Term;

function gatherFootnotes(blocks: readonly Block[], found: Map<string, Footnote>): Map<string, Footnote> {
  for (const block of blocks) {
    if (block.type === "footnote" && !found.has(block.label)) found.set(block.label, block);
    if ("children" in block) gatherFootnotes(block.children, found);
  }
  return found;
}

/** Gives a line of attributes to the block above it. Those that the block has already stay. */
function adopt(block: Block | undefined, line: Block, { parser }: GoldmarkConfig): void {
  if (!block || block.type === "fence" || line.afterBlank) return;
  block.attributes ??= new Map();
  const getsOwnId = block.type === "heading" && parser.autoHeadingID && block.content.text !== "";
  for (const [name, value] of line.attributes ?? []) {
    if (!block.attributes.has(name) && !(name === "id" && getsOwnId)) block.attributes.set(name, value);
  }
}

const isBlockPassthrough = (token: Inline | undefined): boolean => token?.type === "passthrough" && token.isBlock;

const isBlank = (token: Inline): boolean => token.type === "break" || (token.type === "text" && !trimEnd(token.text));

/** A block passthrough stands between paragraphs, even if it was written inside one. */
function splitAtPassthroughs(paragraph: Paragraph): Block[] {
  const { tokens } = paragraph.content;
  const blocks: Block[] = [];
  let start = 0;
  for (let at = 0; at <= tokens.length; at++) {
    const token = tokens[at];
    if (token && !isBlockPassthrough(token)) continue;
    const text = tokens.slice(start, at);
    if (paragraph.bare ? text.length > 0 : !text.every(isBlank)) {
      blocks.push({ ...paragraph, content: { ...paragraph.content, tokens: text } });
    }
    if (token) blocks.push({ type: "alone", offset: paragraph.offset, token });
    start = at + 1;
  }
  return blocks;
}

/** Lexes the inline content of blocks, and reshapes the blocks that depend on it. */
class TreeBuilder {
  readonly fragments: Fragment[] = [];
  readonly footnotes: Footnote[] = [];
  readonly #config: GoldmarkConfig;
  readonly #context: InlineContext;
  readonly #definitions: ReadonlyMap<string, Footnote>;
  #footnotesLexed = false;

  constructor(definitions: ReadonlyMap<string, Footnote>, context: Pick<InlineContext, "syntax" | "links" | "emoji">) {
    this.#config = context.syntax.config;
    this.#definitions = definitions;
    this.#context = {
      ...context,
      typographer: new Typographer(),
      pieces: 0,
      referToFootnote: (label) => this.#refer(label),
    };
  }

  finish(blocks: readonly Block[], inItem = false): Block[] {
    const finished: Block[] = [];
    for (const [index, block] of blocks.entries()) {
      if (block.type === "paragraph") {
        lexPhrase(block.content, this.#context, inItem && index === 0 ? "item" : "other");
        if (block.content.tokens.some(isBlockPassthrough)) {
          for (const part of splitAtPassthroughs(block)) finished.push(part);
        } else finished.push(block);
      } else if (block.type === "attributes") {
        adopt(finished.at(-1), block, this.#config);
      } else if (block.type === "footnote") this.#finishFootnotes();
      else if (block.type !== "linkDefinition") finished.push(this.#finishBlock(block));
    }
    return finished.map((block) => (block.type === "paragraph" ? this.#unwrap(block) : block));
  }

  #finishBlock(block: Block): Block {
    if ("children" in block) block.children = this.finish(block.children, block.type === "item");
    if (block.type === "table") for (const cell of block.rows.flat()) this.#lex(cell, "cell");
    if (block.type === "heading" || block.type === "term") {
      this.#lex(block, "other");
      this.fragments.push(block);
    }
    return block;
  }

  #lex({ content }: Pick<Paragraph, "content">, place: Place): void {
    lexPhrase(content, this.#context, place);
  }

  /** Goldmark reads every footnote where the first one stands, which decides the numbers of those they refer to. */
  #finishFootnotes(): void {
    if (this.#footnotesLexed) return;
    this.#footnotesLexed = true;
    for (const footnote of this.#definitions.values()) footnote.children = this.finish(footnote.children);
  }

  #refer(label: string): Inline | undefined {
    const footnote = this.#definitions.get(label);
    if (!footnote) return undefined;
    footnote.number ||= this.footnotes.push(footnote);
    return { type: "footnoteReference", number: footnote.number, repeat: footnote.references++ };
  }

  /** Include markers, and an image on its own if the site says so, get no paragraph around them. */
  #unwrap(paragraph: Paragraph): Block {
    const { offset, attributes, bare, content } = paragraph;
    const [token] = content.tokens;
    if (!token || bare || content.tokens.length > 1) return paragraph;
    const isBlockImage = token.type === "image" && !this.#config.parser.wrapStandAloneImageWithinParagraph;
    return isBlockImage || token.type === "included" ? { type: "alone", offset, attributes, token } : paragraph;
  }
}

export function buildTree(source: string, syntax: InlineSyntax, needs: Needs): Tree & { fragments: Fragment[] } {
  const { blocks, links } = lexBlocks(source, syntax.config);
  const emoji = (name: string) => findEmoji(name, needs);
  const builder = new TreeBuilder(gatherFootnotes(blocks, new Map()), { syntax, links, emoji });
  const finished = builder.finish(blocks);
  const { footnotes, fragments } = builder;
  return { blocks: finished, footnotes, fragments, entities: entitiesFor(source, needs) };
}
