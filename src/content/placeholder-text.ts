import type { Position } from "../support/error.ts";
import { type Locator, lastAtOrBefore } from "./position.ts";

// Placeholders are plain words, which Markdown leaves alone. They are spelled as Hugo's are, since themes look for them.
const PREFIX = "HAHAHUGOSHORTCODE";
const PLACEHOLDER = /(<p>)?(HAHAHUGOSHORTCODE\d+[a-zA-Z]+\d+HBHB)(<\/p>)?/g;

/** What a shortcode gets for its own page's table of contents, which may depend on that shortcode. */
export const TOC_PLACEHOLDER = `${PREFIX}0TOC0HBHB`;

export const hasPlaceholders = (html: string): boolean => html.includes(PREFIX);

/** Text on its way to Markdown, with placeholders for the shortcodes whose output must not pass through it. */
export class PlaceholderText {
  text = "";
  /** The shortcodes of the pages that were included. */
  readonly includedNames = new Set<string>();
  readonly locator: Locator;
  readonly #series: number;
  readonly #deferred = new Map<string, () => string>();
  readonly #starts: number[] = [];
  readonly #origins: { offset: number; isVerbatim: boolean }[] = [];

  /** Texts that may come to hold each other's placeholders need different series. */
  constructor(locator: Locator, series: number) {
    this.locator = locator;
    this.#series = series;
  }

  /** `offset` is the place in the source that the text is a copy of, or else that it stands for. */
  append(text: string, offset: number, isVerbatim: boolean): void {
    this.#starts.push(this.text.length);
    this.#origins.push({ offset, isVerbatim });
    this.text += text;
  }

  /** The place in the source for an offset in this text. */
  readonly locate = (offset: number): Position => {
    const index = lastAtOrBefore(this.#starts, offset);
    const origin = this.#origins[index] ?? { offset: 0, isVerbatim: true };
    return this.locator.at(origin.offset + (origin.isVerbatim ? offset - (this.#starts[index] ?? 0) : 0));
  };

  /** Gives a placeholder. `render` runs at most once, and only if the placeholder is still there to be filled. */
  defer(render: () => string): string {
    const placeholder = `${PREFIX}${this.#series}s${this.#deferred.size}HBHB`;
    let output: string | undefined;
    let isRendering = false;
    this.#deferred.set(placeholder, () => {
      // Output that quotes the page's headings may hold placeholders too, even its own.
      if (isRendering) return "";
      isRendering = true;
      try {
        output ??= this.fill(render());
        return output;
      } finally {
        isRendering = false;
      }
    });
    return placeholder;
  }

  fill(html: string): string {
    if (this.#deferred.size === 0 || !hasPlaceholders(html)) return html;
    return replacePlaceholders(html, (placeholder) => this.#deferred.get(placeholder)?.());
  }
}

export function fillTableOfContents(html: string, tableOfContents: () => string): string {
  if (!html.includes(TOC_PLACEHOLDER)) return html;
  return replacePlaceholders(html, (placeholder) => (placeholder === TOC_PLACEHOLDER ? tableOfContents() : undefined));
}

/** A placeholder that has a paragraph to itself replaces the paragraph. */
function replacePlaceholders(html: string, lookUp: (placeholder: string) => string | undefined): string {
  return html.replace(PLACEHOLDER, (whole, open = "", placeholder: string, close = "") => {
    const output = lookUp(placeholder);
    if (output === undefined) return whole;
    return open && close ? output : open + output + close;
  });
}
