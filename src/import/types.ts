import type { Element } from "hast";

/** A file that may be read more than once. */
export interface SourceFile {
  /** For messages. */
  readonly name: string;
  /** Within its archive or folder. */
  readonly path: string;
  readonly size: number;
  /** Where it was downloaded from. */
  readonly url?: string;
  read(): AsyncIterable<Uint8Array>;
}

/** What the writer gave: a file, an archive or a folder. Import reads no other local file. */
export interface Source {
  readonly name: string;
  readonly files: readonly SourceFile[];
  /** The file that was named, if it is no archive. */
  readonly main?: SourceFile;
}

export interface ReadOptions {
  /** The old site's address, for an export that does not state it. */
  readonly home?: string;
  /** Part of the path of the files to read, for an archive with several blogs. */
  readonly blog?: string;
  /** Gets a further page of a feed. It is undefined for a 404. */
  download(url: string): Promise<SourceFile | undefined>;
  warn(message: string): void;
}

/** A feed or an export that has been read through once, and is whole. */
export interface Blog {
  /** Whose export it is. A feed has none. */
  readonly platform?: string;
  readonly title: string;
  readonly description?: string;
  readonly home: string;
  /** Whether links to `home` lead to this blog alone, and so should lead to the new site. */
  readonly ownsHost?: boolean;
  /** For an export whose dates are all in UTC. */
  readonly timeZone?: string;
  /** The paths of its old feeds, each with the file that takes its place. */
  readonly feeds?: Readonly<Record<string, string>>;
  /** How many posts and pages to expect, at least. */
  readonly total: number;
  entries(): AsyncIterable<Entry>;
  /** The archive's copy of a picture or sound. */
  findMedia?(url: string): SourceFile | undefined;
}

export type Entry =
  | Item
  /** A post that is left out, and named. */
  | { readonly kind: "skip"; readonly item: Item; readonly reason: string }
  /** What is no post, and is only counted. */
  | { readonly kind: "other"; readonly what: string; readonly count: number };

/** Tells the writer what a post lost. */
export interface Report {
  warn(message: string): void;
  /** For what is too common to name each time. */
  omit(what: string): void;
}

/** What all feeds and exports have in common. Whatever one leaves out is "". */
export interface Item {
  readonly kind: "post" | "page";
  readonly id: string;
  readonly link: string;
  /** What a link post is about. */
  readonly externalUrl: string;
  readonly inReplyTo: string;
  /** Plain text, as are `summary` and `author`. */
  readonly title: string;
  readonly summary: string;
  readonly author: string;
  readonly html: string;
  /** What a reader sees first, and has to open to see the rest. */
  readonly contentWarning: string;
  /** What relative URLs in `html` start from, if that is not `link`. */
  readonly base: string;
  readonly published: string;
  readonly updated: string;
  readonly isDraft: boolean;
  readonly isPrivate: boolean;
  readonly categories: readonly Term[];
  readonly tags: readonly Term[];
  readonly enclosures: readonly Enclosure[];
  /** The picture that stands for it. */
  readonly image: string;
  /** Other URLs that led to it. */
  readonly formerLinks: readonly string[];
  readonly warnings: readonly string[];
  /** Turns the platform's own markup into plain HTML. */
  readonly tidy?: (body: Element, report: Report) => void;
}

export interface Term {
  readonly name: string;
  /** The URL of its old list of posts. */
  readonly link?: string;
}

export interface Enclosure {
  readonly url: string;
  /** A media type, or only its first half and the slash. */
  readonly type: string;
  readonly length?: string;
  readonly duration?: string;
  readonly alt?: string;
}

const BLANK: Item = {
  kind: "post",
  id: "",
  link: "",
  externalUrl: "",
  inReplyTo: "",
  title: "",
  summary: "",
  author: "",
  html: "",
  contentWarning: "",
  base: "",
  published: "",
  updated: "",
  isDraft: false,
  isPrivate: false,
  categories: [],
  tags: [],
  enclosures: [],
  image: "",
  formerLinks: [],
  warnings: [],
};

export const makeItem = (fields: Partial<Item>): Item => ({ ...BLANK, ...fields });
export const other = (what: string, count = 1): Entry => ({ kind: "other", what, count });
