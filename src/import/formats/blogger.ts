import type { Element } from "hast";
import { UNKNOWN_HOME } from "../addresses.ts";
import { knownZone } from "../dates.ts";
import { fileBeside, readRows } from "../files.ts";
import { classesOf, element, find, replaceElements } from "../html.ts";
import { fileNameOf, mediaByName } from "../media.ts";
import { splitParagraphs } from "../paragraphs.ts";
import { detached, resolveUrl } from "../text.ts";
import { type Blog, type Entry, type Item, other, type ReadOptions, type Source, type SourceFile } from "../types.ts";
import { child, children, field, htmlOf, type XmlElement, XmlFeedReader } from "../xml.ts";
import { atomText, pageOf, readEntry } from "./xml-feed.ts";

const KIND_SCHEME = "http://schemas.google.com/g/2005#kind";
const GOOGLE_HOST = /^https?:\/\/[^/]*\.(googleusercontent|blogspot|ggpht|blogger)\.com\//;
const NOT_POSTS: Record<string, string> = { comment: "comments", settings: "settings", template: "themes" };

/** "post", "page", "comment" and so on. Takeout has an element for it, and the older export a category. */
export function bloggerKindOf(entry: XmlElement): string {
  const category = children(entry, "atom:category").find(({ attributes }) => attributes.scheme === KIND_SCHEME);
  return (field(entry, "blogger:type") || (category?.attributes.term?.replace(/.*#/, "") ?? "")).toLowerCase();
}

const isPostOrPage = (kind: string): kind is Item["kind"] => kind === "post" || kind === "page";

/** Takeout also has a feed of the comments that the writer made on each blog. */
export async function hasBloggerPosts(file: SourceFile): Promise<boolean> {
  for await (const entry of new XmlFeedReader(file).items()) if (isPostOrPage(bloggerKindOf(entry))) return true;
  return false;
}

function tidy(body: Element): void {
  replaceElements(body, (node) => {
    if (node.tagName === "a" && node.properties.name === "more")
      return [{ type: "comment", value: "more" }, ...node.children];
    if (!classesOf(node).includes("tr-caption-container")) return undefined;
    const [picture, caption] = [find(node, "td"), find(node, ".tr-caption")];
    const captions = caption && caption !== picture ? [element("figcaption", {}, ...caption.children)] : [];
    return element("figure", {}, ...(picture?.children ?? []), ...captions);
  });
  splitParagraphs(body);
}

function entryOf(entry: XmlElement, home: string, isPrivate: boolean): Entry {
  const kind = bloggerKindOf(entry);
  if (!isPostOrPage(kind)) return other(NOT_POSTS[kind] ?? "entries that are neither posts nor pages");
  const plain = readEntry(entry, home);
  const [status, path] = [field(entry, "blogger:status"), field(entry, "blogger:filename")];
  const labels = plain.categories.filter(({ name }) => name && !name.startsWith("http://schemas.google.com/"));
  const content = child(entry, "atom:content");
  const item: Item = {
    ...plain,
    kind,
    link: path ? resolveUrl(path, home) : plain.link,
    summary: field(entry, "blogger:metaDescription"),
    author: plain.author === "Unknown" ? "" : plain.author,
    html: content?.attributes.type ? plain.html : htmlOf(content, String),
    isDraft: plain.isDraft || !/^(LIVE|SCHEDULED|)$/.test(status),
    isPrivate,
    categories: [],
    tags: labels.map(({ name }) => ({
      name,
      link: resolveUrl(`/search/label/${encodeURIComponent(name.toWellFormed())}`, home),
    })),
    tidy,
  };
  const isBinned = /TRASH|DELETE/.test(status) || !/^(false|)$/i.test(field(entry, "blogger:trashed"));
  return isBinned ? { kind: "skip", item, reason: "it is in the bin" } : item;
}

/** Takeout keeps only a picture's name. It numbers those that share one, and then nothing tells which is which. */
function albumFinder({ files }: Source): Blog["findMedia"] {
  const byName = mediaByName(files);
  return (url) => {
    const written = GOOGLE_HOST.test(url) ? fileNameOf(url) : "";
    const name = [
      written,
      written.replaceAll("+", " "),
      fileNameOf(`${UNKNOWN_HOME}${written.replaceAll("+", " ")}`),
    ].find((each) => byName.has(each));
    const [only, ...others] = byName.get(name ?? "") ?? [];
    return others.length > 0 || byName.has(name?.replace(/\.\w+$/, "(1)$&") ?? "") ? undefined : only;
  };
}

/** Reads the XML file that Blogger gave until 2025, and the feed.atom of Google Takeout. */
export async function readBlogger(file: SourceFile, source: Source, options: ReadOptions): Promise<Blog> {
  const table = fileBeside(source, file, "settings.csv");
  const settings = new Map(Object.entries((table && (await readRows(table))[0]) ?? {}));
  const reader = new XmlFeedReader(file);
  let total = 0;
  for await (const entry of reader.items()) {
    const kind = bloggerKindOf(entry);
    if (isPostOrPage(kind)) total++;
    if (kind === "settings")
      settings.set(field(entry, "atom:id").replace(/.*\./, "").toLowerCase(), detached(field(entry, "atom:content")));
  }
  const root = reader.root as XmlElement;
  const subdomain = settings.get("blog_subdomain");
  const stated = [options.home, pageOf(root), subdomain && `https://${subdomain}.blogspot.com/`];
  const home = stated.find((url) => url && URL.canParse(url)) ?? UNKNOWN_HOME;
  const access = settings.get("blog_read_access_mode");
  if (access === undefined)
    options.warn("the export lacks the blog's settings, so the blog is taken to have been public");
  return {
    platform: "Blogger",
    title: atomText(child(root, "atom:title")),
    description: settings.get("blog_description"),
    home,
    ownsHost: true,
    timeZone: table && knownZone(settings.get("blog_time_zone")),
    feeds: { "/feeds/posts/default": "atom.xml", "/rss.xml": "feed.xml" },
    total,
    findMedia: albumFinder(source),
    async *entries() {
      const isPrivate = Boolean(access) && access !== "PUBLIC";
      for await (const entry of new XmlFeedReader(file).items()) yield entryOf(entry, home, isPrivate);
    },
  };
}
