import { decodeJson } from "../data/json.ts";
import { tryText } from "../go/values/cast.ts";
import type { Value } from "../go/values/value.ts";
import { oneLine, resolveUrl, textToHtml } from "./text.ts";
import type { Feed, Item } from "./types.ts";

const field = (object: Value, name: string): Value => (object instanceof Map ? (object.get(name) ?? null) : null);
const text = (object: Value, name: string): string => tryText(field(object, name)) ?? "";

function list(object: Value, name: string): Value[] {
  const value = field(object, name);
  return Array.isArray(value) ? value : [];
}

/** See https://www.jsonfeed.org/version/1.1/. */
export function readJsonFeed(json: string, source: string): Feed | undefined {
  const feed = decodeJson(json, { file: source, firstLine: 1 });
  if (!Array.isArray(field(feed, "items"))) return undefined;
  const home = text(feed, "home_page_url");
  return { title: oneLine(text(feed, "title")), home, items: list(feed, "items").map((item) => readItem(item, home)) };
}

function readItem(item: Value, home: string): Item {
  const content = text(item, "content_html") || textToHtml(text(item, "content_text"));
  const authors = [...list(item, "authors"), field(item, "author")].map((author) => oneLine(text(author, "name")));
  const attachments = list(item, "attachments").map((attachment) => ({
    url: text(attachment, "url"),
    type: text(attachment, "mime_type"),
    length: text(attachment, "size_in_bytes"),
  }));
  const link = text(item, "url");
  return {
    id: text(item, "id"),
    link: link && resolveUrl(link, home),
    title: oneLine(text(item, "title")),
    summary: content && oneLine(text(item, "summary")),
    author: [...new Set(authors)].filter(Boolean).join(", "),
    html: content || textToHtml(text(item, "summary")),
    base: "",
    published: text(item, "date_published"),
    updated: text(item, "date_modified"),
    terms: { tags: list(item, "tags").map((tag) => oneLine(tryText(tag) ?? "")) },
    enclosures: [...attachments, { url: text(item, "image"), type: "image/", length: "" }],
  };
}
