import { decodeHTMLStrict } from "entities";
import { oneLine, paragraphs, plainText, resolveUrl, textToHtml } from "../text.ts";
import { type Enclosure, type Item, makeItem, type SourceFile } from "../types.ts";
import { child, children, field, htmlOf, textOf, type XmlElement, XmlFeedReader } from "../xml.ts";
import type { FeedPage } from "./feed.ts";

const absolute = (url: string | undefined, { base }: XmlElement, home = ""): string =>
  url ? resolveUrl(url.trim(), home || base) : "";

const links = (parent: XmlElement | undefined, rel: string): XmlElement[] =>
  children(parent, "atom:link").filter(({ attributes }) => (attributes.rel ?? "alternate") === rel);

function linkOf(parent: XmlElement | undefined, rel: string): string {
  const [link] = links(parent, rel);
  return link ? absolute(link.attributes.href, link) : "";
}

export async function readXmlFeed(file: SourceFile): Promise<FeedPage> {
  const reader = new XmlFeedReader(file);
  let total = 0;
  for await (const _ of reader.items()) total++;
  const root = reader.root as XmlElement;
  const isAtom = root.name === "atom:feed";
  const head = isAtom ? root : child(root, "channel");
  const home = isAtom ? pageOf(root) : absolute(field(head, "link"), root);
  return {
    title: isAtom ? atomText(child(root, "atom:title")) : field(head, "title"),
    home,
    total,
    // RFC 5005 has both kinds of link.
    next: linkOf(head, "next") || linkOf(head, "prev-archive"),
    isWordPress: /wordpress/i.test(field(head, "generator", "atom:generator")),
    async *items() {
      for await (const item of new XmlFeedReader(file).items())
        yield isAtom ? readEntry(item, home) : readRssItem(item, home);
    },
  };
}

const enclosure = ({ attributes: { url, href, type = "", length }, base }: XmlElement): Enclosure => ({
  url: (url ?? href) ? resolveUrl(url ?? href ?? "", base) : "",
  type,
  length,
});

/** See https://www.rssboard.org/media-rss. A group holds one thing in several formats. */
function mediaOf(item: XmlElement): Enclosure[] {
  const usual = (group: XmlElement) => {
    const forms = children(group, "media:content");
    return forms.find(({ attributes }) => attributes.isDefault === "true") ?? forms.slice(0, 1);
  };
  return [...children(item, "media:content"), ...children(item, "media:group").flatMap(usual)].flatMap((content) => {
    const { medium, fileSize, duration } = content.attributes;
    const { url, type: stated } = enclosure(content);
    const type = stated || (medium ? `${medium}/` : /\.(jpe?g|png|gif|webp)(\?|$)/i.test(url) ? "image/" : "");
    // WordPress.com lists the author's portrait with each post.
    if (!/^(image|audio|video)\//.test(type) || /\bgravatar\.com\//.test(url)) return [];
    const description = child(content, "media:description");
    const alt = description?.attributes.type === "html" ? plainText(textOf(description)) : oneLine(textOf(description));
    return { url, type, length: fileSize, duration, alt };
  });
}

/** What RSS and Atom take from the same extensions. */
function extensionsOf(item: XmlElement, enclosures: XmlElement[]): Partial<Item> {
  const media = mediaOf(item);
  const duration = field(item, "itunes:duration") || undefined;
  const merged = (own: Enclosure) => ({
    ...media.find(({ url }) => url === own.url),
    ...own,
    ...(duration && { duration }),
  });
  return {
    externalUrl: linkOf(item, "related"),
    enclosures: [...enclosures.map(enclosure), ...media].map(merged),
    image: absolute(child(item, "itunes:image")?.attributes.href, item),
  };
}

function readRssItem(item: XmlElement, home: string): Item {
  const id = field(item, "guid") || (item.attributes["rdf:about"] ?? "");
  const isPermalink = /^https?:/.test(id) && child(item, "guid")?.attributes.isPermaLink !== "false";
  const bodies = ["content:encoded", "description", "itunes:summary"].map((name) =>
    htmlOf(child(item, name), String).trim(),
  );
  const html = bodies.find(Boolean) ?? "";
  const categories = [...children(item, "category"), ...children(item, "dc:subject")];
  return makeItem({
    id,
    link: absolute(field(item, "link") || (isPermalink ? id : ""), item, home),
    // A title is text, but many feeds write its quotes and dashes as entities inside CDATA.
    title: field(item, "title").replace(/&#\w+;/g, (entity) => decodeHTMLStrict(entity)),
    author: field(item, "dc:creator") || (/\(([^()]+)\)$/.exec(field(item, "author"))?.[1] ?? ""),
    html: !html || /<[a-z]/i.test(html) ? html : paragraphs(html),
    published: field(item, "pubDate", "dc:date"),
    updated: field(item, "atom:updated"),
    categories: categories.map((category) => ({ name: oneLine(textOf(category)) })),
    ...extensionsOf(item, children(item, "enclosure")),
  });
}

export function pageOf(parent: XmlElement): string {
  const alternates = links(parent, "alternate");
  const link = alternates.find(({ attributes }) => (attributes.type ?? "html").includes("html")) ?? alternates[0];
  return link ? absolute(link.attributes.href, link) : "";
}

/** Atom's text is plain, escaped HTML or inline XHTML, as its type says: RFC 4287, section 3.1. */
function atomHtml(element: XmlElement | undefined): string {
  const type = element?.attributes.type ?? "text";
  if (type.includes("xhtml")) return htmlOf(element);
  return type.includes("html") ? htmlOf(element, String).trim() : textToHtml(textOf(element));
}

export function atomText(element: XmlElement | undefined): string {
  return element?.attributes.type === "html" ? plainText(textOf(element)) : oneLine(textOf(element));
}

export function readEntry(entry: XmlElement, home: string): Item {
  const [content, summary] = [child(entry, "atom:content"), child(entry, "atom:summary")];
  const html = atomHtml(content);
  const categories = children(entry, "atom:category").map(
    ({ attributes }) => attributes.label ?? attributes.term ?? "",
  );
  const elsewhere = content?.attributes.src ? [{ ...content, attributes: { url: content.attributes.src } }] : [];
  return makeItem({
    id: field(entry, "atom:id"),
    link: absolute(pageOf(entry), entry, home),
    title: atomText(child(entry, "atom:title")),
    summary: html && atomText(summary),
    author: field(child(entry, "atom:author"), "atom:name"),
    html: html || atomHtml(summary),
    base: (content ?? entry).base,
    published: field(entry, "atom:published", "atom:updated"),
    updated: field(entry, "atom:updated"),
    // RFC 5023, section 13.1.1.
    isDraft: /^(yes|true)$/i.test(field(child(entry, "app:control"), "app:draft")),
    categories: categories.map((name) => ({ name: oneLine(name) })),
    ...extensionsOf(entry, [...links(entry, "enclosure"), ...elsewhere]),
  });
}
