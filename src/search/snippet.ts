import { escapeHtml } from "../go/text/html-escape.ts";
import { findPhrase, matches, type Query, type QueryWord } from "./query.ts";
import { eachWord, endingsOf } from "./words.ts";

const LENGTH = 180;
/** How much comes before the first match. */
const LEAD = 50;
/** How far a cut may move to fall between words. Some scripts have no spaces to find. */
const SLACK = 20;
const MOST_MATCHES = 100;

export interface Snippet {
  readonly text: string;
  /** The same, escaped, with each match in `<mark>`. */
  readonly html: string;
}

interface Found {
  readonly word: number;
  readonly start: number;
  readonly end: number;
}

function findWords(text: string, words: readonly QueryWord[], from: number): Found[] {
  const found: Found[] = [];
  eachWord(text.slice(from), (term, start, end) => {
    const word = words.findIndex((word) => matches(word, term) || endingsOf(term).some((end) => matches(word, end)));
    return word >= 0 && found.push({ word, start: from + start, end: from + end }) === MOST_MATCHES;
  });
  return found;
}

/** The first stretch with the most different words of the query. */
function bestStretch(text: string, found: readonly Found[]): [start: number, end: number] {
  const variety = ({ start }: Found) =>
    new Set(found.filter((other) => other.start >= start && other.end <= start + LENGTH - LEAD).map(({ word }) => word))
      .size;
  const varieties = found.map(variety);
  const first = found[varieties.indexOf(Math.max(...varieties))]?.start ?? 0;
  const between = (at: number) => {
    if (at <= 0 || at >= text.length) return Math.max(0, Math.min(at, text.length));
    const space = text.slice(at, at + SLACK).indexOf(" ");
    return space >= 0 ? at + space : at + Number(/[\udc00-\udfff]/.test(text.charAt(at)));
  };
  const start = between(Math.min(first - LEAD, text.length - LENGTH));
  return [text[start] === " " ? start + 1 : start, between(start + LENGTH)];
}

export function snippetOf(text: string, { words, phrases: [phrase] }: Query): Snippet {
  const phraseStart = phrase && findPhrase(text, phrase);
  const found = findWords(text, words, phraseStart ?? 0);
  const [start, end] = bestStretch(text, phraseStart === undefined ? found : found.slice(0, 1));
  const [before, after] = [start > 0 ? "…" : "", end < text.length ? "…" : ""];
  let html = "";
  let done = start;
  for (const match of found.filter((match) => match.start >= start && match.end <= end)) {
    html += `${escapeHtml(text.slice(done, match.start))}<mark>${escapeHtml(text.slice(match.start, match.end))}</mark>`;
    done = match.end;
  }
  return {
    text: before + text.slice(start, end) + after,
    html: before + html + escapeHtml(text.slice(done, end)) + after,
  };
}
