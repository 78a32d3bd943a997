import { Buffer } from "node:buffer";
import type { Need, Needs } from "../passes/needs.ts";
import type { BlobRef } from "../storage/types.ts";
import { pending } from "../support/error.ts";
import { buildSegment } from "./build.ts";
import { numberOf, type Part, type Source } from "./corpus.ts";
import type { StoredHead } from "./head.ts";
import { findPhrase, parseQuery, type Query } from "./query.ts";
import { bestMatches, type Match, type Shelf } from "./rank.ts";
import { blocksFor, type Segment, Table } from "./segment.ts";
import { type Snippet, snippetOf } from "./snippet.ts";
import { nearestSpelling } from "./spelling.ts";

const RESULTS_IN_A_PAGE = 20;
/** A phrase is looked for in the texts of the best pages that may have it, up to these limits. */
const TEXTS_FOR_A_PHRASE = 200;
const BYTES_FOR_A_PHRASE = 4 << 20;
/** Texts are fetched for a few more, in case pages that are still being indexed change the order. */
const SPARE_RESULTS = 5;
/** What a search will index by itself, when the scheduled job has not. */
const PARTS_ON_REQUEST = 12;
const BYTES_ON_REQUEST = 3 << 20;

/** What one reader may find. */
export interface Scope<P extends Part> {
  readonly needs: Needs;
  readonly parts: readonly P[];
  /** The pages that the reader sees, by their keys. */
  visible(): Map<number, number>;
  keysOf(part: P): number[];
  titleOf(page: number): string;
  /** Settles a tie between pages. */
  compare(a: number, b: number): number;
  /** Makes a value once for this reader's edition. */
  remember<T>(name: string, make: () => T, weigh: (value: T) => number): T;
}

export interface Asking {
  readonly query: string;
  /** Which page of results, from 1. */
  readonly page: number;
}

export interface Counts {
  /** How many results there are, and how many pages of them. */
  readonly total: number;
  readonly pages: number;
  /** More pages may have a phrase than were read for it. */
  readonly truncated: boolean;
  /** The nearest spelling, if nothing was found. */
  readonly suggestion?: string | undefined;
}

export interface Findings extends Counts {
  readonly hits: readonly { readonly page: number; readonly snippet: Snippet }[];
  /** False if some pages are left out until the scheduled job has indexed them. */
  readonly isComplete: boolean;
}

/** Gives undefined while the bytes are on their way. */
type Read = (ref: BlobRef) => Uint8Array | undefined;

interface ReadableShelf extends Shelf {
  readonly read: Read;
}

/** How the stored index relates to the pages that one reader sees. */
interface Coverage {
  /** For each segment, as `Shelf.pages`. */
  readonly pages: readonly Int32Array[];
  /** To be indexed on request. */
  readonly missing: readonly { readonly source: Source; readonly page: number }[];
  readonly isComplete: boolean;
}

function all<T>(values: readonly (T | undefined)[]): T[] {
  if (values.includes(undefined)) throw pending;
  return values as T[];
}

/** A page whose document may be out of date is never found by it, since its old text may have been private. */
function coverageOf<P extends Part>(scope: Scope<P>, { head }: StoredHead, tables: () => Table[]): Coverage {
  const changed = scope.parts.filter(({ id }) => !(id in head.parts));
  const sources = all(changed.slice(0, PARTS_ON_REQUEST).map((part) => scope.needs.want(part.sources))).flat();
  const newestFirst = tables().toReversed();
  const unclaimed = scope.visible();
  const left = changed
    .slice(PARTS_ON_REQUEST)
    .flatMap((part) => scope.keysOf(part).filter((key) => unclaimed.delete(key)));
  const stamps = new Map(sources.map(({ key, stamp }) => [key, stamp]));
  const claim = (table: Table, document: number) => {
    const key = table.key(document);
    const page = unclaimed.get(key);
    if (page === undefined || (stamps.has(key) && stamps.get(key) !== table.stamp(document))) return -1;
    unclaimed.delete(key);
    return page;
  };
  const pages = newestFirst.map((table) => new Int32Array(table.segment.documents).map((_, at) => claim(table, at)));
  let room = BYTES_ON_REQUEST;
  const missing = sources.flatMap((source) => {
    const page = unclaimed.get(source.key);
    if (page === undefined || source.body[2] > room) return [];
    room -= source.body[2];
    unclaimed.delete(source.key);
    return { source, page };
  });
  return { pages: pages.reverse(), missing, isComplete: left.length + unclaimed.size === 0 };
}

/** A segment in this isolate's memory, made as the job would make it, so that it gives the same results. */
function unstoredNeed(sources: readonly Source[]): Need<{ segment: Segment; bytes: Uint8Array }> {
  return {
    key: `search/unstored/${numberOf(sources.map(({ stamp }) => stamp).join())}`,
    weigh: ({ bytes }) => bytes.length,
    async load({ blobs }) {
      const pieces: Uint8Array[] = [];
      let size = 0;
      const add = (piece: Uint8Array): BlobRef => {
        pieces.push(piece);
        size += piece.length;
        return ["", size - piece.length, piece.length];
      };
      const segment = await buildSegment(sources, blobs, { add, flush: async () => {} });
      return { segment, bytes: Buffer.concat(pieces) };
    },
  };
}

