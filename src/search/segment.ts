import type { BlobRef, BlobWriter } from "../storage/types.ts";
import { firstWhere } from "../support/binary-search.ts";
import { type Posting, PostingsWriter } from "./postings.ts";
import type { QueryWord } from "./query.ts";

/*
 * The index lies in R2, and a query reads a few ranges of it. A library such as MiniSearch holds its whole index in
 * memory, and ran out of a 64 MB heap at 1,000 pages.
 */

/** A search reads whole blocks, and the head lists each. */
const BLOCK_BYTES = 32 << 10;
const COLUMNS = 6;

/** The index of some documents. It never changes. */
export interface Segment {
  readonly documents: number;
  /** Six doubles for each document: its key, stamp and word count, and its text's object, offset and length. */
  readonly table: BlobRef;
  /** The objects that hold the documents' texts. */
  readonly texts: readonly string[];
  /** Every term in order, with its postings. */
  readonly postings: BlobRef;
  /** The first term of each block of them, and where it begins. */
  readonly firstTerms: readonly string[];
  readonly offsets: readonly number[];
}

export interface Document {
  readonly key: number;
  readonly stamp: number;
  readonly words: number;
  readonly text: BlobRef;
}

export const encodeNumbers = (numbers: readonly number[]): Uint8Array =>
  new Uint8Array(Float64Array.from(numbers).buffer);

export function decodeNumbers(bytes: Uint8Array): Float64Array {
  const aligned = bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
  return new Float64Array(aligned.buffer, aligned.byteOffset, aligned.length / 8);
}

/** A segment's documents, by their numbers. */
export class Table {
  readonly segment: Segment;
  readonly #cells: Float64Array;

  constructor(segment: Segment, bytes: Uint8Array) {
    this.segment = segment;
    this.#cells = decodeNumbers(bytes);
  }

  key(document: number): number {
    return this.#cell(document, 0);
  }

  stamp(document: number): number {
    return this.#cell(document, 1);
  }

  words(document: number): number {
    return this.#cell(document, 2);
  }

  text(document: number): BlobRef {
    return [this.segment.texts[this.#cell(document, 3)] as string, this.#cell(document, 4), this.#cell(document, 5)];
  }

  #cell(document: number, column: number): number {
    return this.#cells[document * COLUMNS + column] as number;
  }
}

/** `terms` come in the order of `<`. */
export function writeSegment(
  writer: BlobWriter,
  documents: readonly Document[],
  terms: Iterable<readonly [string, readonly Posting[]]>,
  expectedBytes?: number,
): Segment {
  const postings = new PostingsWriter(expectedBytes);
  const firstTerms: string[] = [];
  const offsets: number[] = [];
  for (const [term, list] of terms) {
    if (postings.length >= (offsets.at(-1) ?? -BLOCK_BYTES) + BLOCK_BYTES) {
      firstTerms.push(term);
      offsets.push(postings.length);
    }
    postings.write(term, list);
  }
  const texts = [...new Set(documents.map(({ text }) => text[0]))];
  const cells = documents.flatMap(({ key, stamp, words, text: [object, offset, length] }) => {
    return [key, stamp, words, texts.indexOf(object), offset, length];
  });
  const table = writer.add(encodeNumbers(cells));
  return { documents: documents.length, table, texts, postings: writer.add(postings.bytes), firstTerms, offsets };
}

/** The blocks that hold the terms from `first` to `last`. */
export function blocksBetween({ postings, firstTerms, offsets }: Segment, first: string, last: string): BlobRef {
  const after = (bound: string) => firstWhere(firstTerms.length, (at) => (firstTerms[at] as string) > bound);
  const start = offsets[after(first) - 1] ?? 0;
  const end = offsets[after(last)] ?? postings[2];
  return [postings[0], postings[1] + start, end - start];
}

/** The blocks that hold whatever a word matches. */
export const blocksFor = (segment: Segment, { term, isPrefix }: QueryWord): BlobRef =>
  blocksBetween(segment, term, isPrefix ? `${term}\uffff` : term);
