import { createHash } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import type { TermUse } from "../../catalog/entry.ts";
import type { RelatedConfig, RelatedIndex } from "../../config/types.ts";
import { compareBytes } from "../../go/values/compare.ts";
import type { Need } from "../../passes/needs.ts";
import { pending } from "../../support/error.ts";
import { getOrMake } from "../../support/memo.ts";
import { isStillSorted } from "../../tree/revision.ts";
import { mergePlaces, placesByTerm } from "../../tree/term-places.ts";
import type { Project } from "../project.ts";
import { keywordsOf, readsTermsAlone, toKeywords } from "./keywords.ts";

/** The related-content index of a whole edition. */
export interface Postings {
  /** Every page's id, in the order that settles ties: the latest first, and then by name. */
  readonly order: readonly number[];
  /** For each configured index, the pages that have each keyword, as places in `order`. */
  readonly indices: readonly ReadonlyMap<string, readonly number[]>[];
}

interface StoredPostings {
  readonly version: 1;
  readonly order: readonly number[];
  readonly indices: [keyword: string, places: readonly number[]][][];
}

const names = new WeakMap<RelatedConfig, string>();

function nameOf(config: RelatedConfig): string {
  if (!names.has(config)) names.set(config, createHash("sha1").update(JSON.stringify(config.indices)).digest("hex"));
  return names.get(config) as string;
}

/** With fewer pages than this, building the postings is quicker than a read from storage. */
const FEWEST_PAGES_STORED = 500;
/** The same, where they are made from the catalog's rows alone. */
const FEWEST_PAGES_STORED_BY_TERMS = 15_000;

/** Where the scheduled job keeps the postings, if it does for this audience and so many pages. */
export function postingsKey(project: Project, config: RelatedConfig): string | undefined {
  const { resultPrefix, pageTree } = project;
  const isByTerms = config.indices.every((index) => index.weight === 0 || readsTermsAlone(index, project.config.sites));
  if (!resultPrefix || pageTree.entries.length < (isByTerms ? FEWEST_PAGES_STORED_BY_TERMS : FEWEST_PAGES_STORED))
    return undefined;
  return `${resultPrefix}related/${pageTree.key}/${nameOf(config)}`;
}

/** Asks for the stored postings early, if they will be needed, so that they come in the same round as a page's text. */
export function prefetchPostings(project: Project, config: RelatedConfig): void {
  const key = postingsKey(project, config);
  if (key !== undefined && !project.pageTree.hasLastingIndex(nameOf(config)))
    project.rendering.needs.want(storedPostingsNeed(key));
}

function storedPostingsNeed(key: string): Need<Postings | undefined> {
  return {
    key,
    load: async ({ precomputed }) => {
      const bytes = await precomputed.get(key);
      const stored = bytes && (JSON.parse(new TextDecoder().decode(bytes)) as StoredPostings);
      if (stored?.version !== 1) return undefined;
      return { order: stored.order, indices: stored.indices.map((entries) => new Map(entries)) };
    },
  };
}

export function encodePostings({ order, indices }: Postings): Uint8Array {
  const stored: StoredPostings = { version: 1, order, indices: indices.map((index) => [...index]) };
  return new TextEncoder().encode(JSON.stringify(stored));
}

/** The job's result if there is one, and else the same made now. Undefined while either waits for storage. */
export function postingsFor(project: Project, config: RelatedConfig): Postings | undefined {
  const { needs } = project.rendering;
  const key = postingsKey(project, config);
  try {
    return project.pageTree.lastingIndex<Postings>(nameOf(config), (earlier) => {
      if (earlier && needs.complete(() => stillHold(earlier.index, earlier.changed, project, config)))
        return earlier.index;
      const stored = key === undefined ? undefined : needs.require(storedPostingsNeed(key));
      return stored ?? needs.complete(() => buildPostings(project, config));
    });
  } catch (error) {
    if (error !== pending) throw error;
    return undefined;
  }
}

const tieOrder = (project: Project) => (a: number, b: number) =>
  project.pageTree.entry(b).publishDate.compare(project.pageTree.entry(a).publishDate) ||
  compareBytes(project.peekPage(a).Name(), project.peekPage(b).Name()) ||
  a - b;

/** Whether postings are right for a tree in which only some pages have changed. */
function stillHold(
  { order, indices }: Postings,
  changed: ReadonlySet<number>,
  project: Project,
  config: RelatedConfig,
) {
  const isChanged = Uint8Array.from(order, (id) => Number(changed.has(id)));
  const hasSameKeywords = (index: RelatedIndex, at: number) => {
    const had = new Map(Array.from(changed, (id): [number, string[]] => [id, []]));
    for (const [keyword, places] of indices[at] ?? []) {
      for (const place of places) if (isChanged[place]) had.get(order[place] as number)?.push(keyword);
    }
    const isSame = ([id, keywords]: [number, string[]]) =>
      isDeepStrictEqual(keywords.sort(), keywordsOf(project.peekPage(id), index).sort());
    return index.weight === 0 || [...had].every(isSame);
  };
  return isStillSorted(order, changed, tieOrder(project)) && config.indices.every(hasSameKeywords);
}

type ByKeyword = Map<string, number[]>;

function placesOfPages(project: Project, order: readonly number[], index: RelatedIndex): ByKeyword {
  const byKeyword: ByKeyword = new Map();
  for (let place = 0; place < order.length; place++) {
    for (const keyword of keywordsOf(project.peekPage(order[place] as number), index))
      getOrMake(byKeyword, keyword, () => []).push(place);
  }
  return byKeyword;
}

/** As `placesOfPages`. Many pages share a term, so its keywords are worked out once, and no Page is made. */
function placesOfTerms(byTerm: ReadonlyMap<TermUse, number[]>, index: RelatedIndex): ByKeyword {
  const byKeyword: ByKeyword = new Map();
  for (const [{ plural, value }, places] of byTerm) {
    for (const keyword of plural === index.name ? toKeywords(value, index) : [])
      byKeyword.set(keyword, mergePlaces(byKeyword.get(keyword), places));
  }
  return byKeyword;
}

function buildPostings(project: Project, config: RelatedConfig): Postings {
  const { entries } = project.pageTree;
  const seconds = new Float64Array(entries.length);
  const order = entries.map(({ publishDate }, id) => {
    seconds[id] = publishDate.seconds;
    return id;
  });
  const byTies = tieOrder(project);
  order.sort((a, b) => (seconds[b] as number) - (seconds[a] as number) || byTies(a, b));
  let byTerm: ReadonlyMap<TermUse, number[]> | undefined;
  const indices = config.indices.map((index) => {
    if (index.weight === 0) return new Map();
    if (!readsTermsAlone(index, project.config.sites)) return placesOfPages(project, order, index);
    byTerm ??= placesByTerm(entries, order);
    return placesOfTerms(byTerm, index);
  });
  return { order, indices };
}
