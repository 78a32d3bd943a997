import { addTallies, IN_TITLE, PostingsReader } from "./postings.ts";
import { matches, type Query, type QueryWord } from "./query.ts";
import type { Table } from "./segment.ts";

// BM25's usual constants.
const SATURATION = 1.2;
const LENGTH_EFFECT = 0.75;
/** The most that any number of uses in the body can give, so a word in the title always outweighs them. */
const TITLE_WEIGHT = SATURATION + 1;
/** Of a word that only begins with what was typed. */
const PREFIX_SHARE = 0.4;

/** A segment as one reader sees it. */
export interface Shelf {
  readonly table: Table;
  /** The page of each document, or -1 for one that is hidden or out of date. */
  readonly pages: Int32Array;
  /** For each word of the query and then each of its pairs, the blocks that may hold it. */
  readonly blocks: readonly Uint8Array[];
}

export interface Match<S> {
  readonly shelf: S;
  readonly document: number;
  readonly page: number;
  readonly score: number;
}

function weightOf(tally: number, relativeLength: number): number {
  const count = tally >>> 1;
  const inBody =
    (count * (SATURATION + 1)) / (count + SATURATION * (1 - LENGTH_EFFECT + LENGTH_EFFECT * relativeLength));
  return inBody + (tally & IN_TITLE ? TITLE_WEIGHT : 0);
}

/** How much of a word each document has. It is 0 for one that lacks it, or that this reader cannot see. */
function weigh({ table, pages }: Shelf, blocks: Uint8Array, word: QueryWord, usualLength: number): Float32Array {
  const exact = new Uint8Array(pages.length);
  const longer = new Uint8Array(pages.length);
  for (const reader = new PostingsReader(blocks); reader.term !== undefined; reader.next()) {
    if (!matches(word, reader.term)) continue;
    const tallies = reader.term === word.term ? exact : longer;
    reader.read((document, tally) => {
      tallies[document] = addTallies(tallies[document] as number, tally);
    });
  }
  const weights = new Float32Array(pages.length);
  for (let document = 0; document < pages.length; document++) {
    const [whole, begun] = [exact[document] as number, longer[document] as number];
    if (whole + begun === 0 || pages[document] === -1) continue;
    const length = table.words(document) / usualLength;
    weights[document] = Math.max(weightOf(whole, length), weightOf(begun, length) * PREFIX_SHARE);
  }
  return weights;
}

/** Marks with 1 each document that has a word, of those that are marked in `among`. */
export function hasWord(blocks: Uint8Array, word: QueryWord, among: Uint8Array): Uint8Array {
  const marks = new Uint8Array(among.length);
  for (const reader = new PostingsReader(blocks); reader.term !== undefined; reader.next()) {
    if (!matches(word, reader.term)) continue;
    reader.read((document) => {
      marks[document] = among[document] as number;
    });
  }
  return marks;
}

/** BM25 for each document that has every word. Only visible ones are counted, so hidden ones change no score. */
function scoresOf(shelves: readonly Shelf[], words: readonly QueryWord[]): Float64Array[] {
  let visible = 0;
  let allWords = 0;
  for (const { table, pages } of shelves) {
    for (let document = 0; document < pages.length; document++) {
      if (pages[document] === -1) continue;
      visible++;
      allWords += table.words(document);
    }
  }
  const scores = shelves.map(({ pages }) => new Float64Array(pages.length));
  for (const [at, word] of words.entries()) {
    const weights = shelves.map((shelf) => weigh(shelf, shelf.blocks[at] as Uint8Array, word, allWords / visible));
    const having = weights.reduce((count, some) => some.reduce((count, weight) => count + Math.sign(weight), count), 0);
    const rarity = Math.log(1 + (visible - having + 0.5) / (having + 0.5));
    for (const [number, totals] of scores.entries()) {
      weights[number]?.forEach((weight, document) => {
        totals[document] = weight === 0 ? -Infinity : (totals[document] as number) + weight * rarity;
      });
    }
  }
  return scores;
}

/** `best` is in no order: `most` of the `total` matches, and any that tie with the last. */
export function bestMatches<S extends Shelf>(
  shelves: readonly S[],
  { words, pairs }: Query,
  most: number,
): { best: Match<S>[]; total: number } {
  const found: Match<S>[] = [];
  for (const [number, scores] of scoresOf(shelves, words).entries()) {
    const shelf = shelves[number] as S;
    let marks: Uint8Array = new Uint8Array(scores.length).fill(1);
    for (const [at, pair] of pairs.entries())
      marks = hasWord(shelf.blocks[words.length + at] as Uint8Array, pair, marks);
    scores.forEach((score, document) => {
      if (score > 0 && marks[document]) found.push({ shelf, document, page: shelf.pages[document] as number, score });
    });
  }
  const lowest = new Float64Array(found.map(({ score }) => score)).sort().at(-most) ?? 0;
  return { best: found.filter(({ score }) => score >= lowest), total: found.length };
}
