import { Lru } from "../../support/lru.ts";
import type { MemoryBudget } from "../../support/memory-budget.ts";
import type { Remembered } from "./effects.ts";

const ENTRY_BYTES = 260;
const ASSET_BYTES = 200;
const FILE_NAME_BYTES = 16;
const ROOM_FOR_TEXTS = 64 << 20;

interface Fragment extends Remembered<unknown> {
  readonly madeAt: number;
}

/** Rendered values that later renders may reuse: summaries, cached partials, the entries of feeds. */
export class Fragments {
  /** Whether pages' whole texts are worth keeping. In an isolate they would push out all else. */
  readonly holdsTexts: boolean;
  readonly #kept: Lru<Fragment>;

  constructor(bytes: number, memory: MemoryBudget) {
    this.holdsTexts = bytes >= ROOM_FOR_TEXTS;
    this.#kept = new Lru(bytes);
    memory.addCache("fragments", this.#kept);
  }

  /**
   * The key must name the edition. A value that shows a running clock or a remote file suits only renders for the same
   * instant, as those of one build or of one step of the job are.
   */
  get<T>(key: string, now: number): Remembered<T> | undefined {
    const found = this.#kept.get(key);
    if (!found) return undefined;
    const { isVolatile, showsRemote, expiresAt } = found.inputs;
    return (isVolatile || showsRemote ? now === found.madeAt : now < expiresAt) ? (found as Remembered<T>) : undefined;
  }

  set<T>(key: string, { value, assets, inputs }: Remembered<T>, bytes: number, now: number): void {
    const extra = ENTRY_BYTES + key.length + FILE_NAME_BYTES * inputs.files.length + ASSET_BYTES * assets.length;
    this.#kept.set(key, { value, assets, inputs, madeAt: now }, bytes + extra);
  }
}