/** `isWaiting` if the pages that are indexed on request are not among the shelves yet. */
function shelvesFor<P extends Part>(scope: Scope<P>, stored: StoredHead, query: Query) {
  const { needs } = scope;
  const terms = [...query.words, ...query.pairs];
  const readStored: Read = (ref) =>
    needs.want({
      key: `search/${ref}`,
      load: ({ searchBlobs }) => searchBlobs.read(ref),
      weigh: (bytes) => bytes.length,
    });
  const tableOf = (segment: Segment, read: Read) => new Table(segment, all([read(segment.table)])[0] as Uint8Array);
  const shelfOf = (segment: Segment, pages: Int32Array, read: Read): ReadableShelf => {
    return {
      table: tableOf(segment, read),
      pages,
      read,
      blocks: all(terms.map((term) => read(blocksFor(segment, term)))),
    };
  };

  const { segments } = stored.head;
  // Asked for at once, since the first that is missing ends the pass.
  for (const segment of segments)
    for (const ref of [segment.table, ...terms.map((term) => blocksFor(segment, term))]) readStored(ref);
  const { pages, missing, isComplete } = scope.remember(
    `search ${stored.etag}`,
    () => coverageOf(scope, stored, () => segments.map((segment) => tableOf(segment, readStored))),
    ({ pages, missing }) => pages.reduce((size, { byteLength }) => size + byteLength, missing.length * 400),
  );
  const shelves = segments.map((segment, at) => shelfOf(segment, pages[at] as Int32Array, readStored));
  const unstored = missing.length > 0 ? needs.want(unstoredNeed(missing.map(({ source }) => source))) : null;
  if (unstored) {
    const read: Read = ([, offset, length]) => unstored.bytes.subarray(offset, offset + length);
    const pages = Int32Array.from(missing, ({ page }) => page);
    shelves.push(shelfOf(unstored.segment, pages, read));
  }
  return { shelves, isComplete, isWaiting: unstored === undefined };
}

type Found = Match<ReadableShelf>;

const textsOf = (found: readonly Found[]): string[] =>
  all(found.map(({ shelf, document }) => shelf.read(shelf.table.text(document)))).map((bytes) =>
    new TextDecoder().decode(bytes),
  );

/** The index tells only which pages may have a phrase, so their texts decide. */
function withPhrases(ranked: readonly Found[], { phrases }: Query, titleOf: (page: number) => string) {
  let bytes = 0;
  const checked = ranked.filter(({ shelf, document }) => {
    bytes += shelf.table.text(document)[2];
    return bytes <= BYTES_FOR_A_PHRASE;
  });
  const texts = textsOf(checked);
  const hasAll = ({ page }: Found, at: number) =>
    phrases.every((phrase) => (findPhrase(titleOf(page), phrase) ?? findPhrase(texts[at] ?? "", phrase)) !== undefined);
  return { found: checked.filter(hasAll), checked: checked.length };
}

/** Runs within a pass. It waits for storage twice: for tables and postings, and then for texts or other spellings. */
export function find<P extends Part>(scope: Scope<P>, stored: StoredHead, asking: Asking): Findings {
  const query = parseQuery(asking.query);
  if (query.words.length === 0) return { hits: [], total: 0, pages: 0, truncated: false, isComplete: true };
  const { shelves, isComplete, isWaiting } = shelvesFor(scope, stored, query);
  const spare = isWaiting ? SPARE_RESULTS : 0;
  const [start, end] = [(asking.page - 1) * RESULTS_IN_A_PAGE, asking.page * RESULTS_IN_A_PAGE];
  const hasPhrase = query.phrases.length > 0;
  const most = (hasPhrase ? TEXTS_FOR_A_PHRASE : end) + spare;
  const { best, total: matching } = bestMatches(shelves, query, most);
  const ranked = best.sort((a, b) => b.score - a.score || scope.compare(a.page, b.page)).slice(0, most);
  const phrased = hasPhrase ? withPhrases(ranked, query, scope.titleOf) : undefined;
  const shown = (phrased?.found ?? ranked).slice(Math.max(0, start - spare), end + spare);
  const texts = textsOf(shown);
  const total = phrased?.found.length ?? matching;
  const readAll = (refs: readonly BlobRef[][]) =>
    refs.map((some) => shelves.map(({ read }, at) => read(some[at] as BlobRef))).map(all);
  return {
    hits: shown.map(({ page }, at) => ({ page, snippet: snippetOf(texts[at] as string, query) })),
    total,
    pages: Math.ceil(total / RESULTS_IN_A_PAGE),
    truncated: phrased !== undefined && phrased.checked < matching,
    suggestion: matching === 0 ? nearestSpelling(shelves, query, readAll) : undefined,
    isComplete,
  };
}
