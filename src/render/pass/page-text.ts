import type { Asset } from "../../assets/index.ts";
import type { PageContent } from "../../content/index.ts";
import type { PageText } from "../../site/rendering.ts";
import type { Lru } from "../../store/lru.ts";
import type { Effects, Remembered } from "./effects.ts";

export interface TextSource {
  /** Names the page, the edition and all else that the text depends on. */
  readonly key: string;
  readonly effects: Effects;
  readonly kept: Lru<Remembered<unknown>>;
  /** Gives empty text while the page's file is on its way. */
  open(): PageContent;
  /** For text that a template passes in, which needs nothing of the page's own. */
  blank(): PageContent;
  /** Runs work in the page's markup scope. */
  within<T>(work: () => T): T;
}

/** A page's text for one pass. The small parts that lists show are kept for later renders, where that is safe. */
export class RenderedText implements PageText {
  readonly #source: TextSource;
  readonly #assets = new Set<Asset>();
  #content: PageContent | undefined;
  #strings: PageContent | undefined;
  #isPure = true;
  #wasRendered = false;
  #depth = 0;

  constructor(source: TextSource) {
    this.#source = source;
  }

  /** Whether making it again would repeat no side effect. */
  get isDisposable(): boolean {
    return this.#isPure && this.#depth === 0;
  }

  get isBusy(): boolean {
    return this.#depth > 0;
  }

  #read<T>(read: (content: PageContent) => T): T {
    const { effects, open, within } = this.#source;
    // Text that is asked for from inside itself is incomplete, and so is whatever asked.
    if (this.#depth++ > 0) effects.markImpure();
    try {
      const made = effects.watch(() => {
        const content = this.#content ?? open();
        this.#content = content;
        return within(() => read(content));
      });
      this.#isPure &&= made.isPure;
      for (const asset of made.assets) this.#assets.add(asset);
      return effects.replay({ value: made.value, assets: [...this.#assets], isPure: this.#isPure });
    } finally {
      this.#depth--;
    }
  }

  #kept<T>(part: string, read: (content: PageContent) => T, weigh?: (value: T) => number): T {
    const { key, kept, effects } = this.#source;
    const found = kept.get(key + part) as Remembered<T> | undefined;
    if (found) return effects.replay(found);
    const value = this.#read(read);
    if (this.isDisposable) kept.set(key + part, { value, assets: [...this.#assets] }, (weigh?.(value) ?? 0) + 256);
    return value;
  }

  get summary() {
    // A slice of a string keeps the whole string alive, so the text is copied.
    const copy = ({ summary: { text, type, truncated } }: PageContent) => ({
      text: structuredClone(text),
      type,
      truncated,
    });
    return this.#kept("summary", copy, ({ text }) => text.length * 2);
  }

  get truncated() {
    return this.summary.truncated;
  }

  get #counts() {
    return this.#kept("counts", ({ wordCount, fuzzyWordCount, readingTime }) => ({
      wordCount,
      fuzzyWordCount,
      readingTime,
    }));
  }

  get wordCount() {
    return this.#counts.wordCount;
  }

  get fuzzyWordCount() {
    return this.#counts.fuzzyWordCount;
  }

  get readingTime() {
    return this.#counts.readingTime;
  }

  get len() {
    return this.#kept("len", (content) => content.len);
  }

  /** Keeps the summary of text that has been rendered anyway, if that changes nothing. */
  keepSummary(): void {
    if (this.#wasRendered && this.isDisposable) void this.summary;
  }

  get content() {
    this.#wasRendered = true;
    return this.#read((content) => content.content);
  }

  get contentWithoutSummary() {
    return this.#read((content) => content.contentWithoutSummary);
  }

  get plain() {
    return this.#read((content) => content.plain);
  }

  get plainWords() {
    return this.#read((content) => content.plainWords);
  }

  get tableOfContents() {
    return this.#read((content) => content.tableOfContents);
  }

  get fragments() {
    return this.#read((content) => content.fragments);
  }

  hasShortcode(name: string): boolean {
    return this.#strings?.hasShortcode(name) || this.#read((content) => content.hasShortcode(name));
  }

  renderShortcodes(): string {
    return this.#read((content) => content.renderShortcodes());
  }

  get #blank(): PageContent {
    this.#strings ??= this.#source.blank();
    return this.#strings;
  }

  renderString(text: string, options: { display?: string; markup?: string }): string {
    return this.#source.within(() => this.#blank.renderString(text, options));
  }
}
