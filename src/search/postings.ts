/*
 * A term and the documents that have it, in unsigned LEB128: the term's length and its UTF-16 units, the length
 * of the rest, and then for each document twice its distance from the last, plus 1 if a tally follows.
 */

/** A document's number times 256, plus its tally: twice the term's count in the body, plus 1 if it is in the title. */
export type Posting = number;

export const posting = (document: number, tally: number): Posting => document * 256 + tally;
export const documentOf = (posting: Posting): number => posting >>> 8;
export const tallyOf = (posting: Posting): number => posting & 255;

export const IN_TITLE = 1;
export const ONCE_IN_BODY = 2;

export const addTallies = (a: number, b: number): number => Math.min(254, (a & 254) + (b & 254)) | ((a | b) & IN_TITLE);

export class PostingsWriter {
  #bytes: Uint8Array;
  length = 0;

  constructor(expectedBytes = 0) {
    this.#bytes = new Uint8Array(expectedBytes + 4096);
  }

  get bytes(): Uint8Array {
    return this.#bytes.subarray(0, this.length);
  }

  write(term: string, postings: readonly Posting[]): void {
    const numbers: number[] = [];
    let last = 0;
    for (const posting of postings) {
      const gap = (documentOf(posting) - last) * 2;
      if (tallyOf(posting) === ONCE_IN_BODY) numbers.push(gap);
      else numbers.push(gap + 1, tallyOf(posting));
      last = documentOf(posting);
    }
    this.#number(term.length);
    for (let at = 0; at < term.length; at++) this.#number(term.charCodeAt(at));
    this.#number(numbers.reduce((size, number) => size + Math.ceil((32 - Math.clz32(number | 1)) / 7), 0));
    for (const number of numbers) this.#number(number);
  }

  #number(number: number): void {
    if (this.length + 5 > this.#bytes.length) {
      const larger = new Uint8Array(Math.ceil(this.#bytes.length * 1.5));
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    let rest = number;
    for (; rest > 127; rest >>>= 7) this.#bytes[this.length++] = (rest & 127) | 128;
    this.#bytes[this.length++] = rest;
  }
}

/** Steps through the terms in some bytes, in order. */
export class PostingsReader {
  /** Undefined past the last. */
  term: string | undefined;
  readonly #bytes: Uint8Array;
  #at = 0;
  #end = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
    this.next();
  }

  next(): void {
    this.#at = this.#end;
    this.term = undefined;
    if (this.#at >= this.#bytes.length) return;
    let term = "";
    for (let left = this.#number(); left > 0; left--) term += String.fromCharCode(this.#number());
    const size = this.#number();
    this.#end = this.#at + size;
    this.term = term;
  }

  /** Once for each term at most. */
  read(context: (document: number, tally: number) => void): void {
    for (let document = 0; this.#at < this.#end; ) {
      const gap = this.#number();
      document += gap >>> 1;
      context(document, gap & 1 ? this.#number() : ONCE_IN_BODY);
    }
  }

  #number(): number {
    let number = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.#bytes[this.#at++] ?? 0;
      number |= (byte & 127) << shift;
      if (byte < 128) return number;
    }
  }
}
