import type { Asset } from "../../assets/index.ts";
import { PageContent } from "../../content/index.ts";
import type { PageText } from "../../objects/rendering.ts";
import { combineInputs, NO_INPUTS } from "../inputs.ts";
import type { Effects, Remembered } from "./effects.ts";
import type { Fragments } from "./fragments.ts";

const OUTLINE_BYTES = 4000;

/** A slice of a string keeps the whole string alive, and a joined one keeps its pieces. */
const copy = (text: string): string => structuredClone(text);

/** The parts of a page's text that are plain data, each with its placeholder. */
const PARTS = {
  content: { blank: "", read: (text: PageText) => text.content },
  plain: { blank: "", read: (text: PageText) => text.plain },
  len: { blank: 0, read: (text: PageText) => text.len },
  summary: {
    blank: { text: "", type: "auto", truncated: false },
    read: ({ summary: { text, type, truncated } }: PageText) => ({ text: copy(text), type, truncated }),
  },
  counts: {
    blank: { wordCount: 0, fuzzyWordCount: 0, readingTime: 0 },
    read: ({ wordCount, fuzzyWordCount, readingTime }: PageText) => ({ wordCount, fuzzyWordCount, readingTime }),
  },
};

export type Part = keyof typeof PARTS;
type PartValue<Name extends Part = Part> = (typeof PARTS)[Name]["blank"];

/** A part made in another pass. Null if it depends on the pass that wants it, which must then make it itself. */
export type Batched = Remembered<PartValue> | null;

/** A string takes two bytes a character if any of them needs two. */
export function bytesOf(value: PartValue): number {
  const text = typeof value === "string" ? value : typeof value === "object" && "text" in value ? value.text : "";
  return /[\u0100-\uffff]/.test(text) ? text.length * 2 : text.length;
}

export interface TextSource {
  /** Names the page, the edition and all else that the text depends on. */
  readonly key: string;
  readonly effects: Effects;
  readonly kept: Fragments;
  readonly now: number;
  /** Whether a shortcode may include another page's text. */
  readonly mayInclude: boolean;
  /** Gives empty text while the page's file is on its way. */
  open(): PageText;
  /** For text that a template passes in, which needs nothing of the page's own. */
  blank(): PageContent;
  /** Runs work in the page's markup scope. */
  within<T>(work: () => T): T;
  /** As `within`, for the page's own text, which other formats may share and so must not depend on the one being made. */
  asOwnText<T>(work: () => T): T;
  /** Whether, of the texts that are being made, this one began last. */
  isInnermost(): boolean;
  /** Set where there is room to keep whole texts. */
  readonly renderOnce?: (content: PageContent, outlined: Omit<Remembered<unknown>, "value">) => void;
  /** Set for a page that is one of very many in its pass. It gives undefined while the part is being made. */
  readonly batched?: (part: Part) => Batched | undefined;
}

/** A page's text for one pass. The small parts that lists show are kept for later renders, where that is safe. */
export class RenderedText implements PageText {
  readonly #source: TextSource;
  readonly #assets = new Set<Asset>();
  #content: PageText | undefined;
  #strings: PageContent | undefined;
  #inputs = NO_INPUTS;
  #isPure = true;
  #isComplete = true;
  #wasRendered = false;
  #wasReused = false;
  #wasOutlineReused = false;
  #depth = 0;

  constructor(source: TextSource) {
    this.#source = source;
  }

  /** Whether making it again would repeat no side effect. */
  get isDisposable(): boolean {
    return this.#isPure && this.#depth === 0;
  }

  /** Whether its shortcodes and hooks have run, or are known to have no effect. */
  get wasMade(): boolean {
    return this.#wasRendered || this.#wasReused;
  }

  get isBusy(): boolean {
    return this.#depth > 0;
  }

