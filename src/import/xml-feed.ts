import { decodeHTML, decodeHTMLStrict } from "entities";
import { lineAt } from "../data/text.ts";
import { SiteError } from "../support/error.ts";
import { oneLine, paragraphs, resolveUrl, textToHtml } from "./text.ts";
import type { Enclosure, Feed, Item } from "./types.ts";
import { child, children, htmlOf, parseXml, textOf, type XmlElement } from "./xml.ts";

const READERS = new Map([
  ["rss", readRss],
  ["rdf:RDF", readRss],
  ["atom:feed", readAtom],
]);

export function readXmlFeed(xml: string, source: string): Feed | undefined {
  const { root, isWhole } = parseXml(xml, source);
  const read = READERS.get(root?.name ?? "");
  if (!root || !read) return undefined;
  if (isWhole) return read(root);
  const position = { file: source, line: lineAt(xml, xml.length) };
  throw new SiteError("the feed breaks off before its closing tag. Download it again", position);
}

/** The text of the first of these children that has any. */
function field(parent: XmlElement | undefined, ...names: string[]): string {
  return names.map((name) => oneLine(textOf(child(parent, name)))).find(Boolean) ?? "";
}

const absolute = (url: string | undefined, { base }: XmlElement, home = ""): string =>
  url ? resolveUrl(url.trim(), home || base) : "";

const enclosure = ({ attributes: { url, href, type = "", length = "" }, base }: XmlElement): Enclosure => ({
  url: (url ?? href) ? resolveUrl(url ?? href ?? "", base) : "",
  type,
  length,
});

function readRss(root: XmlElement): Feed {
  const channel = child(root, "channel");
  const home = absolute(field(channel, "link"), root);
  // RSS 1.0 has its items beside the channel.
  const items = [...children(channel, "item"), ...children(root, "item")];
  return { title: field(channel, "title"), home, items: items.map((item) => readRssItem(item, home)) };
}

function readRssItem(item: XmlElement, home: string): Item {
  const id = field(item, "guid") || (item.attributes["rdf:about"] ?? "");
  const isPermalink = /^https?:/.test(id) && child(item, "guid")?.attributes.isPermaLink !== "false";
  const bodies = ["content:encoded", "description"].map((name) => htmlOf(child(item, name), String).trim());
  const html = bodies.find(Boolean) ?? "";
  return {
    id,
    link: absolute(field(item, "link") || (isPermalink ? id : ""), item, home),
    // A title is text, but many feeds write its quotes and dashes as entities inside CDATA.
    title: field(item, "title").replace(/&#\w+;/g, (entity) => decodeHTMLStrict(entity)),
    summary: "",
    author: field(item, "dc:creator") || (/\(([^()]+)\)$/.exec(field(item, "author"))?.[1] ?? ""),
    html: !html || /<[a-z]/i.test(html) ? html : paragraphs(html),
    base: "",
    published: field(item, "pubDate", "dc:date"),
    updated: field(item, "atom:updated"),
    terms: { categories: [...children(item, "category"), ...children(item, "dc:subject")].map(textOf).map(oneLine) },
    enclosures: children(item, "enclosure").map(enclosure),
  };
}

const links = (parent: XmlElement, rel: string): XmlElement[] =>
  children(parent, "atom:link").filter(({ attributes }) => (attributes.rel ?? "alternate") === rel);

function pageOf(parent: XmlElement): string {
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

function atomText(element: XmlElement | undefined): string {
  const text = textOf(element);
  return oneLine(element?.attributes.type === "html" ? decodeHTML(text.replace(/<\/?[a-z][^<>]*>/gi, "")) : text);
}

function readAtom(root: XmlElement): Feed {
  const home = pageOf(root);
  const items = children(root, "atom:entry").map((entry) => readEntry(entry, home));
  return { title: atomText(child(root, "atom:title")), home, items };
}

function readEntry(entry: XmlElement, home: string): Item {
  const [content, summary] = [child(entry, "atom:content"), child(entry, "atom:summary")];
  const html = atomHtml(content);
  const categories = children(entry, "atom:category").map(
    ({ attributes }) => attributes.label ?? attributes.term ?? "",
  );
  const elsewhere = content?.attributes.src ? [{ ...content, attributes: { url: content.attributes.src } }] : [];
  return {
    id: field(entry, "atom:id"),
    link: absolute(pageOf(entry), entry, home),
    title: atomText(child(entry, "atom:title")),
    summary: html && atomText(summary),
    author: field(child(entry, "atom:author"), "atom:name"),
    html: html || atomHtml(summary),
    base: (content ?? entry).base,
    published: field(entry, "atom:published", "atom:updated"),
    updated: field(entry, "atom:updated"),
    terms: { categories: categories.map(oneLine) },
    enclosures: [...links(entry, "enclosure"), ...elsewhere].map(enclosure),
  };
}
