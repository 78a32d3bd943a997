import { cjkWeight, countWords, hasCjk, splitWords } from "../go/text/words.ts";
import { type ContentFormat, DEFAULT_FORMAT, type Document, formatNamed } from "../markup/format.ts";
import { stripIncludeMarkers, wrapIncluded } from "../markup/markdown/index.ts";
import { Converter } from "./converter.ts";
import { Fragments } from "./fragments.ts";
import type { ContentHost, ContentSource } from "./host.ts";
import { fillTableOfContents, hasPlaceholders, PlaceholderText, TOC_PLACEHOLDER } from "./placeholder-text.ts";
import { type Locate, Locator, type SourceText } from "./position.ts";
import { type Part, parseShortcodes, shortcodeNames } from "./shortcode-parser.ts";
import { ShortcodeRunner } from "./shortcode-runner.ts";
import { stripHtml } from "./strip-html.ts";
import {
  DIVIDER,
  type Divider,
  type Division,
  divideAutomatically,
  divideManually,
  takeDivider,
  unwrapParagraph,
} from "./summary.ts";

const CALLS_SHORTCODE = /\{\{[<%](?!\/\*)/;

export interface Summary {
  /** HTML. */
  readonly text: string;
  readonly type: "auto" | "manual" | "frontmatter";
  readonly truncated: boolean;
}

export interface RenderStringOptions {
  /** "inline", the default, takes the paragraph from around a lone one. */
  readonly display?: string;
  /** The page's own format by default, but Markdown on an HTML page. */
  readonly markup?: string;
}

/** The page's text once its `%` shortcodes have run. */
interface Outline {
  readonly prepared: PlaceholderText;
  readonly document: Document;
}

/** Rendered text, and what follows from it alone. It holds nothing of a pass, so another may adopt it. */
export interface RenderedBody {
  readonly html: string;
  /** Set if its author made one. */
  readonly division: Division | undefined;
  readonly headings: Document["headings"];
  readonly identifiers: Document["identifiers"];
  /** Undefined if it waits for the output of a shortcode. */
  readonly tableOfContents: string | undefined;
  /** Those of the pages that it includes, and of the strings that its shortcodes rendered. */
  readonly shortcodeNames: readonly string[];
  automaticDivision?: Division;
  plain?: string;
  wordCount?: number;
}

/**
 * One page's text, rendered on demand and remembered for one pass. As in Hugo, the page's own shortcodes and hooks
 * may read its headings, but to them its content and all that comes from it are empty.
 */
export class PageContent {
  readonly #source: ContentSource;
  readonly #host: ContentHost;
  readonly #locator: Locator;
  readonly #converter: Converter;
  /** The format of the strings that templates and shortcodes have rendered, and of `summary`. */
  readonly #stringFormat: ContentFormat;
  readonly #runner: ShortcodeRunner;
  #parts: (Part | Divider)[] | undefined;
  #names: Set<string> | undefined;
  #outline: Outline | undefined;
  #fragments: Fragments | undefined;
  #body: RenderedBody | undefined;
  #summary: (Summary & { readonly rest: string }) | undefined;
  #plainWords: string[] | undefined;
  #isOutlining = false;
  #isRendering = false;
  #strings = 0;

  constructor(source: ContentSource, host: ContentHost) {
    this.#source = source;
    this.#host = host;
    this.#locator = new Locator(source);
    this.#converter = new Converter(host, source);
    this.#stringFormat = source.format.paragraph ? source.format : DEFAULT_FORMAT;
    this.#runner = new ShortcodeRunner(host, source.format.hasRenderHooks, (text) => this.#convert(text));
  }

  get content(): string {
    return this.#isBusy ? "" : this.#rendered().html;
  }

  get summary(): Summary {
    return this.#summarized();
  }

  get truncated(): boolean {
    return this.summary.truncated;
  }

  get contentWithoutSummary(): string {
    return this.#summarized().rest;
  }

  get plain(): string {
    if (this.#isBusy) return "";
    const body = this.#rendered();
    body.plain ??= stripHtml(body.html);
    return body.plain;
  }

  get plainWords(): readonly string[] {
    if (this.#isBusy) return [];
    this.#plainWords ??= splitWords(this.plain);
    return this.#plainWords;
  }

  get wordCount(): number {
    if (this.#isBusy) return 0;
    const body = this.#rendered();
    body.wordCount ??= this.#isCjk
      ? this.plainWords.reduce((sum, word) => sum + cjkWeight(word), 0)
      : countWords(this.plain);
    return body.wordCount;
  }

  get fuzzyWordCount(): number {
    return Math.ceil(this.wordCount / 100) * 100;
  }

  /** In minutes. */
  get readingTime(): number {
    return Math.ceil(this.wordCount / (this.#isCjk ? 500 : 212));
  }

  /** In bytes. */
  get len(): number {
    return Buffer.byteLength(this.content);
  }

  get tableOfContents(): string {
    if (this.#runner.isRunning || this.#isOutlining) return TOC_PLACEHOLDER;
    return this.#tableOfContents();
  }

  get fragments(): Fragments {
    if (this.#isOutlining) return new Fragments([], []);
    const { headings, identifiers } = this.#body ?? this.#outlined().document;
    this.#fragments ??= new Fragments(headings, identifiers);
    return this.#fragments;
  }

  /** Also knows the shortcodes of the strings and included pages that have been rendered so far. */
  hasShortcode(name: string): boolean {
    if (this.#shortcodeNames().has(name)) return true;
    return Boolean(this.#outline?.prepared.includedNames.has(name) || this.#body?.shortcodeNames.includes(name));
  }

  get isRendered(): boolean {
    return this.#body !== undefined;
  }

  /** Whether its headings are known, as they are to its hooks. */
  get isOutlined(): boolean {
    return this.#outline !== undefined;
  }

  render(): RenderedBody {
    return this.#rendered();
  }

  /** Takes what another pass made of the same text, in place of running its shortcodes and hooks. */
  adopt(body: RenderedBody): void {
    this.#body = body;
  }

  /** The page's text with its shortcodes run and its Markdown left as it is. */
  renderShortcodes(): string {
    const { pass, page } = this.#host;
    const { prepared } = pass;
    const pieces = pass.nested(this.#source.file, () =>
      this.#parsed().map((part) => {
        if (part.kind !== "call") return part.kind === "text" ? part.text : "";
        const run = () => this.#withTableOfContents(this.#runner.run(part, this.#locator));
        return prepared && !this.#runner.runsFirst(part) ? prepared.defer(run) : run();
      }),
    );
    for (const name of this.#shortcodeNames()) prepared?.includedNames.add(name);
    return pass.feedsMarkdown ? wrapIncluded(pieces.join(""), page.Path()) : stripIncludeMarkers(pieces.join(""));
  }

  renderString(text: string, { display = "inline", markup }: RenderStringOptions = {}): string {
    const format = markup ? formatNamed(markup) : this.#stringFormat;
    const source = this.#stringSource(text);
    const prepared = new PlaceholderText(new Locator(source), ++this.#strings);
    const html = this.#host.pass.nested(this.#source.file, () => {
      // Hugo undoes the escaping of a shortcode only in a string that seems to call one.
      this.#compose(prepared, CALLS_SHORTCODE.test(text) ? this.#parse(source) : [{ kind: "text", text, offset: 0 }]);
      return prepared.fill(this.#convert(prepared.text, format, prepared.locate));
    });
    for (const name of shortcodeNames(source)) this.#shortcodeNames().add(name);
    const filled = this.#runner.isRunning ? html : this.#withTableOfContents(html);
    return display === "inline" ? unwrapParagraph(filled, format.paragraph) : filled;
  }

  get #isBusy(): boolean {
    return this.#isRendering || this.#isOutlining;
  }

  get #isCjk(): boolean {
    return this.#source.isCjk ?? (this.#host.config.hasCJKLanguage && hasCjk(this.#source.text));
  }

  #shortcodeNames(): Set<string> {
    this.#names ??= shortcodeNames(this.#source);
    return this.#names;
  }

  #parse(source: SourceText): Part[] {
    return parseShortcodes(source, (name) => this.#host.shortcode(name)?.usesInner);
  }

  #parsed(): (Part | Divider)[] {
    this.#parts ??= takeDivider(this.#parse(this.#source), this.#source.format.divider);
    return this.#parts;
  }

  #compose(prepared: PlaceholderText, parts: readonly (Part | Divider)[]): void {
    for (const part of parts) {
      if (part.kind === "call") {
        const run = () => this.#runner.run(part, prepared.locator);
        prepared.append(this.#runner.runsFirst(part) ? run() : prepared.defer(run), part.tag.offset, false);
      } else {
        prepared.append(part.kind === "text" ? part.text : `\n\n${DIVIDER}\n\n`, part.offset, part.kind === "text");
      }
    }
  }

  #outlined(): Outline {
    if (this.#outline) return this.#outline;
    this.#isOutlining = true;
    try {
      const prepared = new PlaceholderText(this.#locator, 0);
      const compose = () => this.#compose(prepared, this.#parsed());
      this.#host.inStage("outline", () => this.#host.pass.within(prepared, false, compose));
      const document = this.#converter.parse(this.#source.format, prepared.text, prepared.locate);
      this.#outline = { prepared, document };
      return this.#outline;
    } finally {
      this.#isOutlining = false;
    }
  }

  #rendered(): RenderedBody {
    if (this.#body) return this.#body;
    const { prepared, document } = this.#outlined();
    this.#isRendering = true;
    try {
      const render = () => this.#withTableOfContents(prepared.fill(this.#converter.render(document, prepared.locate)));
      const html = this.#host.inStage("body", () => this.#host.pass.within(undefined, false, render));
      const isDivided = this.#parsed().some((part) => part.kind === "divider");
      const division = isDivided ? divideManually(html, this.#source.format.paragraph) : undefined;
      const table = document.tableOfContents();
      this.#body = {
        html: division?.content ?? html,
        division,
        headings: document.headings,
        identifiers: document.identifiers,
        tableOfContents: hasPlaceholders(table) ? undefined : table,
        shortcodeNames: [...prepared.includedNames, ...(this.#names ?? [])],
      };
      return this.#body;
    } finally {
      this.#isRendering = false;
    }
  }

  #summarized(): Summary & { readonly rest: string } {
    if (this.#isBusy) return { text: "", type: "auto", truncated: false, rest: "" };
    this.#summary ??= this.#summarize();
    return this.#summary;
  }

  #summarize(): Summary & { readonly rest: string } {
    const body = this.#rendered();
    const { html, division: manual } = body;
    const { summary: written = "", format } = this.#source;
    const { summaryLength } = this.#host.config;
    if (!manual && !written)
      body.automaticDivision ??= divideAutomatically(html, summaryLength, this.#isCjk, format.paragraph);
    const division = manual ?? body.automaticDivision;
    const truncated = division !== undefined && division.summary !== html.trim();
    if (division?.summary)
      return { text: division.summary, type: manual ? "manual" : "auto", truncated, rest: division.rest };
    return {
      text: written && unwrapParagraph(this.#convert(written), this.#stringFormat.paragraph),
      type: "frontmatter",
      truncated,
      rest: html,
    };
  }

  #tableOfContents(): string {
    if (this.#body?.tableOfContents !== undefined) return this.#body.tableOfContents;
    const { prepared, document } = this.#outlined();
    return prepared.fill(document.tableOfContents());
  }

  /** While the outline is being made there is no table yet, and the placeholder stays for the page to fill. */
  #withTableOfContents(html: string): string {
    return this.#isOutlining ? html : fillTableOfContents(html, () => this.#tableOfContents());
  }

  #stringSource(text: string): SourceText {
    return { text, file: `${this.#source.file} (rendered from string)`, firstLine: 1 };
  }

  #convert(text: string, format = this.#stringFormat, locate = this.#locateInString(text)): string {
    return this.#converter.render(this.#converter.parse(format, text, locate), locate);
  }

  #locateInString(text: string): Locate {
    const locator = new Locator(this.#stringSource(text));
    return (offset) => locator.at(offset);
  }
}
