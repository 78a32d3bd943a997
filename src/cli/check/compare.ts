import { Buffer } from "node:buffer";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { extname, join, relative, sep } from "node:path";
import type { Problem } from "../../render/types.ts";
import { Lru } from "../../support/lru.ts";
import { type Language, maskHashes, sizeOfImage, type Token, tokenize } from "./markup.ts";
import { isSamePath, isSameScript, isSameStyle } from "./same-code.ts";

/** Minifiers and image encoders differ from Hugo's by design, so these need only exist. */
const TRANSFORMED = /\.(css|m?js|map)$|_huHASH/;
const PROCESSED_IMAGE = /_huHASH/;
const CONTEXT = 40;

/** A Unix time in seconds or finer, or a time as RFC 3339 writes it. */
const TIME = /(?<!\d)(?:(\d{10})(?:\d{3}){0,3}(?!\d)|\d{4}-\d\d-\d\dT[\d:.]{8,}(?:Z|[+-]\d\d:\d\d))/g;
const LONGEST_BUILD_MS = 3_600_000;

/** Themes print `now`, often to make browsers fetch a stylesheet again, and no two builds agree on it. */
function maskBuildTimes(text: string, builtAt: readonly number[]): string {
  return text.replace(TIME, (found, seconds?: string) => {
    const time = seconds ? Number(seconds) * 1000 : Date.parse(found);
    return builtAt.some((end) => Math.abs(end - time) < LONGEST_BUILD_MS) ? "NOW" : found;
  });
}

function quoteDifference(ours = "", theirs = ""): string {
  let same = 0;
  while (same < ours.length && ours[same] === theirs[same]) same++;
  const quote = (text: string) =>
    text ? JSON.stringify(text.slice(Math.max(0, same - CONTEXT), same + CONTEXT)) : "nothing more";
  return `Hugo has ${quote(theirs)} where Deckle has ${quote(ours)}`;
}

function words(text: string): Token[] {
  return Array.from(text.matchAll(/\S+/g), (match) => ({ text: maskHashes(match[0]), offset: match.index }));
}

/** Strings are compared as HTML, since those of a search index or a JSON feed often are. */
function isSameValue(ours: unknown, theirs: unknown): boolean {
  if (ours === theirs) return true;
  if (typeof ours === "string" && typeof theirs === "string") {
    return !firstUnlike(tokenize(ours, false), tokenize(theirs, false));
  }
  if (!(ours instanceof Object && theirs instanceof Object) || ours.constructor !== theirs.constructor) return false;
  const [ourEntries, theirEntries] = [Object.entries(ours), new Map(Object.entries(theirs))];
  return (
    ourEntries.length === theirEntries.size &&
    ourEntries.every(([key, value]) => isSameValue(value, theirEntries.get(key)))
  );
}

function isSameJson(ours: string, theirs: string): boolean {
  try {
    return isSameValue(JSON.parse(ours), JSON.parse(theirs));
  } catch (error) {
    if (error instanceof SyntaxError) return false;
    throw error;
  }
}

const IS_SAME: Record<Language, (ours: string, theirs: string) => boolean> = {
  script: isSameScript,
  style: isSameStyle,
  json: isSameJson,
  path: isSamePath,
};

/** A layout's scripts and styles come again on each of its pages. */
const sameCode = new Lru<true>(2000);

function isSameToken(ours: Token | undefined, theirs: Token | undefined): boolean {
  if (ours?.text === theirs?.text) return true;
  if (!ours?.language || ours.language !== theirs?.language) return false;
  const pair = `${ours.text}\0${theirs.text}`;
  if (sameCode.get(pair)) return true;
  const isSame = IS_SAME[ours.language](ours.text, theirs.text);
  if (isSame) sameCode.set(pair, true);
  return isSame;
}

function firstUnlike(ours: Token[], theirs: Token[]): [Token | undefined, Token | undefined] | undefined {
  for (let at = 0; at < Math.max(ours.length, theirs.length); at++) {
    if (!isSameToken(ours[at], theirs[at])) return [ours[at], theirs[at]];
  }
  return undefined;
}

/** Hugo lists a page's translations in a sitemap in an order that differs between its own runs. */
function sortTranslations(xml: string): string {
  const languageOf = (link: string) => /hreflang="([^"]*)/.exec(link)?.[1] ?? "";
  return xml.replace(/(?:<xhtml:link\s[^>]*\/>\s*)+/g, (links) =>
    links
      .split(/(?=<)/)
      .sort((a, b) => languageOf(a).localeCompare(languageOf(b)))
      .join(""),
  );
}

function split(extension: string, text: string): Token[] {
  if (/^\.(?:json|webmanifest)$/.test(extension)) return [{ text, offset: 0, language: "json" }];
  if (/^\.html?$/.test(extension)) return tokenize(text, false);
  return /^\.(?:xml|rss|atom|svg)$/.test(extension) ? tokenize(sortTranslations(text), true) : words(text);
}

function firstDifference(file: string, ours: string, theirs: string): Problem | undefined {
  const [our, their] = firstUnlike(split(extname(file), ours), split(extname(file), theirs)) ?? [];
  if (!our && !their) return undefined;
  const line = theirs.slice(0, their?.offset).split("\n").length;
  return { message: quoteDifference(our?.text, their?.text), position: { file, line } };
}

/** Holds Deckle's files, one at a time, against a folder that Hugo wrote. */
export class Comparison {
  readonly #folder: string;
  /** Hugo's files that Deckle has not yet matched, by their names without hashes. */
  readonly #unmatched: Map<string, string[]>;
  /** Hugo writes a file for each way of asking for one size, such as `48x` and `48x48`, and Deckle writes one. */
  readonly #processed = new Set<string>();

  constructor(folder: string) {
    this.#folder = folder;
    const files = readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll(sep, "/"));
    this.#unmatched = Map.groupBy(files, (file) => maskHashes(file.normalize("NFC")));
  }

  /** A generated image, such as a QR code or a resized icon, need only have the size of Hugo's. */
  compare(file: string, body: string | Uint8Array, isGenerated = false): Problem | undefined {
    const name = maskHashes(file);
    if (PROCESSED_IMAGE.test(name)) this.#processed.add(name);
    const found = this.#unmatched.get(name)?.pop();
    if (!found) return { message: "Hugo did not write this file", position: { file } };
    if (TRANSFORMED.test(name)) return undefined;
    const [ours, theirs] = [Buffer.from(body), readFileSync(join(this.#folder, found))];
    if (ours.equals(theirs)) return undefined;
    if (!theirs.includes(0)) {
      const builtAt = [Date.now(), statSync(join(this.#folder, found)).mtimeMs];
      return firstDifference(
        found,
        maskBuildTimes(ours.toString(), builtAt),
        maskBuildTimes(theirs.toString(), builtAt),
      );
    }
    const size = isGenerated ? sizeOfImage(theirs) : undefined;
    return size && size === sizeOfImage(ours)
      ? undefined
      : { message: "Deckle serves other bytes", position: { file } };
  }

  missing(): Problem[] {
    return [...this.#unmatched]
      .flatMap(([name, files]) => (this.#processed.has(name) ? [] : files))
      .map((file) => ({ message: "Deckle has no such file", position: { file } }));
  }
}
