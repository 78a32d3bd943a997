import { type Entry, Flag } from "../../catalog/entry.ts";
import { WriteError } from "../error.ts";
import { tagsField } from "../post.ts";
import type { StoredPost, WritableSite } from "../site.ts";
import { propertiesOf } from "./properties.ts";

const USUAL_LIMIT = 20;
const MOST_LIMIT = 100;

/** A page of a list, by the query's `limit` and `offset`. */
export function paged<T>(items: readonly T[], query: URLSearchParams): T[] {
  const [offset = 0, limit = 0] = ["offset", "limit"].map((name) =>
    Math.max(0, Number.parseInt(query.get(name) ?? "", 10) || 0),
  );
  return items.slice(offset, offset + Math.min(MOST_LIMIT, limit || USUAL_LIMIT));
}

/** A site with no host in its base URL is at the one that was asked. */
export const addressOf = (site: WritableSite, path: string, origin: string): string =>
  new URL(path, new URL(site.config.baseURL, origin)).href;

export const urlOf = (site: WritableSite, entry: Entry, origin: string): string =>
  addressOf(site, site.pathsOf(entry).link, origin);

export function sourceOf(site: WritableSite, { entry, post }: StoredPost, origin: string) {
  const url = urlOf(site, entry, origin);
  return { type: ["h-entry"], properties: { ...propertiesOf(post, url), url: [url] } };
}

export function tagsOf({ entries, config }: WritableSite): string[] {
  const tags = entries.flatMap(({ terms }) =>
    terms.filter(({ plural }) => plural === tagsField(config)).map(({ value }) => value),
  );
  return [...new Set(tags)].sort();
}

/** Answers `q=source` and `q=category`. */
export async function answerQuery(site: WritableSite, query: URLSearchParams, origin: string): Promise<object> {
  const [name, url] = [query.get("q"), query.get("url")];
  if (name === "category") {
    const filter = query.get("filter")?.toLowerCase() ?? "";
    return { categories: tagsOf(site).filter((tag) => tag.toLowerCase().includes(filter)) };
  }
  if (name !== "source") throw new WriteError("q must be one of config, source, category, syndicate-to");
  if (url === null) {
    const wantsPages = query.get("mp-channel") === "pages";
    const status = query.get("post-status");
    const entries = site.entries.filter(
      ({ date, flags }) =>
        date.IsZero() === wantsPages && (!status || (status === "draft") === ((flags & Flag.draft) !== 0)),
    );
    return { items: (await site.read(paged(entries, query))).map((stored) => sourceOf(site, stored, origin)) };
  }
  const source = sourceOf(site, await site.find(url), origin);
  const wanted = [...query.getAll("properties[]"), ...query.getAll("properties")];
  return wanted.length === 0
    ? source
    : { properties: Object.fromEntries(Object.entries(source.properties).filter(([name]) => wanted.includes(name))) };
}
