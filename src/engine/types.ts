import type { CompileRequest, CompileStep } from "../compile/types.ts";
import type { WatchedList } from "../feeds/websub.ts";
import type { Renderer } from "../render/renderer.ts";
import type { Answered, HiddenPage, Output, RequestContext, View } from "../render/types.ts";
import type { Ruled } from "../routing/rules/index.ts";
import type { Asked } from "../routing/rules/pattern.ts";
import type { Walked, WalkOptions } from "../routing/walk.ts";
import type { SearchAnswer } from "../search/answer.ts";
import type { IndexStore } from "../search/head.ts";
import type { Release } from "../storage/types.ts";

export type SearchPage = (index: IndexStore, query: string, page: number) => Promise<Output | undefined>;

/** A release between two neighbouring publish or expiry instants, as one audience sees it. */
export interface Edition {
  /** Differs whenever any URL's bytes may. */
  readonly key: string;
  /** The next publish or expiry instant, or Infinity. */
  readonly endsAt: number;
  readonly baseUrl: string;
  /** The base URL's path, decoded and without its last slash. */
  readonly basePath: string;
  /** `[deckle] private`: the whole site is closed. */
  readonly isPrivate: boolean;
  /** `[deckle] hub`: the WebSub hub to tell of changed feeds. */
  readonly hub: string | undefined;
  /** Whether the engine holds its page tree and templates, so that `start` would wait for nothing. */
  readonly isLoaded: boolean;
  /** Loads the edition, for work that renders on its own account, as a precomputing task does. */
  start(context: RequestContext): Promise<Renderer>;
  /** Answers a decoded URL path, base path included. Throws a SiteError if the render fails. */
  respond(context: RequestContext, path: string): Promise<Answered>;
  /** What `_redirects` or netlify.toml says of a URL, if anything. */
  ruleFor(context: RequestContext, asked: Asked, isMissing: boolean): Promise<Ruled | undefined>;
  /** Every public URL with its output, under the file name that Hugo would give it. */
  walk(context: RequestContext, options?: WalkOptions): AsyncIterable<Walked>;
  /** Some of the lists that have feeds, with what tells whether those have changed. */
  feedLists(context: RequestContext, start: number, count: number): Promise<WatchedList[]>;
  /** Looks in every language, unless one is named. */
  search(
    context: RequestContext,
    index: IndexStore,
    query: string,
    language?: string,
    page?: number,
  ): Promise<SearchAnswer>;
  /** What renders the page at a path with the results of a query, if its layout is "search". */
  searchPageAt(context: RequestContext, path: string): Promise<SearchPage | undefined>;
  /** One bounded step towards an index of this release. True if nothing was left to do. */
  updateSearch(context: RequestContext, index: IndexStore): Promise<boolean>;
  /** The path of the page that a path belongs to: its own, or that of the bundle that holds the file. */
  ownerOf(context: RequestContext, path: string): Promise<string | undefined>;
  hiddenPages(context: RequestContext): Promise<HiddenPage[]>;
}

/** Lives as long as its isolate or process, and holds only finished plain data between requests. */
export interface Engine {
  /** Indexes, parses every template and renders samples. Throws a SiteError for a site that must not go live. */
  compile(request: CompileRequest): Promise<CompileStep>;
  /** Needs no storage, so that a cached response costs none. */
  open(release: Release, view: View): Edition;
}
