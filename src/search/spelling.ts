import { distance } from "fastest-levenshtein";
import type { BlobRef } from "../storage/types.ts";
import { PostingsReader } from "./postings.ts";
import type { Query, QueryWord } from "./query.ts";
import { hasWord, type Shelf } from "./rank.ts";
import { blocksBetween, blocksFor } from "./segment.ts";
import { eachWord, FIRST_WORD, isSyllabic } from "./words.ts";

/** What one search reads to find other spellings. */
const MOST_BYTES = 3 << 20;
const SHORTEST_WORD = 3;
const LONGEST_WITH_ONE_SLIP = 4;

/** For each shelf, which of its documents are still in question. */
type Documents = readonly Uint8Array[];

/** The blocks of all words if they fit, and else of those that begin as this one does, by as few letters as fit. */
function blocksNear(shelves: readonly Shelf[], term: string, mostBytes: number): BlobRef[] {
  let refs = shelves.map(({ table }) => blocksBetween(table.segment, FIRST_WORD, "\uffff"));
  for (let length = 1; length <= term.length; length++) {
    if (refs.reduce((size, ref) => size + ref[2], 0) <= mostBytes) break;
    refs = shelves.map(({ table }) => blocksFor(table.segment, { term: term.slice(0, length), isPrefix: true }));
  }
  return refs;
}

/** Two neighbouring letters in the wrong order are one slip. */
function slipsBetween(typed: string, term: string): number {
  const edits = distance(typed, term);
  if (edits !== 2) return edits;
  let at = 0;
  while (typed[at] === term[at]) at++;
  return typed.slice(0, at) + typed.charAt(at + 1) + typed.charAt(at) + typed.slice(at + 2) === term ? 1 : 2;
}

/** The term with the fewest slips that any of the documents has, and of several the one that the most have. */
function nearestTerm(typed: string, blocks: readonly Uint8Array[], documents: Documents): string | undefined {
  const most = typed.length > LONGEST_WITH_ONE_SLIP ? 2 : 1;
  const near = new Map<string, { slips: number; uses: number }>();
  for (const [shelf, bytes] of blocks.entries()) {
    for (const reader = new PostingsReader(bytes); reader.term !== undefined; reader.next()) {
      const { term } = reader;
      if (term < FIRST_WORD || Math.abs(term.length - typed.length) > most) continue;
      const slips = slipsBetween(typed, term);
      if (slips > most) continue;
      let uses = near.get(term)?.uses ?? 0;
      reader.read((document) => {
        uses += documents[shelf]?.[document] ?? 0;
      });
      if (uses > 0) near.set(term, { slips, uses });
    }
  }
  return [...near].sort(([a, x], [b, y]) => x.slips - y.slips || y.uses - x.uses || (a < b ? -1 : 1))[0]?.[0];
}

const narrowed = (documents: Documents, blocks: readonly Uint8Array[], word: QueryWord): Documents =>
  documents.map((some, shelf) => hasWord(blocks[shelf] as Uint8Array, word, some));

const isEmpty = (documents: Documents): boolean => !documents.some((some) => some.includes(1));

function respelt(text: string, corrections: ReadonlyMap<string, string>): string {
  let [result, done] = ["", 0];
  eachWord(text, (term, start, end) => {
    result += text.slice(done, start) + (corrections.get(term) ?? text.slice(start, end));
    done = end;
  });
  return result + text.slice(done);
}

/**
 * The query with each word that no page has replaced by the nearest that goes with its other words. Only visible
 * pages lend their words. `read` is called once, with a range on each shelf for each such word.
 */
export function nearestSpelling(
  shelves: readonly Shelf[],
  query: Query,
  read: (refs: readonly BlobRef[][]) => Uint8Array[][],
): string | undefined {
  const visible = shelves.map(({ pages }) => Uint8Array.from(pages, (page) => Number(page !== -1)));
  let documents: Documents = visible;
  const unknown: string[] = [];
  for (const [at, word] of query.words.entries()) {
    const blocks = shelves.map(({ blocks }) => blocks[at] as Uint8Array);
    if (isEmpty(narrowed(visible, blocks, word))) unknown.push(word.term);
    else documents = narrowed(documents, blocks, word);
  }
  const isHopeless = (term: string) => term.length < SHORTEST_WORD || isSyllabic(term) || !/\p{L}/u.test(term);
  if (unknown.length === 0 || unknown.some(isHopeless)) return undefined;
  const dictionaries = read(unknown.map((term) => blocksNear(shelves, term, MOST_BYTES / unknown.length)));
  const corrections = new Map<string, string>();
  for (const [at, typed] of unknown.entries()) {
    const blocks = dictionaries[at] as Uint8Array[];
    const term = nearestTerm(typed, blocks, documents);
    if (term === undefined) return undefined;
    corrections.set(typed, term);
    documents = narrowed(documents, blocks, { term, isPrefix: false });
  }
  return respelt(query.text, corrections);
}
