import { writePage } from "../data/write-page.ts";
import { escapeHtml } from "../go/text/html-escape.ts";
import { hostOf, isOnUnknownHome, linkToPage, pagePathOf, redirectSource, shown } from "./addresses.ts";
import { readDate } from "./dates.ts";
import { htmlToMarkdown, type UrlUse } from "./markdown.ts";
import { isNamedAsMedia } from "./media.ts";
import { hashOf, resolveUrl, slugOf } from "./text.ts";
import type { Blog, Enclosure, Item, Report, Term } from "./types.ts";

/** What import needs to know of the site that it writes into. */
export interface Destination {
  /** The path of its base URL, with both slashes. */
  readonly basePath: string;
  readonly now: number;
  termPath(plural: string, name: string): string | undefined;
}

/** The names of the files in a post's folder, by the URLs that they replace. */
export type LocalFiles = ReadonlyMap<string, string>;

export interface Post {
  readonly item: Item;
  readonly guid: string;
  /** For its file, without the extension. */
  readonly name: string;
  /** The path that it had, as `url` front matter, if it can be kept. */
  readonly url: string | undefined;
  /** Its other old addresses, as the sources of redirects. */
  readonly formerSources: readonly string[];
  readonly date: string | undefined;
  readonly status: "public" | "draft" | "private" | "scheduled";
  /** The URLs of its pictures and sounds. */
  readonly media: readonly string[];
  readonly hasRawHtml: boolean;
  readonly warnings: readonly string[];
  readonly omitted: readonly string[];
  /** The file's text, given the `url` that it gets. */
  text(url: string | undefined, files?: LocalFiles): string;
}

/** A link blog's items link to other sites, and have their own address as their id. */
function addressOf({ link, id }: Item, home: string): string {
  const host = hostOf(home);
  return host && hostOf(link) !== host && hostOf(id) === host && /^https?:/.test(id) ? id : link;
}

function nameOf({ kind, title }: Item, url: string | undefined, date: string | undefined): string {
  const slug = slugOf(url?.match(/([^/]+?)(?:\/index)?(?:\.\w+|\/)?$/)?.[1] ?? title);
  if (kind === "page") return slug || "page";
  // The first part also keeps a post from being named "index", which would make its folder a bundle.
  return [date?.slice(0, 10) ?? "undated", slug].filter(Boolean).join("-");
}

const isAudio = ({ url, type }: Enclosure) =>
  type ? type.startsWith("audio/") : /\.(mp3|m4a|ogg|opus)(\?|$)/i.test(url);

/** Hosts put the size in a picture's query or at the end of its name. */
export function showsFile(html: string, url: string): boolean {
  const stem = url.replace(/\?.*/s, "").replace(/(?:-scaled)?\.\w+$/, "");
  if (!isNamedAsMedia(url)) return html.includes(url) || html.includes(escapeHtml(url));
  return html
    .split(stem)
    .slice(1)
    .some((rest) => /^(?:-\d+x\d+|-scaled)?\.\w/.test(rest));
}

export const imageHtml = (url: string, alt = ""): string => `<img src="${escapeHtml(url)}" alt="${escapeHtml(alt)}">`;

function enclosureHtml(enclosure: Enclosure): string {
  const { type, alt = "" } = enclosure;
  const url = escapeHtml(enclosure.url);
  if (type.startsWith("image/")) return `<p>${imageHtml(enclosure.url, alt)}</p>`;
  const tag = type.startsWith("video/") ? "video" : isAudio(enclosure) && "audio";
  if (tag) return `<p><${tag} src="${url}"${alt && ` title="${escapeHtml(alt)}"`}></${tag}></p>`;
  return `<p><a href="${url}">${url}</a></p>`;
}

/** The post's audio, and its HTML with the other enclosures at the end, unless they are in it already. */
function bodyOf(item: Item, address: string, base: string): { audio: Enclosure | undefined; html: string } {
  const resolved = item.enclosures
    .filter(({ url }) => url)
    .map((each) => ({ ...each, url: resolveUrl(each.url, base) }));
  const enclosures = [...Map.groupBy(resolved, ({ url }) => url).values()].map(([first]) => first as Enclosure);
  const audio = enclosures.find(isAudio);
  const others = enclosures.filter((each) => each !== audio);
  if (address !== item.link) others.push({ url: item.link, type: "" });
  const added = others.filter(({ url }) => !showsFile(item.html, url)).map(enclosureHtml);
  const html = item.html + added.join("");
  const warning = escapeHtml(item.contentWarning);
  return { audio, html: warning ? `<details><summary>${warning}</summary>${html}</details>` : html };
}

/** A stated length spares the site's feeds from asking the file's server for it. */
const audioField = ({ url, type, length = "" }: Enclosure) =>
  /^[1-9]\d*$/.test(length)
    ? { url: shown(url), length: Number(length), ...(/\/./.test(type) && { type }) }
    : shown(url);

const namesOf = (terms: readonly Term[]) => [...new Set(terms.map(({ name }) => name))].filter(Boolean);

function isMedia(url: string, use: UrlUse, blog: Blog): boolean {
  if (use === "embed") return /^(https?:|data:image\/)/i.test(url);
  if (!isNamedAsMedia(url)) return false;
  const isUpload = /\/wp-content\/uploads\/|\.files\.wordpress\.com\//.test(url);
  return use === "enlargement" || isUpload || hostOf(url) === hostOf(blog.home) || Boolean(blog.findMedia?.(url));
}

