import { Scratch } from "../../go/values/scratch.ts";
import type { Value } from "../../go/values/value.ts";
import type { Effects, StoreOwner } from "./effects.ts";

/** A `.Store`. A value that is not there yet may come from the page's shortcodes and hooks, or its HTML layout. */
export class PageStore extends Scratch {
  readonly #owner: StoreOwner;
  readonly #effects: Effects;
  readonly #beforeReading: () => unknown;
  #renderText: (() => unknown) | undefined;
  readonly #inherited: (key: Value) => Value;

  constructor(
    owner: StoreOwner,
    effects: Effects,
    beforeReading: () => unknown,
    renderText: (() => unknown) | undefined,
    inherited: (key: Value) => Value,
  ) {
    super();
    this.#owner = owner;
    this.#effects = effects;
    this.#beforeReading = beforeReading;
    this.#renderText = renderText;
    this.#inherited = inherited;
  }

  override held(key: Value): Value {
    const value = super.held(key);
    this.#effects.noteStoreUse({ kind: "read", owner: this.#owner, key, value });
    return value;
  }

  override Get(key: Value): Value {
    this.#beforeReading();
    const renderText = super.Get(key) === null ? this.#renderText : undefined;
    if (renderText) {
      this.#renderText = undefined;
      renderText();
    }
    return super.Get(key) ?? this.#inherited(key);
  }

  override Set(key: Value, value: Value): string {
    this.#effects.noteStoreUse({ kind: "write", owner: this.#owner, key, value });
    return super.Set(key, value);
  }

  override Delete(key: Value): string {
    this.#effects.markImpure();
    return super.Delete(key);
  }

  override Values(): Map<string, Value> {
    this.#beforeReading();
    this.#effects.markImpure();
    return super.Values();
  }
}
