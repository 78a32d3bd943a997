import type { Asset } from "../../assets/index.ts";
import type { ClockWatcher } from "../../go/time/running-time.ts";
import type { Value } from "../../go/values/value.ts";
import type { Page } from "../../objects/page/page.ts";
import type { Site } from "../../objects/site/site.ts";
import type { Needs } from "../../passes/needs.ts";
import { combineInputs, type Inputs, listFiles, NO_INPUTS } from "../inputs.ts";

export type StoreOwner = Page | Site | "hugo";

/** A result that later renders may reuse, so long as they publish what it published and count what it read. */
export interface Remembered<T> {
  readonly value: T;
  readonly assets: readonly Asset[];
  readonly inputs: Inputs;
}

export interface Watched<T> extends Remembered<T> {
  /** It depends on the edition and its inputs alone: not on a store, the page being rendered or a placeholder. */
  readonly isPure: boolean;
  /** It used no placeholder. */
  readonly isComplete: boolean;
}

/** A read or a write of one key in a store of the pass. */
export interface StoreUse {
  readonly kind: "read" | "write";
  readonly owner: StoreOwner;
  readonly key: Value;
  readonly value: Value;
}

const VOLATILE: Inputs = { ...NO_INPUTS, isVolatile: true };
const REMOTE: Inputs = { ...NO_INPUTS, showsRemote: true };

/** What a pass has read and published besides making text. Every cache of rendered values goes through `watch`. */
export class Effects implements ClockWatcher {
  /** An asset is listed each time that it is linked. */
  readonly assets: Asset[] = [];
  /** How often the pass has used state of its own. */
  stateUses = 0;
  readonly #needs: Needs;
  readonly #reads: Inputs[] = [];
  /** How often it has used again a value that it made from a placeholder. */
  #gaps = 0;
  #watches = 0;
  /** Its uses of its own state, but for the repeatable ones. */
  #unrepeatable = 0;
  readonly #storeUses: StoreUse[] = [];

  constructor(needs: Needs) {
    this.#needs = needs;
  }

  /** All that the pass has read so far. */
  get inputs(): Inputs {
    return combineInputs(this.#reads);
  }

  /** Whether what is being made now is part of a value that may be kept. */
  get isWatching(): boolean {
    return this.#watches > 0;
  }

  /** The pass used state of its own, such as a store or a counter, so what it is making suits no other pass. */
  markImpure(): void {
    this.stateUses++;
    this.#unrepeatable++;
  }

  /** As `markImpure`, for a use that `watchStores` allows, such as opening a store. */
  noteRepeatableUse(): void {
    this.stateUses++;
  }

  noteStoreUse(use: StoreUse): void {
    if (this.#watches > 0) this.#storeUses.push(use);
  }

  /** As `watch`. The uses of stores are given only if the work used the pass's state in no other way. */
  watchStores<T>(work: () => T): Watched<T> & { readonly storeUses: readonly StoreUse[] | undefined } {
    const [unrepeatable, start] = [this.#unrepeatable, this.#storeUses.length];
    const made = this.watch(work);
    const isRepeatable = made.isComplete && unrepeatable === this.#unrepeatable;
    return { ...made, storeUses: isRepeatable ? this.#storeUses.slice(start) : undefined };
  }

  markVolatile(): void {
    this.#reads.push(VOLATILE);
  }

  readRemote(): void {
    this.#reads.push(REMOTE);
  }

  expiresAt(millis: number): void {
    this.#reads.push({ ...NO_INPUTS, expiresAt: millis });
  }

  readFiles(paths: readonly string[]): void {
    if (paths.length > 0) this.#reads.push({ ...NO_INPUTS, files: listFiles(paths) });
  }

  watch<T>(work: () => T): Watched<T> {
    const published = this.assets.length;
    const read = this.#reads.length;
    const gaps = this.#gaps;
    const { stateUses } = this;
    this.#watches++;
    try {
      const attempt = this.#needs.attempt(work);
      const isComplete = attempt.isComplete && gaps === this.#gaps;
      const inputs = this.#reads.length === read ? NO_INPUTS : combineInputs(this.#reads.splice(read));
      if (inputs !== NO_INPUTS) this.#reads.push(inputs);
      const assets = this.assets.length - published < 2 ? this.assets.slice(published) : this.#distinctFrom(published);
      return { value: attempt.value, assets, inputs, isComplete, isPure: isComplete && stateUses === this.stateUses };
    } finally {
      this.#watches--;
    }
  }

  /** Drops the repeats among the latest assets, since each level of reuse would list them again. */
  #distinctFrom(start: number): Asset[] {
    const distinct = [...new Map(this.assets.splice(start).map((asset) => [asset.path, asset])).values()];
    for (const asset of distinct) this.assets.push(asset);
    return distinct;
  }

  /** Runs work in another pass that reports here. The state that it uses is that pass's, and so harms nothing. */
  apart<T>(work: () => T): T {
    const [stateUses, unrepeatable, used] = [this.stateUses, this.#unrepeatable, this.#storeUses.length];
    const value = work();
    [this.stateUses, this.#unrepeatable, this.#storeUses.length] = [stateUses, unrepeatable, used];
    return value;
  }

  /** Makes a reused result count as it did when it was made. */
  replay<T>(result: Remembered<T> & Partial<Watched<T>>): T {
    for (const asset of result.assets) this.assets.push(asset);
    if (result.inputs !== NO_INPUTS) this.#reads.push(result.inputs);
    if (result.isComplete === false) this.#gaps++;
    else if (result.isPure === false) this.markImpure();
    return result.value;
  }
}
