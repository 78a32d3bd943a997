import { eachWord, isSyllabic, pairTerm } from "./words.ts";

const SHORTEST_PREFIX = 3;
const MOST_WORDS = 12;
/** Phones curl the quotes that are typed, each language in its own way. */
const QUOTE = /["“”„«»「」]/;

export interface QueryWord {
  readonly term: string;
  /** It also matches the longer words that begin with it. */
  readonly isPrefix: boolean;
}

export interface Query {
  readonly text: string;
  readonly words: readonly QueryWord[];
  /** The terms of each quoted run of two words or more. */
  readonly phrases: readonly (readonly string[])[];
  /** The terms that a page with those phrases has in the index. */
  readonly pairs: readonly QueryWord[];
}

/** A quote that is not closed runs to the end. */
export function parseQuery(text: string): Query {
  const words = new Map<string, QueryWord>();
  const phrases: string[][] = [];
  for (const [at, part] of text.split(QUOTE).entries()) {
    const isQuoted = at % 2 === 1;
    const terms: string[] = [];
    eachWord(part, (term) => void terms.push(term));
    for (const term of terms) {
      const isPrefix = !isQuoted && (term.length >= SHORTEST_PREFIX || isSyllabic(term));
      if (words.has(term) ? isQuoted : words.size < MOST_WORDS) words.set(term, { term, isPrefix });
    }
    if (isQuoted && terms.length > 1) phrases.push(terms);
  }
  const pairs = phrases.flatMap((terms) => terms.slice(1).map((term, at) => pairTerm(terms[at] as string, term)));
  return {
    text,
    words: [...words.values()],
    phrases,
    pairs: [...new Set(pairs)].slice(0, MOST_WORDS).map((term) => ({ term, isPrefix: false })),
  };
}

export const matches = (word: QueryWord, term: string): boolean =>
  word.isPrefix ? term.startsWith(word.term) : term === word.term;

/** Where a phrase first begins in a text. Only its words count, and not what stands between them. */
export function findPhrase(text: string, phrase: readonly string[]): number | undefined {
  const recent: { term: string; start: number }[] = [];
  let found: number | undefined;
  eachWord(text, (term, start) => {
    if (recent.push({ term, start }) > phrase.length) recent.shift();
    if (phrase.every((wanted, at) => recent[at]?.term === wanted)) found = recent[0]?.start;
    return found !== undefined;
  });
  return found;
}
