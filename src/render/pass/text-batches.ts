import type { Page } from "../../objects/page/page.ts";
import type { Need } from "../../passes/needs.ts";
import { SiteError } from "../../support/error.ts";
import { type Batched, bytesOf, type Part } from "./page-text.ts";

/** A pass renders this many pages' text itself. */
export const TEXTS_IN_A_PASS = 200;
const BATCH = 400;
/** An isolate holds the texts and the output at once. */
const MOST_BYTES = 42_000_000;

export interface TextRequest {
  readonly page: Page;
  readonly part: Part;
  /** The text is made in a pass of its own. */
  readonly isApart: boolean;
}

/** `held` is how many bytes the earlier batches came to. */
type Make = (requests: readonly TextRequest[], held: number) => Promise<Batched[]>;

interface Waiting extends TextRequest {
  resolve(made: Batched): void;
  reject(error: unknown): void;
}

/**
 * Makes the texts for an output that shows very many pages, such as a feed without a limit or a search index.
 * They are made a batch at a time, between its passes, so that only the results are held, each is made once, and
 * other requests have their turn in between.
 */
export class TextBatches {
  readonly #make: Make;
  #waiting: Waiting[] = [];
  #bytes = 0;

  constructor(make: Make) {
    this.#make = make;
  }

  need(request: TextRequest): Need<Batched> {
    const load = () =>
      new Promise<Batched>((resolve, reject) => {
        if (this.#waiting.push({ ...request, resolve, reject }) === 1) queueMicrotask(() => this.#drain());
      });
    return { key: `${request.part} of ${request.page.id} ${request.isApart}`, load };
  }

  async #drain(): Promise<void> {
    // Pages are numbered in the order of their files, which then lie side by side in a pack.
    const waiting = this.#waiting.sort((a, b) => a.page.id - b.page.id);
    this.#waiting = [];
    try {
      for (let at = 0; at < waiting.length; at += BATCH) {
        const batch = waiting.slice(at, at + BATCH);
        for (const [position, made] of (await this.#make(batch, this.#bytes)).entries()) {
          this.#count(made);
          batch[position]?.resolve(made);
        }
      }
    } catch (error) {
      for (const { reject } of waiting) reject(error);
    }
  }

  #count(made: Batched): void {
    this.#bytes += made ? bytesOf(made.value) : 0;
    if (this.#bytes <= MOST_BYTES) return;
    throw new SiteError(
      "this output shows the text of too many pages to be held in memory; " +
        "for a feed, set services.rss.limit, and otherwise paginate or use first",
    );
  }
}
