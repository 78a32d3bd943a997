import type { PageKind } from "../config/types.ts";
import { Time } from "../go/time/time.ts";
import type { StoredFormat } from "../markup/format.ts";
import type { BlobRef } from "../storage/types.ts";
import { ShardTerms } from "./shard-terms.ts";

/** Pages that stand outside the content tree. */
export type StandaloneKind = "404" | "robotstxt" | "sitemap" | "sitemapindex";
export type Kind = PageKind | StandaloneKind;

export const isBranchKind = (kind: Kind): boolean =>
  kind === "section" || kind === "term" || kind === "taxonomy" || kind === "home";

/** The bits are part of the stored format. An ordinary public page has none. */
export const Flag = {
  draft: 1,
  private: 2,
  /** Read from an `index.md`: all else in its folder is a resource. */
  leaf: 4,
  /** Read from an `_index.md`. */
  branch: 8,
  noGlobalList: 16,
  noLocalList: 32,
  noRender: 64,
  noLink: 128,
  noResources: 256,
  inMenu: 512,
  /** Made from data by a content adapter. */
  adapted: 1024,
  /** A resource of a leaf bundle. Known only when the shards are put together. */
  bundled: 2048,
} as const;

export const UNLISTED = Flag.noGlobalList | Flag.noLocalList;
export const DISABLED = UNLISTED | Flag.noRender | Flag.noLink | Flag.noResources;

export interface Dates {
  readonly date: Time;
  readonly publishDate: Time;
  readonly lastmod: Time;
  readonly expiryDate: Time;
}

/** One value under a taxonomy's key in front matter. Pages that share it share the object. */
export interface TermUse {
  readonly plural: string;
  readonly value: string;
  /** The logical path of the term's page. */
  readonly path: string;
}

/** Bytes that compiling made, and that no file holds. */
export interface MadeBlob {
  readonly id: string;
  readonly ref: BlobRef;
}

/** What few pages have, or what differs from the usual. It is stored as it is. */
export interface Uncommon extends StoredFormat {
  linkTitle?: string;
  weight?: number;
  type?: string;
  layout?: string;
  slug?: string;
  /** From front matter, with its tokens expanded. */
  url?: string;
  /** The folder that its outputs go in, where that is not its logical path. */
  stem?: string;
  /** The stem comes from a permalink pattern. */
  hasPattern?: true;
  aliases?: string[];
  outputs?: string[];
  translationKey?: string;
  termWeights?: Record<string, number>;
  /** The last part of its path as it was spelt, where that is not as in the logical path. */
  name?: string;
  /** The file's path within the content, where that is not what follows "content/". */
  contentPath?: string;
  /** Its mount's place in the order of precedence. */
  rank?: number;
  /** The sites in whose lists it stands in for a missing page. */
  complements?: number[];
  body?: MadeBlob;
  /** What to tell the writer of front matter that looks meant to hide the page. */
  caution?: string;
  /** The instants of a misspelt `publishDate` and `expiryDate`, in milliseconds. */
  heldUntil?: number;
  heldFrom?: number;
  /** A list page that is private or a draft, with no cascade that says anything of the pages below it. */
  hidesOnlyItself?: true;
}

export const NOTHING_UNCOMMON: Readonly<Uncommon> = Object.freeze({});

/** Where a shard's front matter is, and which keys it has, so that a look-up of another key reads nothing. */
export interface DetailsPlace extends MadeBlob {
  readonly keys: ReadonlySet<string>;
}

/** What lists, sorts and routes need of one page in one site. It holds for every edition. */
export interface EntryFields extends Dates {
  /** Its site's position among the project's. */
  readonly site: number;
  readonly kind: Kind;
  /** Hugo's logical path: "/", "/posts", "/posts/first". */
  readonly path: string;
  /** From the site's root, or "" for a page that no file backs. */
  readonly file: string;
  readonly title: string;
  readonly flags: number;
  readonly terms: readonly TermUse[];
  readonly more: Readonly<Uncommon>;
  readonly details: DetailsPlace | undefined;
  /** Its line in `details`. */
  readonly row: number;
}

export const usualFile = (path: string): string => `content${path}.md`;

/** V8 keeps a whole number of 31 bits without a box of its own. Counted from here, such seconds span 1986 to 2054. */
const MIDDLE_SECOND = 1_600_000_000;

function packed(date: Time): Time | number {
  const offset = date.seconds - MIDDLE_SECOND;
  const isPlain = date.constructor === Time && date.nanos === 0 && date.zone === "UTC";
  return isPlain && Math.abs(offset) < 2 ** 30 ? offset | 0 : date;
}

/** What makes an entry. Without a `file`, it has the one that its path names. */
interface EntrySource extends Omit<EntryFields, "file" | "terms"> {
  readonly file: string | undefined;
  readonly terms: readonly TermUse[] | ShardTerms;
}

