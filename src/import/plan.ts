import { splitFrontMatter } from "../data/front-matter.ts";
import { toParams } from "../data/params.ts";
import { tryText } from "../go/values/cast.ts";
import { Params } from "../go/values/value.ts";
import { SiteError } from "../support/error.ts";
import { linkToPage, type Redirect, redirectSource } from "./addresses.ts";
import { type Destination, type Post, toPost } from "./post.ts";
import { detached, hashOf } from "./text.ts";
import type { Blog, Item } from "./types.ts";

/** What becomes of one item. Paths are within the content folder. */
export type Step =
  /** `stem` is a path without ".md" or "/index.md". */
  | { kind: "new"; post: Post; stem: string; url: string | undefined; warnings: readonly string[] }
  /** An earlier import brought it in. The file may have been moved or edited since. */
  | { kind: "known"; post: Post; path: string; url: string | undefined }
  /** `cause` is the reason without its particulars, for the count. */
  | { kind: "skip"; cause: string; reason: string };

interface SitePage {
  readonly path: string;
  readonly url: string | undefined;
  readonly isHidden: boolean;
}

/** A page under one of these names would take the place of a list, or make a bundle of a whole section. */
const RESERVED = ["index", "posts", "tags", "categories", "archive", "search"];

const urlKey = (url: string) => url.replace(/^\/|\/(index\.html)?$/g, "").toLowerCase();
/** In lower case, since some file systems ignore case. */
const stemKey = (path: string) => path.replace(/(\/index)?\.\w+$/, "").toLowerCase();
const skip = (cause: string, reason = cause): Step => ({ kind: "skip", cause, reason });

/** A file that is half edited is still not to be overwritten, and is no reason to stop. */
function paramsOf(text: string, path: string): Params {
  try {
    return toParams(splitFrontMatter(text, path).data);
  } catch (error) {
    if (error instanceof SiteError) return new Params();
    throw error;
  }
}

/** Decides where each item goes. It holds names and ids, and no text, so that a blog of any size fits in memory. */
export class Planner {
  readonly #blog: Blog;
  readonly #destination: Destination;
  /** The names in use. A page that has no `guid` is given by its path. */
  readonly #stems = new Map<string, string | undefined>(RESERVED.map((name) => [name, undefined]));
  readonly #known = new Map<string, SitePage>();
  /** The path of each item that this import has met, by its id. */
  readonly #met = new Map<string, string>();
  readonly #byUrl = new Map<string, string>();
  readonly #redirects = new Map<string, string>();

  constructor(blog: Blog, destination: Destination) {
    this.#blog = blog;
    this.#destination = destination;
    for (const [from, file] of Object.entries(blog.feeds ?? {})) this.#redirect(redirectSource(from), `/${file}`);
  }

  /** A folder that the site has. Folders are to be added before pages. */
  addFolder(path: string): void {
    this.#stems.set(path.toLowerCase(), undefined);
  }

  /** A page that the site has. One whose `guid` is an item's id is that item, wherever it has moved. */
  addPage(path: string, text: string): void {
    const params = paramsOf(text, path);
    const [guid, url] = ["guid", "url"].map((key) => detached(tryText(params.get(key) ?? null) ?? "") || undefined);
    this.#stems.set(stemKey(path), guid ? undefined : path);
    if (guid) this.#known.set(guid, { path, url, isHidden: Boolean(params.get("draft") || params.get("private")) });
    if (url || !guid) this.#byUrl.set(urlKey(url ?? stemKey(path)), path);
  }

  get hasPlaced(): boolean {
    return this.#met.size > 0;
  }

  get redirects(): Redirect[] {
    return [...this.#redirects].map(([from, to]) => ({ from, to }));
  }

  plan(item: Item): Step {
    try {
      const post = toPost(item, this.#blog, this.#destination);
      return post ? this.#place(post) : skip("it has no title, text or audio");
    } catch (error) {
      if (error instanceof RangeError) return skip("its HTML is nested too deeply to convert");
      throw error;
    }
  }

  #place(post: Post): Step {
    const earlier = this.#met.get(post.guid);
    if (earlier) return skip("it has the id of an earlier item", `it has the id of an earlier item, ${earlier}`);
    const known = this.#known.get(post.guid);
    if (!known) return this.#placeNew(post);
    this.#met.set(detached(post.guid), known.path);
    if (!known.isHidden) this.#redirectTo(post, known.url);
    return { kind: "known", post, path: known.path, url: known.url };
  }

  #placeNew(post: Post): Step {
    const plain = post.item.kind === "page" ? post.name : `posts/${post.name}`;
    // A file under a post's own date and name that has no id is most likely the post, rewritten.
    const rewritten = post.item.kind === "post" && this.#stems.get(plain);
    const stem = detached(this.#stems.has(plain) ? `${plain}-${hashOf(post.guid).slice(0, 8)}` : plain);
    const obstacle = rewritten || (this.#stems.has(stem) && stem);
    if (obstacle) return skip("a file has its name", `${obstacle} exists, and was left as it is`);
    const rival = post.url && this.#byUrl.get(urlKey(post.url));
    // A redirect needs a target that no setting moves.
    const fixed = post.formerSources.length > 0 && post.status === "public" ? `/${stem}/` : undefined;
    const url = post.url && !rival ? post.url : fixed;
    this.#stems.set(stem, undefined);
    this.#met.set(detached(post.guid), stem);
    if (url) this.#byUrl.set(detached(urlKey(url)), stem);
    this.#redirectTo(post, url);
    const warnings = [...post.warnings, ...(rival ? [`${rival} has the path ${post.url}, so it gets a new one`] : [])];
    return { kind: "new", post, stem, url, warnings };
  }

  /** Only for a public post, since anyone can follow a redirect, and its target tells the title. */
  #redirectTo({ status, formerSources, item }: Post, url: string | undefined): void {
    if (status !== "public") return;
    for (const source of formerSources) this.#redirect(source, url);
    for (const plural of ["categories", "tags"] as const) {
      for (const { name, link } of item[plural]) {
        if (link) this.#redirect(redirectSource(link), this.#destination.termPath(plural, name));
      }
    }
  }

  #redirect(from: string | undefined, url: string | undefined): void {
    if (!from || !url || this.#redirects.has(from)) return;
    const to = linkToPage(url, this.#destination.basePath);
    if (urlKey(from) !== urlKey(to)) this.#redirects.set(detached(from), detached(to));
  }
}
