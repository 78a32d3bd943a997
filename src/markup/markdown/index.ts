import type { MarkupConfig } from "../../config/types.ts";
import type { Needs } from "../../passes/needs.ts";
import type { Heading } from "../table-of-contents.ts";
import { buildTree, type Tree } from "./document.ts";
import { type RenderOptions, writeTree } from "./html/blocks.ts";
import { type InlineSyntax, inlineSyntax } from "./inline/syntax.ts";
import { outline } from "./outline.ts";

export { type Highlighted, highlight, highlightCodeBlock } from "../highlight/index.ts";
export { canHighlight } from "../highlight/languages.ts";
export type { HighlightOptions } from "../highlight/options.ts";
export { type StyleSheetOptions, styleSheet } from "../highlight/style-sheet.ts";
export { anchorize } from "./anchors.ts";
export { emojify } from "./emoji.ts";
export type * from "./hooks.ts";
export type { RenderOptions } from "./html/blocks.ts";
export { stripIncludeMarkers, wrapIncluded } from "./included.ts";
export { type MathOptions, toMath } from "./math.ts";

/** Rendering does not change it. If `needs` missed while it was parsed, it must not be kept. */
export interface MarkdownDocument {
  readonly source: string;
  readonly headings: readonly Heading[];
  /** The ids of headings and definition terms, sorted. */
  readonly identifiers: readonly string[];
  readonly tree: Tree;
}

/** Markdown as Goldmark reads it under one site's settings. It holds nothing of any document. */
export class Markdown {
  readonly config: MarkupConfig;
  readonly #syntax: InlineSyntax;

  constructor(config: MarkupConfig, { emoji = false } = {}) {
    this.config = config;
    this.#syntax = inlineSyntax(config.goldmark, emoji);
  }

  parse(source: string, needs: Needs): MarkdownDocument {
    const tree = buildTree(source.replaceAll("\0", "\ufffd"), this.#syntax, needs);
    return { source, tree, ...outline(tree.fragments, this.config.goldmark, tree.entities) };
  }

  render(document: MarkdownDocument, options: RenderOptions): string {
    return writeTree(document.tree, this.config, options);
  }
}