  #read<T>(read: (content: PageText) => T): T {
    const { effects, open, asOwnText } = this.#source;
    // What a shortcode sees of its own page's unfinished text is the same in every pass.
    if (this.#content && this.isBusy && this.#source.isInnermost()) {
      effects.noteRepeatableUse();
      return read(this.#content);
    }
    // Text that is asked for from inside itself is incomplete, and so is whatever asked.
    if (this.#depth++ > 0) effects.markImpure();
    try {
      const made = effects.watch(() => {
        const content = this.#content ?? open();
        this.#content = content;
        return asOwnText(() => read(content));
      });
      this.#isPure &&= made.isPure;
      this.#isComplete &&= made.isComplete;
      this.#inputs = combineInputs([this.#inputs, made.inputs]);
      for (const asset of made.assets) this.#assets.add(asset);
      return effects.replay({
        value: made.value,
        assets: [...this.#assets],
        inputs: this.#inputs,
        isPure: this.#isPure,
        isComplete: this.#isComplete,
      });
    } finally {
      this.#depth--;
    }
  }

  /** As `#read`, for what needs the whole text rendered. */
  #readRendered<T>(read: (content: PageText) => T): T {
    const { renderOnce } = this.#source;
    const content = renderOnce && this.isDisposable && (this.#content ?? this.#read((opened) => opened));
    if (content instanceof PageContent && !content.isRendered && this.#isComplete) {
      const outlined = { assets: [...this.#assets], inputs: this.#inputs };
      this.#read(() => renderOnce?.(content, outlined));
    }
    return this.#read(read);
  }

  #part<Name extends Part>(name: Name): PartValue<Name> {
    const { key, kept, now, effects, batched } = this.#source;
    const isKept = !this.isBusy && (kept.holdsTexts || (name !== "content" && name !== "plain"));
    const found =
      (isKept ? kept.get<PartValue>(key + name, now) : undefined) ?? (batched && !this.#content ? batched(name) : null);
    if (found === undefined) return PARTS[name].blank;
    if (found) {
      this.#wasReused = true;
      return effects.replay(found) as PartValue<Name>;
    }
    const value = this.#readRendered<PartValue>(PARTS[name].read);
    this.#wasRendered = true;
    if (isKept && this.isDisposable)
      kept.set(key + name, { value, assets: [...this.#assets], inputs: this.#inputs }, bytesOf(value), now);
    return value;
  }

  /** Link hooks ask for the headings of every page that is linked. */
  #outlinePart<Name extends "fragments" | "tableOfContents">(name: Name): PageText[Name] {
    const { key, kept, now, effects } = this.#source;
    const isKept = kept.holdsTexts && !this.isBusy;
    const found = isKept && !this.#content ? kept.get<PageText[Name]>(key + name, now) : undefined;
    this.#wasOutlineReused ||= found !== undefined;
    if (found) return effects.replay(found);
    const value = this.#read((content) => content[name]);
    if (isKept && this.isDisposable)
      kept.set(key + name, { value, assets: [...this.#assets], inputs: this.#inputs }, OUTLINE_BYTES, now);
    return value;
  }

  /** A part for another pass to use. */
  handOver(name: Part): Batched {
    const { value, assets, inputs, isPure } = this.#source.effects.watch(() => this.#part(name));
    return isPure ? { value: typeof value === "string" ? copy(value) : value, assets, inputs } : null;
  }

  /** Keeps the summary of text that has been rendered anyway, if that changes nothing. */
  keepSummary(): void {
    if (this.#wasRendered && this.isDisposable) this.#part("summary");
  }

  get content() {
    return this.#part("content");
  }

  get plain() {
    return this.#part("plain");
  }

  get len() {
    return this.#part("len");
  }

  get summary() {
    return this.#part("summary");
  }

  get truncated() {
    return this.summary.truncated;
  }

  get wordCount() {
    return this.#part("counts").wordCount;
  }

  get fuzzyWordCount() {
    return this.#part("counts").fuzzyWordCount;
  }

  get readingTime() {
    return this.#part("counts").readingTime;
  }

  get contentWithoutSummary() {
    return this.#readRendered((content) => content.contentWithoutSummary);
  }

  get plainWords() {
    return this.#readRendered((content) => content.plainWords);
  }

  get tableOfContents() {
    return this.#outlinePart("tableOfContents");
  }

  get fragments() {
    const content = this.#content;
    // A link hook checks its own page's anchors, which are complete by then.
    if (this.isBusy && content instanceof PageContent && content.isOutlined) return content.fragments;
    return this.#outlinePart("fragments");
  }

  hasShortcode(name: string): boolean {
    // Making the outline finds the shortcodes of included pages.
    if (this.#wasOutlineReused && !this.isBusy && this.#source.mayInclude) this.#read((content) => content.fragments);
    if (this.#strings?.hasShortcode(name) || this.#read((content) => content.hasShortcode(name))) return true;
    // Only rendering finds the shortcodes of included pages, and a kept part has skipped that.
    const skipped = this.#wasReused && !this.#wasRendered && this.#source.mayInclude;
    return skipped && this.#read((content) => content.content !== "" && content.hasShortcode(name));
  }

  renderShortcodes(): string {
    return this.#read((content) => content.renderShortcodes());
  }

  renderString(text: string, options: { display?: string; markup?: string }): string {
    const strings = this.#strings ?? this.#source.blank();
    this.#strings = strings;
    return this.#source.within(() => strings.renderString(text, options));
  }
}
