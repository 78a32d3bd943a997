import { setImmediate as nextTurn } from "node:timers/promises";
import type { Asset } from "../../assets/index.ts";
import type { Renderer } from "../../render/renderer.ts";
import { assetOutput } from "../../routing/resolve.ts";

/** As many as Node's thread pool runs. */
const AT_ONCE = 4;

/** Draws images while pages are still being rendered. The walk that writes them then finds them in storage. */
export class EarlyImages {
  readonly #renderer: Renderer;
  readonly #seen = new Set<string>();
  readonly #waiting: Asset[] = [];
  readonly #running = new Set<Promise<unknown>>();

  constructor(renderer: Renderer) {
    this.#renderer = renderer;
  }

  /** Whether images wait for their turn, and so keep the other cores busy. */
  get isBehind(): boolean {
    return this.#waiting.length > 0;
  }

  /** Rendering never leaves the event loop a turn, which an image needs between its stages. So this waits for one. */
  async add(assets: readonly Asset[]): Promise<void> {
    for (const asset of assets) {
      if (asset.recipe.kind === "image" && !this.#seen.has(asset.path)) this.#waiting.push(asset);
      this.#seen.add(asset.path);
    }
    this.#start();
    if (this.#running.size > 0) await nextTurn();
  }

  /** Ends once those that have begun are drawn, and leaves the rest. */
  async stop(): Promise<void> {
    this.#waiting.length = 0;
    await Promise.all(this.#running);
  }

  #start(): void {
    for (const asset of this.#waiting.splice(0, AT_ONCE - this.#running.size)) {
      // The walk meets any failure again, and reports it.
      const drawing = assetOutput(this.#renderer, asset)
        .catch(() => {})
        .then(() => {
          this.#running.delete(drawing);
          this.#start();
        });
      this.#running.add(drawing);
    }
  }
}
