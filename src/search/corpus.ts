import type { ContentFormat } from "../markup/format.ts";
import type { Need } from "../passes/needs.ts";
import type { BlobRef } from "../storage/types.ts";

/**
 * Part of every stamp and part's id. A change to how text is read or split takes a new number, and the job then
 * replaces each stored document as it would after an edit. Version 1 had no pairs, and split words at soft hyphens.
 */
export const TERMS_VERSION = 2;

/** One page's text, whether or not anyone may see it. */
export interface Source {
  /** Names the page from one release to the next. */
  readonly key: number;
  /** Names the page and all that its words depend on. */
  readonly stamp: number;
  readonly title: string;
  readonly body: BlobRef;
  readonly hasFrontMatter: boolean;
  readonly format: ContentFormat;
  readonly showsHtml: boolean;
}

/** Some hundreds of a release's pages. An edit changes the id of one part only. */
export interface Part {
  readonly id: string;
  readonly sources: Need<Source[]>;
}

/** 53 bits of two multiplicative hashes. It is part of the stored format. */
export function numberOf(text: string): number {
  let low = 0x811c9dc5;
  let high = 0x9e3779b9;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    low = Math.imul(low ^ code, 0x85ebca6b);
    low ^= low >>> 15;
    high = Math.imul(high ^ code, 0xc2b2ae35);
    high ^= high >>> 13;
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/** As many from the start as fit, and always one, so that work on a huge page goes on. */
export function withinBytes(sources: readonly Source[], most: number): Source[] {
  let bytes = 0;
  return sources.filter(({ body }, at) => {
    bytes += body[2];
    return at === 0 || bytes <= most;
  });
}