/** A link to the old site becomes a path, which stays right when that site is gone. */
function linkWithin(url: string, { ownsHost, home }: Blog): string {
  const parsed = ownsHost && hostOf(url) === hostOf(home) ? URL.parse(url) : null;
  const isWithin =
    parsed?.pathname.startsWith(new URL(home).pathname.replace(/\/$/, "")) && !parsed.pathname.startsWith("//");
  return parsed && isWithin ? parsed.pathname + parsed.search + parsed.hash : shown(url);
}

/** Hugo puts the files of "/2024/a.html" in "/2024/a/", where a bare name would not lead. */
function linkToFile(name: string, url: string | undefined, basePath: string): string {
  const folder = url?.match(/^(.*)\.[^./]*$/)?.[1];
  return folder === undefined || folder.endsWith("/index") ? name : linkToPage(`${folder}/${name}`, basePath);
}

function statusOf(item: Item, publishedAt: number | undefined, now: number): Post["status"] {
  if (item.isDraft) return "draft";
  if (item.isPrivate) return "private";
  return publishedAt !== undefined && publishedAt > now ? "scheduled" : "public";
}

const whyDisabled = (tag: string) =>
  `<${tag}> could run code, so it is ${tag.includes(" ") ? "left without its URL" : "kept as a comment"}`;

/** Undefined for an item with nothing in it. */
export function toPost(item: Item, blog: Blog, { basePath, now }: Destination): Post | undefined {
  const address = addressOf(item, blog.home);
  const base = item.base || address || blog.home;
  const { audio, html } = bodyOf(item, address, base);
  const image = item.image && resolveUrl(item.image, base);
  const media = new Set([audio?.url, image].filter((url): url is string => isMedia(url ?? "", "embed", blog)));
  const convert = (localUrl: (url: string) => string | undefined, report: Report) =>
    htmlToMarkdown(html, base, {
      tidy: (body) => item.tidy?.(body, report),
      urlFor(url, use) {
        if (!isMedia(url, use, blog)) return linkWithin(url, blog);
        media.add(url);
        return localUrl(url) ?? shown(url);
      },
    });
  const warnings = new Set(item.warnings);
  const omitted: string[] = [];
  const converted = convert(() => undefined, {
    warn: (text) => warnings.add(text),
    omit: (what) => omitted.push(what),
  });
  if (!item.title && !converted.markdown.trim() && !audio) return undefined;

  const [published, updated] = [readDate(item.published, blog.timeZone), readDate(item.updated, blog.timeZone)];
  const date = (published ?? updated)?.text;
  const status = statusOf(item, (published ?? updated)?.milliseconds, now);
  const url = address ? pagePathOf(address, basePath) : undefined;
  const isOwn = !hostOf(blog.home) || hostOf(address) === hostOf(blog.home);
  const formerSources = [...(address && !url && isOwn ? [address] : []), ...item.formerLinks].flatMap(
    (link) => redirectSource(link) ?? [],
  );
  if (item.published && !published)
    warnings.add(`its date, "${item.published}", cannot be read. Add one to its front matter`);
  if (address && !url && !(isOwn && redirectSource(address))) {
    warnings.add(`its address, ${shown(address)}, is not a path that a page can have, so it gets a new one`);
  }
  for (const tag of converted.disabled) warnings.add(whyDisabled(tag));

  const guid = item.id || shown(item.link) || `urn:sha256:${hashOf(item.published + item.title + html)}`;
  // A date would make a page a post, to the default theme and to feeds.
  const isDated = item.kind === "post" || status === "scheduled";
  const text = (url: string | undefined, files: LocalFiles = new Map()) => {
    const localUrl = (remote: string) =>
      files.has(remote) ? linkToFile(files.get(remote) ?? "", url, basePath) : undefined;
    const { markdown, params } = files.size > 0 ? convert(localUrl, { warn() {}, omit() {} }) : converted;
    const picture = image && (files.get(image) ?? shown(image));
    const fields = {
      title: item.title,
      description: item.summary,
      author: item.author,
      [isDated ? "date" : "created"]: date,
      lastmod: isDated && published && updated?.text !== date ? updated?.text : undefined,
      draft: item.isDraft,
      private: item.isPrivate,
      ...(url ? { url } : { link: isOnUnknownHome(address) ? "" : address }),
      guid,
      external_url: item.externalUrl,
      in_reply_to: item.inReplyTo,
      categories: namesOf(item.categories),
      tags: namesOf(item.tags),
      audio: audio && (files.get(audio.url) ?? audioField(audio)),
      duration: audio?.duration,
      ...(audio ? { thumbnail: picture } : { images: picture && [picture] }),
      ...params,
    };
    const given = Object.entries(fields).filter(([, value]) => (Array.isArray(value) ? value.length > 0 : value));
    return writePage(Object.fromEntries(given), markdown && `\n${markdown}`);
  };
  const name = nameOf(item, url, date);
  const hasRawHtml = converted.raw.size > 0;
  return {
    item,
    guid,
    name,
    url,
    formerSources,
    date,
    status,
    media: [...media],
    hasRawHtml,
    warnings: [...warnings],
    omitted,
    text,
  };
}
