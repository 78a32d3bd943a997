import { fromStored, type Stored, toStored } from "../data/stored.ts";
import { Time } from "../go/time/time.ts";
import type { Params } from "../go/values/value.ts";
import type { Need } from "../passes/needs.ts";
import { fromBlob } from "../passes/tree-files.ts";
import { getOrMake } from "../support/memo.ts";
import type { Details } from "./describe.ts";
import {
  type DetailsPlace,
  Entry,
  type Kind,
  type MadeBlob,
  NOTHING_UNCOMMON,
  type ResourceEntry,
  type TermUse,
  type Uncommon,
  usualFile,
} from "./entry.ts";
import { ShardTerms } from "./shard-terms.ts";

/** The two halves of one part of the catalog. Every request needs the rows; few need the details. */
export interface CatalogShard {
  readonly rows: MadeBlob;
  readonly details: MadeBlob;
}

export interface Rows {
  readonly entries: readonly Entry[];
  readonly resources: readonly ResourceEntry[];
}

/** A page on its way into a shard, with its details already in their stored form. */
export interface IndexedPage {
  readonly entry: Entry;
  readonly line: string;
  readonly keys: Iterable<string>;
}

/** Seconds alone stand for UTC. */
type StoredTime = number | [seconds: number, nanos: number, zone: string];

/** `file` is "" where the path says it. `dates` holds the date alone when the other three are as they usually are. */
type StoredRow = [
  site: number,
  kind: number,
  path: string,
  file: string,
  title: string,
  flags: number,
  terms: number[],
  dates: StoredTime[],
  more?: number,
];

interface StoredRows {
  readonly version: 1;
  readonly keys: string[];
  readonly terms: [plural: string, value: string][];
  /** Many pages have the same, such as one type. */
  readonly mores: Uncommon[];
  readonly rows: StoredRow[];
  readonly resources: readonly ResourceEntry[];
}

const KINDS: readonly Kind[] = ["page", "section", "home", "taxonomy", "term"];
const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** Sets a reserved field's name apart from that of a param among a shard's keys. */
export const fieldKey = (name: string): string => `.${name}`;

export function indexedPage(entry: Entry, { params, fields }: Details): IndexedPage {
  const keys = [...params.keys(), ...[...fields.keys()].map(fieldKey)];
  return { entry, keys, line: JSON.stringify([toStored(params), toStored(fields)]) };
}

/** A page that moves from an old shard to a new one, unchanged. To take all the old shard's keys along does no harm. */
export const reindexedPage = (entry: Entry, line: string): IndexedPage => ({
  entry,
  line,
  keys: entry.details?.keys ?? [],
});

export function decodeDetails(line: string): Details {
  const [params, fields] = JSON.parse(line) as [Stored, Stored];
  return { params: fromStored(params) as Params, fields: fromStored(fields) as Params };
}

const storeTime = ({ seconds, nanos, zone }: Time): StoredTime =>
  nanos === 0 && zone === "UTC" ? seconds : [seconds, nanos, zone];

function readTime(stored: StoredTime): Time {
  return typeof stored === "number" ? new Time(stored, 0, "UTC") : new Time(...stored);
}

function storeDates({ date, publishDate, lastmod, expiryDate }: Entry): StoredTime[] {
  const isDate = (time: Time) => time.compare(date) === 0 && time.zone === date.zone;
  const isUsual = isDate(publishDate) && isDate(lastmod) && expiryDate.IsZero();
  return (isUsual ? [date] : [date, publishDate, lastmod, expiryDate]).map(storeTime);
}

/** Gives equal values one number, so that each is stored, and later held, once. */
class Numbering<T> {
  readonly values: T[] = [];
  readonly #numbers = new Map<string, number>();

  numberOf(value: T): number {
    return getOrMake(this.#numbers, JSON.stringify(value), () => this.values.push(value) - 1);
  }
}

export function encodeShard(pages: readonly IndexedPage[], resources: readonly ResourceEntry[]) {
  const terms = new Numbering<[string, string]>();
  const mores = new Numbering<Uncommon>();
  const rows = pages.map(({ entry }): StoredRow => {
    const { site, kind, path, file, title, flags, more } = entry;
    const row: StoredRow = [
      site,
      KINDS.indexOf(kind),
      path,
      file === usualFile(path) ? "" : file,
      title,
      flags,
      entry.terms.map(({ plural, value }) => terms.numberOf([plural, value])),
      storeDates(entry),
    ];
    if (more !== NOTHING_UNCOMMON) row[8] = mores.numberOf(more);
    return row;
  });
  const keys = new Set<string>();
  for (const group of new Set(pages.map((page) => page.keys))) for (const key of group) keys.add(key);
  const stored: StoredRows = {
    version: 1,
    keys: [...keys].sort(),
    terms: terms.values,
    mores: mores.values,
    rows,
    resources,
  };
  return {
    rows: encoder.encode(JSON.stringify(stored)),
    details: encoder.encode(pages.map((page) => page.line).join("\n")),
  };
}

export function decodeRows(
  bytes: Uint8Array,
  place: MadeBlob,
  termOf: (plural: string, value: string) => TermUse,
): Rows {
  const stored = JSON.parse(decoder.decode(bytes)) as StoredRows;
  const details: DetailsPlace = { ...place, keys: new Set(stored.keys) };
  const uses = stored.terms.map((term) => termOf(term[0], term[1]));
  const terms = new ShardTerms(
    uses,
    stored.rows.map((fields) => fields[6]),
  );
  // A new isolate runs this for every page before it is compiled, when taking a list apart by iterator is slow.
  const entries = stored.rows.map((fields, row): Entry => {
    const { 0: site, 1: kind, 2: path, 3: file, 4: title, 5: flags, 7: dates, 8: more } = fields;
    const date = readTime(dates[0] as StoredTime);
    const hasOneDate = dates.length === 1;
    return new Entry({
      site,
      kind: KINDS[kind] as Kind,
      path,
      file: file || undefined,
      title,
      flags,
      terms,
      more: more === undefined ? NOTHING_UNCOMMON : (stored.mores[more] as Uncommon),
      details,
      row,
      date,
      publishDate: hasOneDate ? date : readTime(dates[1] as StoredTime),
      lastmod: hasOneDate ? date : readTime(dates[2] as StoredTime),
      expiryDate: hasOneDate ? Time.zero : readTime(dates[3] as StoredTime),
    });
  });
  return { entries, resources: stored.resources };
}

export const detailsNeed = ({ id, ref }: MadeBlob): Need<string[]> => ({
  key: `details/${id}`,
  ...fromBlob(ref, (bytes) => decoder.decode(bytes).split("\n")),
  weigh: (lines) => ref[2] + lines.length * 24,
});
