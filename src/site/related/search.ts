import type { RelatedConfig, RelatedIndex } from "../../config/types.ts";
import { toText, toTextList } from "../../values/cast.ts";
import { compareBytes } from "../../values/compare.ts";
import { SiteError } from "../../values/error.ts";
import { KeyValues } from "../../values/key-values.ts";
import { toList } from "../../values/lists.ts";
import { Params, type Value } from "../../values/value.ts";
import { Page } from "../page.ts";
import { Pages } from "../pages.ts";
import type { Ids } from "../structure/structure.ts";
import { keywordsOf, toKeywords } from "./keywords.ts";
import { type Postings, postingsFor } from "./postings.ts";

interface Query {
  readonly document: Page | undefined;
  readonly terms: { readonly index: RelatedIndex; readonly keywords: string[] }[];
}

/** Which of the edition's pages a list holds, and how many of them each index knows. */
interface Collection {
  readonly holds: Uint8Array;
  readonly indexed: Map<RelatedIndex, number>;
}

const collections = new WeakMap<Ids, Collection>();

/** `.Related`: the pages of a list that share keywords with a page or a query, best first. */
export function relatedPages(pages: Pages, options: Value): Pages {
  const { project } = pages;
  const config = pages.at(0)?.site.config.related;
  if (!config) return pages;
  const query = readQuery(options, config);
  const postings = postingsFor(project, config);
  if (!postings) return pages.with([]);
  const { scores, headings } = score(pages, query, config, postings);
  const ids = rank(pages, scores, config);
  if (headings.size === 0) return new Pages(project, ids);
  const HeadingsFiltered = (page: Page) => () =>
    project.rendering.text(page).fragments.filter((id) => headings.has(id));
  return new Pages(project, ids, undefined, (page) =>
    Object.assign(new Page(page.site, page.id), { HeadingsFiltered: HeadingsFiltered(page) }),
  );
}

function readQuery(options: Value, config: RelatedConfig): Query {
  if (!(options instanceof Page || options instanceof Map)) {
    throw new SiteError("Related takes a page, or a map of document, indices, namedSlices and fragments");
  }
  const given = new Params(options instanceof Page ? [["document", options]] : options);
  const indexNamed = (name: string) => {
    const index = config.indices.find((candidate) => candidate.name === name.toLowerCase());
    if (index) return index;
    throw new SiteError(`there is no related index "${name}"; add it to related.indices in the site's configuration`);
  };
  const page = given.get("document");
  const document = page instanceof Page ? page : undefined;
  const names = toTextList(given.get("indices") ?? []);
  const fragments = toTextList(given.get("fragments") ?? []);
  const terms = (names.length > 0 ? names.map(indexNamed) : config.indices).map((index) => ({
    index,
    keywords: [...(document ? keywordsOf(document, index) : []), ...(index.type === "fragments" ? fragments : [])],
  }));
  const slices = given.get("namedSlices") ?? [];
  for (const slice of slices instanceof KeyValues ? [slices] : toList(slices)) {
    if (!(slice instanceof KeyValues)) throw new SiteError("namedSlices must be a list of keyVals");
    const index = indexNamed(toText(slice.Key));
    terms.push({ index, keywords: slice.Values.flatMap((value) => toKeywords(value, index)) });
  }
  return { document, terms };
}

function collectionOf({ ids, project }: Pages): Collection {
  let collection = collections.get(ids);
  if (!collection) {
    collection = { holds: new Uint8Array(project.structure.entries.length), indexed: new Map() };
    for (const id of ids) collection.holds[id] = 1;
    collections.set(ids, collection);
  }
  return collection;
}

/** A keyword that too large a share of the list has says nothing about any of its pages. */
function isTooCommon(ids: Ids, index: RelatedIndex, all: Postings[number], { holds, indexed }: Collection): boolean {
  if (index.cardinalityThreshold === 0) return false;
  if (!indexed.has(index)) {
    const known = new Uint8Array(holds.length);
    for (const others of all.values()) for (const id of others) known[id] = holds[id] as number;
    indexed.set(
      index,
      known.reduce((sum, isKnown) => sum + isKnown, 0),
    );
  }
  let count = 0;
  for (const id of ids) count += holds[id] as number;
  return Math.ceil((count / (indexed.get(index) || 1)) * 100) > index.cardinalityThreshold;
}

interface Scores {
  readonly found: number[];
  readonly weights: Int32Array;
  readonly matches: Int32Array;
}

function score(pages: Pages, { document, terms }: Query, config: RelatedConfig, postings: Postings) {
  const { structure } = pages.project;
  const collection = collectionOf(pages);
  const size = structure.entries.length;
  // Kept between searches and cleared by `rank`, so that a search costs what it finds and not the site's size.
  const [weights, matches] = structure.index(
    "related scores",
    () => [new Int32Array(size), new Int32Array(size)] as const,
  );
  const scores: Scores = { found: [], weights, matches };
  const headings = new Set<string>();
  const self = document?.id;
  const published = document?.entry.publishDate;
  const latest = config.includeNewer || published?.IsZero() ? undefined : published;
  for (const { index, keywords } of terms) {
    const byKeyword = postings[config.indices.indexOf(index)] as Postings[number];
    for (const keyword of keywords) {
      const ids = byKeyword.get(keyword) ?? [];
      if (isTooCommon(ids, index, byKeyword, collection)) continue;
      for (const id of ids) {
        if (!collection.holds[id] || id === self) continue;
        if (latest && structure.entry(id).publishDate.compare(latest) > 0) continue;
        if (index.applyFilter && index.type === "fragments") headings.add(keyword);
        if (matches[id] === 0) scores.found.push(id);
        matches[id] = (matches[id] as number) + 1;
        weights[id] = (weights[id] as number) + index.weight;
      }
    }
  }
  return { scores, headings };
}

/** Keeps the pages whose mean weight, on a scale of 0 to 100, reaches the threshold shared among their matches. */
function rank({ project }: Pages, { found, weights, matches }: Scores, config: RelatedConfig): Ids {
  const { structure } = project;
  const lowest = Math.min(0, ...config.indices.map(({ weight }) => weight));
  const highest = Math.max(0, ...config.indices.map(({ weight }) => weight));
  const kept = found.filter((id) => {
    const count = matches[id] as number;
    const mean = Math.trunc((weights[id] as number) / count);
    return Math.round(((mean - lowest) / (highest - lowest)) * 100) >= Math.trunc(config.threshold / count);
  });
  kept.sort(
    (a, b) =>
      (weights[b] as number) - (weights[a] as number) ||
      structure.entry(b).publishDate.compare(structure.entry(a).publishDate) ||
      compareBytes(project.page(a).Name(), project.page(b).Name()),
  );
  for (const id of found) {
    weights[id] = 0;
    matches[id] = 0;
  }
  return kept;
}
