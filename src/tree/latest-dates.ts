import type { Dates, Entry } from "../catalog/entry.ts";
import { Time } from "../go/time/time.ts";

/** The latest of each date among some pages. A publish date counts only once it has come. */
export class LatestDates {
  date = Time.zero;
  publishDate = Time.zero;
  lastmod = Time.zero;
  readonly #now: number;

  constructor(now: number) {
    this.#now = now;
  }

  add({ date, publishDate, lastmod }: Omit<Dates, "expiryDate">): void {
    if (date.compare(this.date) > 0) this.date = date;
    if (publishDate.compare(this.publishDate) > 0 && publishDate.millis <= this.#now) this.publishDate = publishDate;
    if (lastmod.compare(this.lastmod) > 0) this.lastmod = lastmod;
  }

  /** `ids` are in the default order. Of those that `isInDateOrder` marks, the first to be published is the latest. */
  addAll(entries: readonly Entry[], isInDateOrder: Uint8Array, ids: readonly number[] = []): void {
    let hasLatest = false;
    for (let at = 0; at < ids.length; at++) {
      const id = ids[at] as number;
      if (hasLatest && isInDateOrder[id]) continue;
      const entry = entries[id] as Entry;
      if (entry.kind !== "home") this.add(entry);
      hasLatest ||= isInDateOrder[id] === 1 && entry.date.millis <= this.#now;
    }
  }
}

/** Most pages have no weight and one date, in whole seconds, so the default order has them newest first. */
export const sortsByDate = ({ kind, more, hasOneDate, date }: Entry): boolean =>
  kind === "page" && more.weight === undefined && hasOneDate && date.nanos === 0;
