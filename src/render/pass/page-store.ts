import { Scratch } from "../../go/values/scratch.ts";
import type { Value } from "../../go/values/value.ts";

/** A `.Store`. A value that is not there yet may come from the page's shortcodes and hooks, or its HTML layout. */
export class PageStore extends Scratch {
  #renderText: (() => unknown) | undefined;
  readonly #inherited: () => Scratch | undefined;

  constructor(renderText: (() => unknown) | undefined, inherited: () => Scratch | undefined) {
    super();
    this.#renderText = renderText;
    this.#inherited = inherited;
  }

  override Get(key: Value): Value {
    const renderText = super.Get(key) === null ? this.#renderText : undefined;
    if (renderText) {
      this.#renderText = undefined;
      renderText();
    }
    return super.Get(key) ?? this.#inherited()?.Get(key) ?? null;
  }
}