/** An isolate holds one for every page, so the file, the dates and the terms are objects only where they must be. */
export class Entry implements EntryFields {
  readonly site: number;
  readonly kind: Kind;
  readonly path: string;
  readonly title: string;
  readonly flags: number;
  readonly more: Readonly<Uncommon>;
  readonly details: DetailsPlace | undefined;
  readonly row: number;
  private readonly packedTerms: EntrySource["terms"];
  private readonly packedDate: Time | number;
  private readonly otherFile: string | undefined;
  private readonly otherDates: Omit<Dates, "date"> | undefined;

  constructor(fields: EntrySource) {
    const { date, publishDate, lastmod, expiryDate } = fields;
    this.site = fields.site;
    this.kind = fields.kind;
    this.path = fields.path;
    this.title = fields.title;
    this.flags = fields.flags;
    this.more = fields.more;
    this.details = fields.details;
    this.row = fields.row;
    this.packedTerms = fields.terms;
    this.packedDate = packed(date);
    this.otherFile = fields.file;
    const hasOneDate = publishDate === date && lastmod === date && expiryDate === Time.zero;
    this.otherDates = hasOneDate ? undefined : { publishDate, lastmod, expiryDate };
  }

  /** A test that does not spell out each page's file, which for a whole large site takes long. */
  static hasFileAmong(files: readonly string[]): (entry: Entry) => boolean {
    const others = new Set(files);
    const paths = new Set(files.flatMap((file) => /^content(\/.*)\.md$/s.exec(file)?.[1] ?? []));
    return (entry) => (entry.otherFile === undefined ? paths.has(entry.path) : others.has(entry.otherFile));
  }

  get file(): string {
    return this.otherFile ?? usualFile(this.path);
  }

  get terms(): readonly TermUse[] {
    const { packedTerms } = this;
    if (!(packedTerms instanceof ShardTerms)) return packedTerms;
    const terms: TermUse[] = [];
    for (let at = 0; at < this.termCount; at++) terms.push(this.termAt(at));
    return terms;
  }

  /** This, `termAt`, `seconds` and `hasOneDate` make no object, for work that goes through every page. */
  get termCount(): number {
    const { packedTerms } = this;
    return packedTerms instanceof ShardTerms ? packedTerms.countOf(this.row) : packedTerms.length;
  }

  termAt(position: number): TermUse {
    const { packedTerms } = this;
    return packedTerms instanceof ShardTerms ? packedTerms.at(this.row, position) : (packedTerms[position] as TermUse);
  }

  /** Those of `date`. */
  get seconds(): number {
    const { packedDate } = this;
    return typeof packedDate === "number" ? packedDate + MIDDLE_SECOND : packedDate.seconds;
  }

  /** It was published and last changed on its date, and does not expire. */
  get hasOneDate(): boolean {
    return this.otherDates === undefined;
  }

  get date(): Time {
    const { packedDate } = this;
    return typeof packedDate === "number" ? new Time(packedDate + MIDDLE_SECOND, 0, "UTC") : packedDate;
  }

  get publishDate(): Time {
    return this.otherDates?.publishDate ?? this.date;
  }

  get lastmod(): Time {
    return this.otherDates?.lastmod ?? this.date;
  }

  get expiryDate(): Time {
    return this.otherDates?.expiryDate ?? Time.zero;
  }

  with(changes: Partial<EntryFields>): Entry {
    const { site, kind, path, title, flags, terms, more, details, row, date, otherFile: file } = this;
    const { publishDate = date, lastmod = date, expiryDate = Time.zero } = this.otherDates ?? {};
    const fields = {
      site,
      kind,
      path,
      file,
      title,
      flags,
      terms,
      more,
      details,
      row,
      date,
      publishDate,
      lastmod,
      expiryDate,
    };
    return new Entry(Object.assign(fields, changes));
  }
}

/** A file in the content that is not a page. It belongs to the nearest page above it. */
export interface ResourceEntry {
  readonly site: number;
  /** In lower case and without a language code: the same for all its translations. */
  readonly path: string;
  /** Within the content, as it was spelt. */
  readonly contentPath: string;
  readonly file: string;
  /** Its name or its mount says which language it is for. */
  readonly namesLanguage: boolean;
  /** Of two files for one site, that of the lower rank wins. */
  readonly rank?: number;
  readonly complements?: readonly number[];
  readonly adapted?: AdaptedResource;
}

export interface AdaptedResource {
  readonly body: MadeBlob;
  readonly mediaType?: string;
  readonly name?: string;
  readonly title?: string;
  /** In the stored form of values. */
  readonly params?: unknown;
  /** Where it was already published, if the adapter passed on a resource. */
  readonly target?: string;
}

export const contentPathOf = (entry: Entry): string => entry.more.contentPath ?? entry.file.slice("content/".length);
export const linkTitleOf = (entry: Entry): string => entry.more.linkTitle ?? entry.title;
