import { stripHtml } from "../../content/strip-html.ts";
import { compileRegexp, type Match } from "../../go/regexp/regexp.ts";
import { templateLimits } from "../../go/template/index.ts";
import { firstUpper, toLower, toUpper } from "../../go/text/letter-case.ts";
import { titleCase } from "../../go/text/title-case.ts";
import { cjkWeight, hasCjk, splitWords } from "../../go/text/words.ts";
import { toInt, toText, toTextList } from "../../go/values/cast.ts";
import { html, isList, Safe, type Value } from "../../go/values/value.ts";
import { escapePattern } from "../../support/patterns.ts";
import { namespace } from "../namespace.ts";
import { diff } from "./diff.ts";
import { truncate } from "./truncate.ts";

const toLimit = (limit: Value | undefined): number => (limit === undefined ? -1 : toInt(limit));
const isSpace = (char: string): boolean => /\p{White_Space}/u.test(char);

function among(cutset: Value): (char: string) => boolean {
  const chars = new Set(toText(cutset));
  return (char) => chars.has(char);
}

function trimLeft(text: string, isCut: (char: string) => boolean): string {
  let start = 0;
  for (const char of text) {
    if (!isCut(char)) break;
    start += char.length;
  }
  return text.slice(start);
}

function trimRight(text: string, isCut: (char: string) => boolean): string {
  let end = text.length;
  while (end > 0) {
    const start = end - ((text.codePointAt(end - 2) ?? 0) > 0xffff ? 2 : 1);
    if (!isCut(text.slice(start, end))) break;
    end = start;
  }
  return text.slice(0, end);
}

/** The text by code points. Most text has one unit for each, and needs no array. */
const characters = (text: string): string | string[] => (/[\ud800-\udbff]/.test(text) ? [...text] : text);

function cut(chars: string | string[], start: number, end: number): string {
  return typeof chars === "string" ? chars.slice(start, end) : chars.slice(start, end).join("");
}

/** The text around each occurrence. An empty one occurs at both ends and between all characters. */
const piecesAround = (text: string, part: string): string[] => (part ? text.split(part) : ["", ...text, ""]);

function checkLength(length: number): void {
  if (length > templateLimits.output) throw new Error(`the result would exceed ${templateLimits.output} characters`);
}

function replace(text: string, old: string, replacement: string, limit: number): string {
  const pieces = piecesAround(text, old);
  if (limit >= 0 && limit < pieces.length) pieces.push(pieces.splice(limit).join(old));
  checkLength(pieces.length * replacement.length);
  return pieces.join(replacement);
}

function replacePairs(args: Value[]): string {
  const text = toText(args.pop());
  const pairs = toTextList(args.length === 1 && isList(args[0]) ? args[0] : args);
  if (pairs.length % 2 === 1) throw new Error("each old string needs a new one; give them in pairs, then the input");
  if (pairs.length === 0 || text === "") return text;
  const olds = pairs.filter((_, index) => index % 2 === 0);
  const pattern = new RegExp(olds.map(escapePattern).join("|"), "gu");
  return text.replace(pattern, (old) => pairs[2 * olds.indexOf(old) + 1] ?? old);
}

function findAll(pattern: Value, text: Value, limit: Value | undefined, withGroups = true): Match[] {
  return compileRegexp(toText(pattern)).findAll(toText(text), toLimit(limit), withGroups);
}

function sliceString(text: string, bounds: readonly Value[]): string {
  const chars = characters(text);
  const [start = 0, end = chars.length] = bounds.map(toInt);
  if (bounds.length > 0 && (start < 0 || start >= chars.length || end < start || end > chars.length)) {
    throw new Error(
      `slice bounds ${start} to ${end} are out of range for ${chars.length} characters; substr is lenient`,
    );
  }
  return cut(chars, start, end);
}

function substring(text: string, offset: number, length: number | undefined): string {
  const chars = characters(text);
  const start = offset < 0 ? Math.max(offset + chars.length, 0) : offset;
  if (length === undefined) return cut(chars, start, chars.length);
  return cut(chars, start, length < 0 ? Math.max(chars.length + length, 0) : start + length);
}

