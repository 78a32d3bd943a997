import type { Storage } from "../storage/types.ts";
import { isPassing, markPassing, pending, SiteError } from "../support/error.ts";
import type { Lru } from "../support/lru.ts";
import type { Need, Needs } from "./needs.ts";

/** Each pass loads something new, so only a template that keeps asking for more comes near this. */
const MOST_PASSES = 200;

type Outcome = { readonly value: unknown } | { readonly error: SiteError };

/** Runs synchronous work over asynchronous storage, by running it again until it misses nothing. */
export class Passes implements Needs {
  /** How often the work had to wait for storage. */
  rounds = 0;
  #misses = 0;
  #hasMetPassingFault = false;
  readonly #storage: Storage;
  readonly #shared: Lru<Outcome>;
  /** Holds on to all that this work has seen, so that it ends even if the shared cache cannot hold it. */
  readonly #held = new Map<string, Outcome>();
  readonly #missing = new Map<string, Need<unknown>>();

  constructor(storage: Storage, shared: NeedCache) {
    this.#storage = storage;
    this.#shared = shared;
  }

  want<T>(need: Need<T>): T | undefined {
    const outcome = this.#find(need);
    if (outcome && "error" in outcome) throw outcome.error;
    return outcome?.value as T | undefined;
  }

  require<T>(need: Need<T>): T {
    const outcome = this.#find(need);
    if (!outcome) throw pending;
    if ("error" in outcome) throw outcome.error;
    return outcome.value as T;
  }

  attempt<T>(make: () => T): { value: T; isComplete: boolean } {
    const before = this.#misses;
    const value = make();
    return { value, isComplete: this.#misses === before };
  }

  complete<T>(make: () => T): T {
    const { value, isComplete } = this.attempt(make);
    if (!isComplete) throw pending;
    return value;
  }

  /** The result of the first pass that misses nothing. The errors of earlier passes are dropped. */
  async run<T>(pass: () => T): Promise<T> {
    for (let count = 0; count < MOST_PASSES; count++) {
      try {
        const result = pass();
        if (this.#missing.size === 0) return result;
      } catch (error) {
        // A template may have caught the fault with `try`, and raised an error of its own for it.
        if (this.#hasMetPassingFault && error instanceof SiteError) markPassing(error);
        if (this.#missing.size === 0) throw error;
      }
      await this.#loadMissing();
    }
    throw new SiteError(`still asking for more files after ${MOST_PASSES} passes; look for a loop that never ends`);
  }

  #find(need: Need<unknown>): Outcome | undefined {
    let outcome = this.#held.get(need.key);
    if (outcome) return outcome;
    outcome = this.#shared.get(need.key);
    if (outcome) {
      this.#held.set(need.key, outcome);
      return outcome;
    }
    const value = need.loadNow?.(this.#storage);
    if (value !== undefined) return this.#keep(need, value);
    this.#misses++;
    this.#missing.set(need.key, need);
    return undefined;
  }

  #keep(need: Need<unknown>, value: unknown): Outcome {
    const outcome = { value };
    this.#held.set(need.key, outcome);
    if (need.weigh) this.#shared.set(need.key, outcome, need.weigh(value) + need.key.length + 128);
    return outcome;
  }

  async #loadMissing(): Promise<void> {
    const needs = [...this.#missing.values()];
    this.#missing.clear();
    // Loading a library's code is no wait for storage, so a round counts only if some need reaches for it.
    let isRound = false;
    const storage = new Proxy(this.#storage, {
      get(target, part: keyof Storage) {
        isRound = true;
        return target[part];
      },
    });
    await Promise.all(needs.map((need) => this.#load(need, storage)));
    if (isRound) this.rounds++;
  }

  /** A fault of the site goes to the template that asked, which may `try` it. Any other ends the work. */
  async #load(need: Need<unknown>, storage: Storage): Promise<void> {
    try {
      this.#keep(need, await need.load(storage));
    } catch (error) {
      if (!(error instanceof SiteError)) throw error;
      this.#hasMetPassingFault ||= isPassing(error);
      this.#held.set(need.key, { error });
    }
  }
}

/** Loaded values that outlive one piece of work. */
export type NeedCache = Lru<Outcome>;
