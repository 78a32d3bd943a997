import { toText } from "../../../go/values/cast.ts";
import { Scratch } from "../../../go/values/scratch.ts";
import type { Value } from "../../../go/values/value.ts";

/**
 * A store as an asset's template sees it. What it writes stays with it, since Hugo runs such a template for one page
 * only and no layout can rely on its writes. So `$.Scratch.Add "index" …` does not tie an index to its page.
 */
export class TemplateStore extends Scratch {
  readonly #written = new Set<string>();
  readonly #outer: () => Scratch;
  readonly #outerHolds: (key: string) => boolean;

  constructor(outer: () => Scratch, outerHolds: (key: string) => boolean) {
    super();
    this.#outer = outer;
    this.#outerHolds = outerHolds;
  }

  override held(key: Value): Value {
    return this.#written.has(toText(key)) || this.#outerHolds(toText(key)) ? this.Get(key) : null;
  }

  override Get(key: Value): Value {
    return this.#written.has(toText(key)) ? super.held(key) : this.#outer().Get(key);
  }

  override Set(key: Value, value: Value): string {
    this.#written.add(toText(key));
    return super.Set(key, value);
  }

  override Delete(key: Value): string {
    this.#written.add(toText(key));
    return super.Delete(key);
  }

  override Values(): Map<string, Value> {
    const unwritten = [...this.#outer().Values()].filter(([key]) => !this.#written.has(key));
    return new Map([...unwritten, ...super.Values()]);
  }
}