function countWords(text: string): number {
  const words = splitWords(stripHtml(text));
  return hasCjk(text) ? words.reduce((sum, word) => sum + cjkWeight(word), 0) : words.length;
}

export const stringFunctions = namespace("strings", {
  "Chomp chomp": (_, text) => {
    const chomped = trimRight(toText(text), among("\r\n"));
    return text instanceof Safe && text.kind === "HTML" ? html(chomped) : chomped;
  },
  Contains: (_, text, part) => toText(text).includes(toText(part)),
  ContainsAny: (_, text, chars) => [...toText(chars)].some((char) => toText(text).includes(char)),
  ContainsNonSpace: (_, text) => /\P{White_Space}/u.test(toText(text)),
  Count: (_, part, text) => piecesAround(toText(text), toText(part)).length - 1,
  "CountRunes countrunes": (_, text) => characters(stripHtml(toText(text)).replace(/[ \t\r\n]/g, "")).length,
  "CountWords countwords": (_, text) => countWords(toText(text)),
  Diff: ({ needs }, oldName, old, newName, next) =>
    diff(toText(oldName), toText(old), toText(newName), toText(next), needs),
  "FindRE findRE": (_, pattern, text, ...[limit]) =>
    findAll(pattern, text, limit, false).map(({ groups }) => groups[0] ?? ""),
  "FindRESubmatch findRESubmatch": (_, pattern, text, ...[limit]) =>
    findAll(pattern, text, limit).map(({ groups }) => Array.from(groups, (group) => group ?? "")),
  FirstLower: (_, text) => toText(text).replace(/^./su, (first) => first.toLowerCase()),
  FirstUpper: (_, text) => firstUpper(toText(text)),
  "HasPrefix hasPrefix": (_, text, prefix) => toText(text).startsWith(toText(prefix)),
  "HasSuffix hasSuffix": (_, text, suffix) => toText(text).endsWith(toText(suffix)),
  Repeat: (_, count, text) => {
    if (toInt(count) < 0) throw new Error("the count must not be negative");
    checkLength(toText(text).length * toInt(count));
    return toText(text).repeat(toInt(count));
  },
  "Replace replace": (_, text, old, next, ...[limit]) =>
    replace(toText(text), toText(old), toText(next), toLimit(limit)),
  ReplacePairs: (_, first, second, ...rest) => replacePairs([first, second, ...rest]),
  "ReplaceRE replaceRE": (_, pattern, replacement, text, ...[limit]) =>
    compileRegexp(toText(pattern)).replace(toText(text), toText(replacement), toLimit(limit)),
  RuneCount: (_, text) => characters(toText(text)).length,
  "SliceString slicestr": (_, text, ...bounds) => sliceString(toText(text), bounds),
  "Split split": (_, text, separator) =>
    toText(separator) ? toText(text).split(toText(separator)) : [...toText(text)],
  "Substr substr": (_, text, start, ...[length]) =>
    substring(toText(text), toInt(start), length === undefined ? undefined : toInt(length)),
  "Title title": ({ config }, text) => titleCase(toText(text), config.titleCaseStyle),
  "ToLower lower": (_, text) => toLower(toText(text)),
  "ToUpper upper": (_, text) => toUpper(toText(text)),
  "Trim trim": (_, text, cutset) => trimRight(trimLeft(toText(text), among(cutset)), among(cutset)),
  TrimLeft: (_, cutset, text) => trimLeft(toText(text), among(cutset)),
  TrimRight: (_, cutset, text) => trimRight(toText(text), among(cutset)),
  TrimSpace: (_, text) => trimRight(trimLeft(toText(text), isSpace), isSpace),
  TrimPrefix: (_, prefix, text) => {
    const [whole, part] = [toText(text), toText(prefix)];
    return whole.startsWith(part) ? whole.slice(part.length) : whole;
  },
  TrimSuffix: (_, suffix, text) => {
    const [whole, part] = [toText(text), toText(suffix)];
    return whole.endsWith(part) ? whole.slice(0, whole.length - part.length) : whole;
  },
  "Truncate truncate": (_, size, first, ...[second]) =>
    html(second === undefined ? truncate(first, toInt(size), " …") : truncate(second, toInt(size), first)),
});
