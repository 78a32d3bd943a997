import { Buffer } from "node:buffer";
import { splitBody } from "../data/body.ts";
import { decodeText } from "../data/text.ts";
import type { BlobReader, BlobWriter } from "../storage/types.ts";
import type { Source } from "./corpus.ts";
import {
  addTallies,
  documentOf,
  IN_TITLE,
  ONCE_IN_BODY,
  type Posting,
  PostingsReader,
  posting,
  tallyOf,
} from "./postings.ts";
import { readableText } from "./readable-text.ts";
import { type Document, type Segment, type Table, writeSegment } from "./segment.ts";
import { eachWord, endingsOf, pairTerm } from "./words.ts";

const LONGEST_TEXT = 500_000;

/** Indexes pages, and stores their readable text for snippets. */
export async function buildSegment(
  sources: readonly Source[],
  blobs: BlobReader,
  writer: BlobWriter,
): Promise<Segment> {
  const [{ characterEntities }, files] = await Promise.all([
    import("character-entities"),
    Promise.all(sources.map(({ body }) => blobs.read(body))),
  ]);
  const terms = new Map<string, Posting[]>();
  const post = (term: string, document: number, tally: number) => {
    const list = terms.get(term);
    const last = list?.[list.length - 1] ?? 0;
    if (!list) terms.set(term, [posting(document, tally)]);
    else if (documentOf(last) !== document) list.push(posting(document, tally));
    else list[list.length - 1] = posting(document, addTallies(tallyOf(last), tally));
  };
  const documents: Document[] = [];
  for (const [document, { key, stamp, title, hasFrontMatter, format, showsHtml }] of sources.entries()) {
    const file = decodeText(files[document] as Uint8Array);
    const body = hasFrontMatter ? splitBody(file).body : file;
    const text = (await readableText(body, format, { showsHtml, entities: characterEntities })).slice(0, LONGEST_TEXT);
    let words = 0;
    const pairs = new Set<string>();
    const count = (tally: number) => {
      let before: string | undefined;
      return (term: string) => {
        words++;
        post(term, document, tally);
        for (const ending of endingsOf(term)) post(ending, document, tally);
        if (before !== undefined) pairs.add(pairTerm(before, term));
        before = term;
      };
    };
    eachWord(title, count(IN_TITLE));
    eachWord(text, count(ONCE_IN_BODY));
    for (const pair of pairs) post(pair, document, ONCE_IN_BODY);
    documents.push({ key, stamp, words, text: writer.add(Buffer.from(text)) });
  }
  const ordered = [...terms.keys()].sort().values();
  return writeSegment(
    writer,
    documents,
    ordered.map((term) => [term, terms.get(term) ?? []] as const),
  );
}

export interface Survivors {
  readonly table: Table;
  /** The numbers of the documents to keep, in order. */
  readonly kept: readonly number[];
}

/** Joins segments without reading a page or moving a text. */
export async function mergeSegments(
  inputs: readonly Survivors[],
  blobs: BlobReader,
  writer: BlobWriter,
): Promise<Segment> {
  const postings = await Promise.all(inputs.map(({ table }) => blobs.read(table.segment.postings)));
  const documents: Document[] = [];
  const cursors = inputs.map(({ table, kept }, at) => {
    const renumbered = new Int32Array(table.segment.documents).fill(-1);
    for (const old of kept) {
      renumbered[old] = documents.length;
      documents.push({ key: table.key(old), stamp: table.stamp(old), words: table.words(old), text: table.text(old) });
    }
    return { reader: new PostingsReader(postings[at] as Uint8Array), renumbered };
  });
  const inputBytes = postings.reduce((sum, { length }) => sum + length, 0);
  return writeSegment(writer, documents, mergedTerms(cursors), inputBytes);
}

function* mergedTerms(cursors: { reader: PostingsReader; renumbered: Int32Array }[]): Iterable<[string, Posting[]]> {
  for (;;) {
    const [term] = cursors.flatMap(({ reader }) => reader.term ?? []).sort();
    if (term === undefined) return;
    const list: Posting[] = [];
    for (const { reader, renumbered } of cursors.filter(({ reader }) => reader.term === term)) {
      reader.read((old, tally) => {
        const document = renumbered[old] as number;
        if (document >= 0) list.push(posting(document, tally));
      });
      reader.next();
    }
    if (list.length > 0) yield [term, list];
  }
}
