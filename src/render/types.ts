import type { WatchedList } from "../feeds/websub.ts";
import type { IndexStore } from "../search/head.ts";
import type { HiddenReason } from "../site/structure/visibility.ts";
import type { BlobWriter, FileEntry, Release, ReleaseOptions, Storage, Tree } from "../store/types.ts";
import type { Position, SiteError } from "../values/error.ts";

/** Who is reading. A preview also shows drafts and scheduled pages, and the owner sees every page. */
export type Audience = "public" | "preview" | "owner";

export interface View {
  readonly now: number;
  readonly audience: Audience;
  /** Replaces the release's base URL, so that a preview's links stay inside it. */
  readonly baseUrl?: string;
  /** The path of one hidden page to serve all the same, for a shared link. No list shows it. */
  readonly alsoShow?: string;
}

export type Output =
  | {
      readonly kind: "document";
      readonly status: 200 | 404;
      readonly body: string | Uint8Array;
      readonly mediaType: string;
      /** `brief` read the clock or a remote file; `immutable` has its hash in its name. */
      readonly life: "edition" | "brief" | "immutable";
      /** For a list: the URL of its folder, under which its feeds are. */
      readonly feedBase?: string;
    }
  | { readonly kind: "file"; readonly file: FileEntry; readonly mediaType: string; readonly isImmutable?: boolean }
  /** An alias has a `page`, which a static host would serve in place of the 301. */
  | { readonly kind: "redirect"; readonly location: string; readonly page?: string };

export interface Walked {
  readonly file: string;
  readonly path: string;
  readonly output: Output;
}

export interface WalkOptions {
  /** Takes the error of a page that fails, and lets the walk go on. */
  onError?(error: SiteError): void;
}

export interface Problem {
  readonly message: string;
  readonly position?: Position;
}

/** One request's work. It counts the waits for storage, and gathers warnings. */
export interface Visit {
  readonly storage: Storage;
  rounds: number;
  readonly warnings: Problem[];
}

export interface HiddenPage {
  readonly file: string;
  readonly url: string;
  readonly reason: HiddenReason;
  /** When a scheduled page appears, or when an expired one went. */
  readonly at?: number;
}

export interface SearchAnswer {
  readonly results: readonly { readonly url: string; readonly title: string; readonly snippet: string }[];
  /** False if some pages are left out until the scheduled job has indexed them. */
  readonly isComplete: boolean;
}

export type SearchPage = (index: IndexStore, query: string) => Promise<Output | undefined>;

/** A release between two neighbouring publish or expiry instants, as one audience sees it. */
export interface Edition {
  /** Differs whenever any URL's bytes may. */
  readonly key: string;
  /** The next publish or expiry instant, or Infinity. */
  readonly endsAt: number;
  readonly baseUrl: string;
  /** `[deckle] private`: the whole site is closed. */
  readonly isPrivate: boolean;
  /** `[deckle] hub`: the WebSub hub to tell of changed feeds. */
  readonly hub: string | undefined;
  /** Answers a decoded URL path, base path included. Throws a SiteError if the render fails. */
  respond(visit: Visit, path: string): Promise<Output>;
  /** Every public URL with its output, under the file name that Hugo would give it. */
  walk(visit: Visit, options?: WalkOptions): AsyncIterable<Walked>;
  /** The paths whose outputs read the whole site, and so are worth precomputing: feeds, sitemaps, indexes. */
  wholeSitePaths(visit: Visit): Promise<string[]>;
  /** Some of the lists that have feeds, with what tells whether those have changed. */
  feedLists(visit: Visit, start: number, count: number): Promise<WatchedList[]>;
  /** Looks in every language, unless one is named. */
  search(visit: Visit, index: IndexStore, query: string, language?: string): Promise<SearchAnswer>;
  /** What renders the page at a path with the results of a query, if its layout is "search". */
  searchPageAt(visit: Visit, path: string): Promise<SearchPage | undefined>;
  /** One bounded step towards an index of this release. True if nothing was left to do. */
  updateSearch(visit: Visit, index: IndexStore): Promise<boolean>;
  /** Stores the related-content index, unless it is stored already. True if it wrote. */
  precomputeRelated(visit: Visit): Promise<boolean>;
  /** The path of the page that a path belongs to: its own, or that of the bundle that holds the file. */
  ownerOf(visit: Visit, path: string): Promise<string | undefined>;
  hiddenPages(visit: Visit): Promise<HiddenPage[]>;
}

export interface CompileOptions extends ReleaseOptions {
  /** Leaves out the default theme and everything else that Deckle adds. */
  readonly hugoOnly?: boolean;
}

/** One bounded step of turning a tree into a release's `site`. */
export interface CompileRequest {
  readonly tree: Tree;
  readonly options: CompileOptions;
  readonly previous: Release | undefined;
  /** What the last step returned, as JSON. */
  readonly progress: unknown;
  readonly storage: Storage;
  readonly writer: BlobWriter;
  readonly now: number;
}

export type CompileStep =
  | { readonly done: false; readonly progress: unknown; readonly objects: string[]; readonly share: number }
  | {
      readonly done: true;
      readonly site: unknown;
      readonly objects: string[];
      readonly warnings: Problem[];
      readonly hidden: HiddenPage[];
    };

/** Lives as long as its isolate or process, and holds only finished plain data between requests. */
export interface Engine {
  /** Indexes, parses every template and renders samples. Throws a SiteError for a site that must not go live. */
  compile(request: CompileRequest): Promise<CompileStep>;
  /** Needs no storage, so that a cached response costs none. */
  open(release: Release, view: View): Edition;
}
