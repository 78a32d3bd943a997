import type { RelatedConfig, RelatedIndex } from "../../config/types.ts";
import { firstWhere } from "../../support/binary-search.ts";
import { getOrMake } from "../../support/memo.ts";
import type { Ids } from "../../tree/page-tree.ts";
import type { Pages } from "../lists/pages.ts";
import type { Page } from "../page/page.ts";
import type { Postings } from "./postings.ts";

export interface Query {
  readonly document: Page | undefined;
  readonly terms: { readonly index: RelatedIndex; readonly keywords: string[] }[];
}

type Places = readonly number[];
type Keywords = Postings["indices"][number];

/** The part of the edition's index that one list of pages holds. */
class Collection {
  /** By place. */
  readonly holds: Uint8Array;
  readonly #indexed = new Map<Keywords, number>();
  readonly #shares = new Map<Places, number>();

  constructor(ids: Ids, { order }: Postings) {
    const byId = new Uint8Array(order.length);
    for (const id of ids) byId[id] = 1;
    this.holds = byId.map((_, place) => byId[order[place] as number] as number);
  }

  /** The percentage that have a keyword, of the pages that have any in its index. */
  share(places: Places, keywords: Keywords): number {
    return getOrMake(this.#shares, places, () => {
      const count = places.reduce((sum, place) => sum + (this.holds[place] as number), 0);
      return Math.ceil((count / (this.#countIndexed(keywords) || 1)) * 100);
    });
  }

  #countIndexed(keywords: Keywords): number {
    return getOrMake(this.#indexed, keywords, () => {
      const known = new Uint8Array(this.holds.length);
      for (const places of keywords.values()) for (const place of places) known[place] = this.holds[place] as number;
      return known.reduce((sum, isKnown) => sum + isKnown, 0);
    });
  }
}

const collections = new WeakMap<Ids, Collection>();

/** The ids of the pages that match, best first, and the headings through which any did. */
export function rank(pages: Pages, { document, terms }: Query, config: RelatedConfig, postings: Postings) {
  const { pageTree } = pages.project;
  const { order } = postings;
  const collection = collections.get(pages.ids) ?? new Collection(pages.ids, postings);
  collections.set(pages.ids, collection);
  // Kept between searches and cleared after each, so that a search costs what it finds and not the site's size.
  const tally = pageTree.index("related tally", () => new Tally(order.length));
  const published = config.includeNewer ? undefined : document?.entry.publishDate;
  const isNoNewer = (place: number) =>
    !published || published.IsZero() || pageTree.entry(order[place] as number).publishDate.compare(published) <= 0;
  const first = firstWhere(order.length, isNoNewer);
  const self = document?.id;
  const headings = new Set<string>();
  for (const { index, keywords } of terms) {
    const known = postings.indices[config.indices.indexOf(index)] as Keywords;
    for (const keyword of keywords) {
      const places = known.get(keyword);
      if (!places || (index.cardinalityThreshold > 0 && collection.share(places, known) > index.cardinalityThreshold))
        continue;
      let isFound = false;
      for (const place of places) {
        if (place < first || !collection.holds[place] || order[place] === self) continue;
        tally.add(place, index.weight);
        isFound = true;
      }
      if (isFound && index.applyFilter && index.type === "fragments") headings.add(keyword);
    }
  }
  return { ids: tally.drain(config).map((place) => order[place] as number), headings };
}

class Tally {
  readonly #weights: Int32Array;
  readonly #matches: Int32Array;
  #found: number[] = [];

  constructor(size: number) {
    this.#weights = new Int32Array(size);
    this.#matches = new Int32Array(size);
  }

  add(place: number, weight: number): void {
    if (this.#matches[place] === 0) this.#found.push(place);
    this.#matches[place] = (this.#matches[place] as number) + 1;
    this.#weights[place] = (this.#weights[place] as number) + weight;
  }

  /** The places whose mean weight, on a scale of 0 to 100, reaches the threshold shared among their matches. */
  drain({ indices, threshold }: RelatedConfig): number[] {
    const lowest = Math.min(0, ...indices.map(({ weight }) => weight));
    const highest = Math.max(0, ...indices.map(({ weight }) => weight));
    const byWeight = new Map<number, number[]>();
    for (const place of this.#found) {
      const weight = this.#weights[place] as number;
      const count = this.#matches[place] as number;
      this.#weights[place] = 0;
      this.#matches[place] = 0;
      const score = Math.round(((Math.trunc(weight / count) - lowest) / (highest - lowest)) * 100);
      if (!(score >= Math.trunc(threshold / count))) continue;
      const places = byWeight.get(weight);
      if (places) places.push(place);
      else byWeight.set(weight, [place]);
    }
    this.#found = [];
    // Each group is a few runs that are in order already, which the sort only has to merge.
    const groups = [...byWeight].sort(([a], [b]) => b - a).map(([, places]) => places.sort((a, b) => a - b));
    return ([] as number[]).concat(...groups);
  }
}
