import { Time } from "../../values/time.ts";
import type { Dates, Entry } from "../catalog/entry.ts";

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

  addAll(entries: readonly Entry[], ids: readonly number[] = []): void {
    // Most pages have one date, and come newest first, so most can be passed over at a glance.
    let earliest = Number.NEGATIVE_INFINITY;
    for (const id of ids) {
      const entry = entries[id] as Entry;
      const { date } = entry;
      if (date.seconds < earliest && date === entry.lastmod && date === entry.publishDate) continue;
      if (entry.kind !== "home") this.add(entry);
      earliest = Math.min(this.date.seconds, this.publishDate.seconds, this.lastmod.seconds);
    }
  }
}
