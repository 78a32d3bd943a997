import { Buffer } from "node:buffer";
import { readdirSync, readFileSync } from "node:fs";
import { extname, join, relative, sep } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Problem } from "../../render/types.ts";
import { maskHashes, type Token, tokenize } from "./markup.ts";

/** Minifiers and image encoders differ from Hugo's by design, so these need only exist. */
const TRANSFORMED = /\.(css|m?js|map)$|_huHASH/;
const CONTEXT = 40;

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

function isSameJson(ours: string, theirs: string): boolean {
  try {
    return isDeepStrictEqual(JSON.parse(maskHashes(ours)), JSON.parse(maskHashes(theirs)));
  } catch {
    return false;
  }
}

function firstDifference(file: string, ours: string, theirs: string): Problem | undefined {
  const extension = extname(file);
  if (extension === ".json" && isSameJson(ours, theirs)) return undefined;
  const split = [".html", ".xml"].includes(extension) ? (text: string) => tokenize(text, extension === ".xml") : words;
  const [ourTokens, theirTokens] = [split(ours), split(theirs)];
  for (let index = 0; index < Math.max(ourTokens.length, theirTokens.length); index++) {
    const [our, their] = [ourTokens[index], theirTokens[index]];
    if (our?.text === their?.text) continue;
    const line = theirs.slice(0, their?.offset).split("\n").length;
    return { message: quoteDifference(our?.text, their?.text), position: { file, line } };
  }
  return undefined;
}

/** Holds Deckle's files, one at a time, against a folder that Hugo wrote. */
export class Comparison {
  readonly #folder: string;
  /** Hugo's files that Deckle has not yet matched, by their names without hashes. */
  readonly #unmatched: Map<string, string[]>;

  constructor(folder: string) {
    this.#folder = folder;
    const files = readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll(sep, "/"));
    this.#unmatched = Map.groupBy(files, (file) => maskHashes(file.normalize("NFC")));
  }

  compare(file: string, body: string | Uint8Array): Problem | undefined {
    const name = maskHashes(file);
    const found = this.#unmatched.get(name)?.pop();
    if (!found) return { message: "Hugo did not write this file", position: { file } };
    if (TRANSFORMED.test(name)) return undefined;
    const [ours, theirs] = [Buffer.from(body), readFileSync(join(this.#folder, found))];
    if (ours.equals(theirs)) return undefined;
    if (theirs.includes(0)) return { message: "Deckle serves other bytes", position: { file } };
    return firstDifference(found, ours.toString(), theirs.toString());
  }

  missing(): Problem[] {
    return [...this.#unmatched.values()]
      .flat()
      .map((file) => ({ message: "Deckle has no such file", position: { file } }));
  }
}
