import type { Asset } from "../../assets/index.ts";
import type { Needs } from "../../passes/needs.ts";

/** A result that later renders may reuse, so long as they publish what making it published. */
export interface Remembered<T> {
  readonly value: T;
  readonly assets: readonly Asset[];
}

export interface Watched<T> extends Remembered<T> {
  /** It depends on the edition alone: not on the clock, a store, the page being rendered or a placeholder. */
  readonly isPure: boolean;
}

/** What a pass has done besides making text. */
export class Effects {
  /** With repeats. */
  readonly assets: Asset[] = [];
  /** It read the clock or a remote file. */
  isVolatile = false;
  readonly #needs: Needs;
  #impurities = 0;

  constructor(needs: Needs) {
    this.#needs = needs;
  }

  markImpure(): void {
    this.#impurities++;
  }

  markVolatile(): void {
    this.isVolatile = true;
    this.markImpure();
  }

  watch<T>(work: () => T): Watched<T> {
    const published = this.assets.length;
    const before = this.#impurities;
    const { value, isComplete } = this.#needs.attempt(work);
    return { value, assets: this.assets.slice(published), isPure: isComplete && before === this.#impurities };
  }

  /** Makes a reused result count as it did when it was made. */
  replay<T>(result: Remembered<T> & { readonly isPure?: boolean }): T {
    for (const asset of result.assets) this.assets.push(asset);
    if (result.isPure === false) this.markImpure();
    return result.value;
  }
}
