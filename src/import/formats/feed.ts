import { SiteError } from "../../support/error.ts";
import { hashOf } from "../text.ts";
import type { Blog, Item, ReadOptions, SourceFile } from "../types.ts";

const MOST_PAGES = 10_000;

/** One document of a feed. */
export interface FeedPage {
  readonly title: string;
  readonly home: string;
  readonly total: number;
  /** The URL of the page with older items. */
  readonly next: string | undefined;
  readonly isWordPress?: boolean;
  items(): AsyncIterable<Item>;
}

/** WordPress links no further page, but has them at ?paged=2 and so on, up to a 404. */
function unlinkedPage(url: string): string {
  const next = new URL(url);
  next.searchParams.set("paged", String((Number(next.searchParams.get("paged")) || 1) + 1));
  return next.href;
}

const keyOf = ({ id, link, title, published, html }: Item) =>
  hashOf(id || link + title + published + html).slice(0, 16);

/** The items of every page. A page that fails ends the feed with a warning, since the earlier ones are written by then. */
async function* allItems(
  first: FeedPage,
  file: SourceFile,
  readPage: (file: SourceFile) => Promise<FeedPage>,
  { download, warn }: ReadOptions,
): AsyncGenerator<Item> {
  const seen = new Set<string>();
  let [page, url] = [first, file.url];
  for (let number = 1; ; number++) {
    const keys: string[] = [];
    for await (const item of page.items()) {
      // Pages overlap when the server ignores the page's number, or when a post is added meanwhile.
      if (seen.has(keyOf(item))) continue;
      keys.push(keyOf(item));
      yield item;
    }
    for (const key of keys) seen.add(key);
    const next = page.next || (page.isWordPress && url && unlinkedPage(url));
    if (!next || (keys.length === 0 && (page.total > 0 || !page.next))) return;
    try {
      if (number === MOST_PAGES) throw new SiteError(`a feed may have ${MOST_PAGES} pages`);
      const nextFile = await download(next);
      if (!nextFile && !page.next) return;
      if (!nextFile) throw new SiteError("the server answered 404");
      [page, url] = [await readPage(nextFile), next];
    } catch (error) {
      if (!(error instanceof SiteError)) throw error;
      return warn(`older posts are missing, from the page ${next} on: ${error.reason}`);
    }
  }
}

export async function readFeed(
  file: SourceFile,
  readPage: (file: SourceFile) => Promise<FeedPage>,
  options: ReadOptions,
): Promise<Blog> {
  const first = await readPage(file);
  const { title, home, total } = first;
  return { title, home: home || (options.home ?? ""), total, entries: () => allItems(first, file, readPage, options) };
}
