import { marked } from "marked";
import type { MarkupConfig } from "../config/types.ts";
import type { Needs } from "../store/types.ts";
import type { Hooks } from "./hooks.ts";
import { stripIncludeMarkers } from "./included.ts";
import type { Heading } from "./table-of-contents.ts";

export { anchorize } from "./anchors.ts";
export type * from "./hooks.ts";
export { stripIncludeMarkers, wrapIncluded } from "./included.ts";
export { type Heading, tableOfContents } from "./table-of-contents.ts";

/** Rendering does not change it. If `needs` missed while it was parsed, it must not be kept. */
export interface MarkdownDocument {
  readonly source: string;
  readonly headings: readonly Heading[];
  /** The ids of headings and definition terms, sorted. */
  readonly identifiers: readonly string[];
}

export interface RenderOptions {
  readonly needs: Needs;
  readonly hooks?: Hooks;
  /** Tells this document's footnote ids from those of others, where `enableAutoIDPrefix` is set. */
  readonly documentId?: string;
  /** Called for each piece of raw HTML that is left out because `unsafe` is off. */
  readonly onOmittedHtml?: () => void;
}

export class Markdown {
  readonly config: MarkupConfig;
  readonly emoji: boolean;

  constructor(config: MarkupConfig, { emoji = false } = {}) {
    this.config = config;
    this.emoji = emoji;
  }

  parse(source: string, _needs: Needs): MarkdownDocument {
    return { source, headings: [], identifiers: [] };
  }

  render(document: MarkdownDocument, _options: RenderOptions): string {
    return marked.parse(stripIncludeMarkers(document.source), { async: false });
  }
}
