import { toText } from "../../go/values/cast.ts";
import { GoObject, html, Params, type Safe, type Value } from "../../go/values/value.ts";
import { SiteError } from "../../support/error.ts";
import type { PageText } from "../rendering.ts";

/** The arguments are the text, or options and then the text. */
export function renderString(text: PageText, [first, second]: Value[]): Safe {
  if (second !== undefined && !(first instanceof Map)) {
    throw new SiteError("RenderString takes its options first, as a map, and then the text");
  }
  const options = new Params(first instanceof Map && second !== undefined ? first : []);
  const option = (name: string) => toText(options.get(name) ?? "") || undefined;
  const source = toText(second === undefined ? first : second);
  return html(text.renderString(source, { display: option("display"), markup: option("markup") }));
}

/** What `.Markup` gives: a page's text, rendered apart for one scope. */
export class Markup extends GoObject {
  readonly #text: PageText;

  constructor(text: PageText) {
    super();
    this.#text = text;
  }

  get typeName(): string {
    return "page.Markup";
  }

  Render(): Markup {
    return this;
  }

  RenderString(first: Value, ...rest: Value[]): Safe {
    return renderString(this.#text, [first, ...rest]);
  }

  RenderShortcodes(): Safe {
    return html(this.#text.renderShortcodes());
  }

  Fragments(): GoObject {
    return this.#text.fragments;
  }

  Content(): Safe {
    return html(this.#text.content);
  }

  ContentWithoutSummary(): Safe {
    return html(this.#text.contentWithoutSummary);
  }

  Summary(): Summary {
    return new Summary(this.#text.summary);
  }

  Plain(): string {
    return this.#text.plain;
  }

  PlainWords(): readonly string[] {
    return this.#text.plainWords;
  }

  WordCount(): number {
    return this.#text.wordCount;
  }

  FuzzyWordCount(): number {
    return this.#text.fuzzyWordCount;
  }

  ReadingTime(): number {
    return this.#text.readingTime;
  }

  Len(): number {
    return this.#text.len;
  }
}

class Summary extends GoObject {
  readonly Text: Safe;
  readonly Type: string;
  readonly Truncated: boolean;

  constructor({ text, type, truncated }: PageText["summary"]) {
    super();
    this.Text = html(text);
    this.Type = type;
    this.Truncated = truncated;
  }

  get typeName(): string {
    return "page.Summary";
  }

  override markup(): string {
    return this.Text.text;
  }

  IsZero(): boolean {
    return this.Text.text === "";
  }

  String(): string {
    return this.Text.text;
  }
}
