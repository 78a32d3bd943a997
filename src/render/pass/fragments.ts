import { Lru } from "../../support/lru.ts";
import type { Remembered } from "./effects.ts";

const ENTRY_BYTES = 320;
const FILE_NAME_BYTES = 16;

/** Rendered values that later renders may reuse: summaries, cached partials, the entries of feeds. */
export class Fragments {
  readonly #kept: Lru<Remembered<unknown>>;

  constructor(bytes: number) {
    this.#kept = new Lru(bytes);
  }

  /** The key must name the edition. What a value made of the clock may have changed since, so `now` is needed too. */
  get<T>(key: string, now: number): Remembered<T> | undefined {
    const found = this.#kept.get(key);
    return found && now < found.inputs.expiresAt ? (found as Remembered<T>) : undefined;
  }

  set<T>(key: string, { value, assets, inputs }: Remembered<T>, bytes: number): void {
    this.#kept.set(key, { value, assets, inputs }, bytes + ENTRY_BYTES + FILE_NAME_BYTES * inputs.files.length);
  }
}
