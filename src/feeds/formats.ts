import { Time } from "../go/time/time.ts";
import { FEED_FILES } from "./names.ts";
import type { Feed, FeedEntry } from "./types.ts";
import { empty, optional, parent, required, type Xml, xmlDocument } from "./xml.ts";

export interface FeedFormat {
  readonly file: string;
  readonly mediaType: string;
  write(feed: Feed, self: string): string;
}

const RSS = FEED_FILES.rss.mediaType;
const ATOM = FEED_FILES.atom.mediaType;
const ATOM_NAMESPACE = "http://www.w3.org/2005/Atom";

export const FEED_FORMATS: readonly FeedFormat[] = [
  { ...FEED_FILES.rss, write: writeRss },
  { ...FEED_FILES.atom, write: writeAtom },
  { ...FEED_FILES.json, write: writeJson },
];

const rfc822 = (time: Time | undefined) => time?.format("Mon, 02 Jan 2006 15:04:05 -0700");
const rfc3339 = (time: Time | undefined) => time?.format("2006-01-02T15:04:05Z07:00");

/** https://www.rssboard.org/rss-specification, with Apple's podcast tags if any entry has audio. */
function writeRss(feed: Feed, self: string): string {
  const isPodcast = feed.entries.some(({ enclosures }) => enclosures.length > 0);
  const attributes = {
    version: "2.0",
    "xmlns:atom": ATOM_NAMESPACE,
    "xmlns:dc": "http://purl.org/dc/elements/1.1/",
    "xmlns:itunes": isPodcast ? "http://www.itunes.com/dtds/podcast-1.0.dtd" : "",
  };
  const channel = parent("channel", {}, [
    required("title", feed.title),
    required("link", feed.link),
    required("description", feed.description || feed.title),
    optional("language", feed.language),
    optional("copyright", feed.copyright),
    optional("lastBuildDate", rfc822(feed.updated)),
    empty("atom:link", { rel: "self", type: RSS, href: self }),
    feed.hub ? empty("atom:link", { rel: "hub", href: feed.hub }) : [],
    ...(isPodcast ? podcastTags(feed) : []),
    ...feed.entries.map(rssItem),
  ]);
  return xmlDocument(parent("rss", attributes, [channel]));
}

function podcastTags({ author, image, podcast }: Feed): Xml[] {
  return [
    optional("itunes:author", author),
    image ? empty("itunes:image", { href: image }) : [],
    podcast.category ? empty("itunes:category", { text: podcast.category }) : [],
    required("itunes:explicit", String(podcast.isExplicit)),
    podcast.isPrivate ? required("itunes:block", "Yes") : [],
  ];
}

function rssItem(entry: FeedEntry): Xml {
  // Readers expect one enclosure at most.
  const [audio] = entry.enclosures;
  return parent("item", {}, [
    optional("title", entry.title),
    required("link", entry.link),
    entry.externalUrl ? empty("atom:link", { rel: "related", href: entry.externalUrl }) : [],
    required("guid", entry.id, { isPermaLink: String(entry.id === entry.link) }),
    optional("pubDate", rfc822(entry.published)),
    optional("dc:creator", entry.author),
    ...entry.categories.map((category) => required("category", category)),
    required("description", entry.html),
    audio ? empty("enclosure", { url: audio.url, length: audio.length, type: audio.type }) : [],
    optional("itunes:duration", audio?.seconds),
    audio && entry.image ? empty("itunes:image", { href: entry.image }) : [],
  ]);
}

/** RFC 4287. */
function writeAtom(feed: Feed, self: string): string {
  return xmlDocument(
    parent("feed", { xmlns: ATOM_NAMESPACE, "xml:lang": feed.language }, [
      required("id", feed.link),
      required("title", feed.title),
      optional("subtitle", feed.description),
      atomUpdated(feed.updated),
      parent("author", {}, [required("name", feed.author || feed.title)]),
      optional("rights", feed.copyright),
      empty("link", { rel: "alternate", type: "text/html", href: feed.link }),
      empty("link", { rel: "self", type: ATOM, href: self }),
      feed.hub ? empty("link", { rel: "hub", href: feed.hub }) : [],
      ...feed.entries.map(atomEntry),
    ]),
  );
}

/** Atom requires a time, and the clock would change the bytes. */
const atomUpdated = (time: Time | undefined): Xml => optional("updated", rfc3339(time ?? Time.at(0)));

function atomEntry(entry: FeedEntry): Xml {
  return parent("entry", {}, [
    required("id", entry.id),
    required("title", entry.title),
    empty("link", { rel: "alternate", type: "text/html", href: entry.link }),
    entry.externalUrl ? empty("link", { rel: "related", href: entry.externalUrl }) : [],
    optional("published", rfc3339(entry.published)),
    atomUpdated(entry.updated),
    entry.author ? parent("author", {}, [required("name", entry.author)]) : [],
    ...entry.categories.map((term) => empty("category", { term })),
    ...entry.enclosures.map(({ url, type, length }) =>
      empty("link", { rel: "enclosure", type, length: length || undefined, href: url }),
    ),
    required("content", entry.html, { type: "html" }),
  ]);
}

/** https://www.jsonfeed.org/version/1.1/ */
function writeJson(feed: Feed, self: string): string {
  const authors = (name: string) => (name ? [{ name }] : []);
  const document = {
    version: "https://jsonfeed.org/version/1.1",
    title: feed.title,
    home_page_url: feed.link,
    feed_url: self,
    description: feed.description,
    icon: feed.image,
    language: feed.language,
    authors: authors(feed.author),
    hubs: feed.hub ? [{ type: "WebSub", url: feed.hub }] : [],
    items: feed.entries.map((entry) => ({
      id: entry.id,
      url: entry.link,
      external_url: entry.externalUrl,
      title: entry.title,
      content_html: entry.html,
      image: entry.image,
      date_published: rfc3339(entry.published),
      date_modified: rfc3339(entry.updated),
      authors: authors(entry.author),
      tags: entry.categories,
      attachments: entry.enclosures.map(({ url, type, length, seconds }) => ({
        url,
        mime_type: type,
        size_in_bytes: length || undefined,
        duration_in_seconds: seconds,
      })),
    })),
  };
  return `${JSON.stringify(document, withoutBlanks, 2)}\n`;
}

function withoutBlanks(key: string, value: unknown): unknown {
  const isBlank = value === "" || (Array.isArray(value) && value.length === 0);
  if (isBlank && key !== "items" && key !== "content_html") return undefined;
  return typeof value === "string" ? value.toWellFormed() : value;
}
