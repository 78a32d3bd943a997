import { createHash } from "node:crypto";
import { writePage } from "../data/write-page.ts";
import { escapeHtml } from "../go/text/html-escape.ts";
import { readTime } from "../go/time/parse.ts";
import { Time } from "../go/time/time.ts";
import { decodePath } from "../support/percent-encoding.ts";
import { htmlToMarkdown } from "./markdown.ts";
import { resolveUrl } from "./text.ts";
import type { Enclosure, Item } from "./types.ts";

export interface Post {
  readonly guid: string;
  /** For its file, without the extension. */
  readonly name: string;
  /** The path that it had, as `url` front matter, if it can be kept. */
  readonly url: string | undefined;
  readonly hasRawHtml: boolean;
  readonly warnings: readonly string[];
  /** The file's text. `keepsUrl` is false where another page has the path. */
  text(keepsUrl: boolean): string;
}

/** The zones that RFC 822 names. Elsewhere an abbreviation is too vague to set an offset. */
const HOURS_BEHIND: Record<string, number> = {
  UT: 0,
  UTC: 0,
  GMT: 0,
  EDT: 4,
  EST: 5,
  CDT: 5,
  CST: 6,
  MDT: 6,
  MST: 7,
  PDT: 7,
  PST: 8,
};

export const hashOf = (text: string): string => createHash("sha256").update(text).digest("hex");

function readDate(text: string): string | undefined {
  const numeric = text
    .trim()
    .replace(/(?<=:\d\d )[A-Z]{2,3}$/, (zone) => (zone in HOURS_BEHIND ? `-0${HOURS_BEHIND[zone]}00` : zone));
  const parsed = readTime(numeric, "UTC");
  if (!parsed) return undefined;
  // One without an offset stays so, and is then in the site's zone.
  const offset = readTime(numeric, "Asia/Tokyo")?.seconds === parsed.seconds ? "Z07:00" : "";
  return new Time(parsed.seconds, parsed.nanos, parsed.zone).format(`2006-01-02T15:04:05.999${offset}`);
}

const hostOf = (url: string) => URL.parse(url)?.hostname.replace(/^www\./, "");

/** A link blog's items link to other sites, and have their own address as their id. */
function addressOf({ link, id }: Item, home: string): string {
  const host = hostOf(home);
  return host && hostOf(link) !== host && hostOf(id) === host && /^https?:/.test(id) ? id : link;
}

function pathOf(address: string): string | undefined {
  const url = URL.parse(address, "https://site.invalid/");
  const hasQuery = url && [...url.searchParams.keys()].some((key) => !key.startsWith("utm_"));
  if (!url?.protocol.startsWith("http") || hasQuery || /%2f/i.test(url.pathname)) return undefined;
  const path = decodePath(url.pathname);
  if (path === undefined) return undefined;
  // Hugo would take a colon for the start of a placeholder, such as :slug.
  return /^\/(index\.html)?$|^\/_deckle\/|\/\/|[\\?#%\p{Cc}]/u.test(path) ? undefined : path.replaceAll(":", "\\:");
}

function nameOf(words: string, date: string | undefined): string {
  const slug = words.toLowerCase().replace(/[^\p{L}\p{M}\p{N}]+/gu, "-");
  const short = [...slug].slice(0, 50).join("").replace(/^-|-$/g, "");
  // The first part also keeps a post from being named "index", which would make its folder a bundle.
  return [date?.slice(0, 10) ?? "undated", short].filter(Boolean).join("-");
}

const isAudio = ({ url, type }: Enclosure) =>
  type ? type.startsWith("audio/") : /\.(mp3|m4a|ogg|opus)(\?|$)/i.test(url);

/** Enclosures other than the post's audio go at the end of its text, unless they are in it already. */
function enclosureHtml({ url, type }: Enclosure, html: string): string {
  const escaped = escapeHtml(url);
  if (html.includes(url) || html.includes(escaped)) return "";
  return type.startsWith("image/")
    ? `<p><img src="${escaped}" alt=""></p>`
    : `<p><a href="${escaped}">${escaped}</a></p>`;
}

/** A stated length spares the site's feeds from asking the file's server for it. */
const audioField = ({ url, type, length }: Enclosure) =>
  /^[1-9]\d*$/.test(length) ? { url, length: Number(length), ...(type && { type }) } : url;

const withoutEmpty = (fields: Record<string, unknown>): Record<string, unknown> =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => (Array.isArray(value) ? value.length > 0 : value)));

/** Undefined for an item with nothing in it. */
export function toPost(item: Item, home: string): Post | undefined {
  const address = addressOf(item, home);
  const base = item.base || address || home;
  const enclosures = item.enclosures
    .filter(({ url }) => url)
    .map((each) => ({ ...each, url: resolveUrl(each.url, base) }));
  const audio = enclosures.find(isAudio);
  const others = enclosures.filter((each) => each !== audio);
  if (address !== item.link) others.push({ url: item.link, type: "", length: "" });
  const html = item.html + others.map((each) => enclosureHtml(each, item.html)).join("");
  const { markdown, raw, disabled, params } = htmlToMarkdown(html, base);
  if (!item.title && !markdown.trim() && !audio) return undefined;

  const guid = item.id || item.link || `urn:sha256:${hashOf(item.published + item.title + html)}`;
  const [date, lastmod] = [readDate(item.published), readDate(item.updated)];
  const url = address ? pathOf(address) : undefined;
  const warnings = [
    item.published && !date && `its date, "${item.published}", cannot be read. Add one to its front matter`,
    address && !url && `its address, ${address}, is not a path that a page can have, so it gets a new one`,
    ...[...disabled].map(
      (tag) => `<${tag}> could run code, so it is ${tag.includes(" ") ? "left without its URL" : "kept as a comment"}`,
    ),
  ];
  const terms = Object.entries(item.terms).map(([name, list]) => [name, [...new Set(list)].filter(Boolean)]);
  const fields = (keepsUrl: boolean) => ({
    title: item.title,
    description: item.summary,
    author: item.author,
    date: date ?? lastmod,
    lastmod: date && lastmod !== date ? lastmod : undefined,
    ...(keepsUrl && url ? { url } : { link: address }),
    guid,
    ...Object.fromEntries(terms),
    audio: audio && audioField(audio),
    ...params,
  });
  return {
    guid,
    name: nameOf(url?.match(/([^/]+?)(?:\/index)?(?:\.\w+|\/)?$/)?.[1] ?? item.title, date ?? lastmod),
    url,
    hasRawHtml: raw.size > 0,
    warnings: warnings.filter((warning): warning is string => Boolean(warning)),
    text: (keepsUrl) => writePage(withoutEmpty(fields(keepsUrl)), markdown && `\n${markdown}`),
  };
}
