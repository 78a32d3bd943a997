import type { Asset } from "../../assets/index.ts";
import type { ClockWatcher } from "../../go/time/running-time.ts";
import type { Needs } from "../../passes/needs.ts";
import { combineInputs, type Inputs, listFiles, NO_INPUTS } from "../inputs.ts";

/** A result that later renders may reuse, so long as they publish what it published and count what it read. */
export interface Remembered<T> {
  readonly value: T;
  readonly assets: readonly Asset[];
  readonly inputs: Inputs;
}

export interface Watched<T> extends Remembered<T> {
  /** It depends on the edition and its inputs alone: not on a store, the page being rendered or a placeholder. */
  readonly isPure: boolean;
}

const VOLATILE: Inputs = { ...NO_INPUTS, isVolatile: true };
const REMOTE: Inputs = { ...NO_INPUTS, showsRemote: true };

/** What a pass has read and published besides making text. Every cache of rendered values goes through `watch`. */
export class Effects implements ClockWatcher {
  /** An asset is listed each time that it is linked. */
  readonly assets: Asset[] = [];
  readonly #needs: Needs;
  readonly #reads: Inputs[] = [];
  #impurities = 0;

  constructor(needs: Needs) {
    this.#needs = needs;
  }

  /** All that the pass has read so far. */
  get inputs(): Inputs {
    return combineInputs(this.#reads);
  }

  /** The pass used state of its own, such as a store or a counter, so what it is making suits no other pass. */
  markImpure(): void {
    this.#impurities++;
  }

  markVolatile(): void {
    this.#reads.push(VOLATILE);
    this.markImpure();
  }

  readRemote(): void {
    this.#reads.push(REMOTE);
    this.markImpure();
  }

  expiresAt(millis: number): void {
    this.#reads.push({ ...NO_INPUTS, expiresAt: millis });
  }

  readFiles(paths: readonly string[]): void {
    if (paths.length > 0) this.#reads.push({ ...NO_INPUTS, files: listFiles(paths) });
  }

  watch<T>(work: () => T): Watched<T> {
    const [published, read, impurities] = [this.assets.length, this.#reads.length, this.#impurities];
    const { value, isComplete } = this.#needs.attempt(work);
    const inputs = combineInputs(this.#reads.splice(read));
    this.#reads.push(inputs);
    return {
      value,
      assets: this.assets.slice(published),
      inputs,
      isPure: isComplete && impurities === this.#impurities,
    };
  }

  /** Makes a reused result count as it did when it was made. */
  replay<T>(result: Remembered<T> & { readonly isPure?: boolean }): T {
    for (const asset of result.assets) this.assets.push(asset);
    this.#reads.push(result.inputs);
    if (result.isPure === false) this.markImpure();
    return result.value;
  }
}
