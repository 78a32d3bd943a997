import { asText, jsonRecords, list, member, text } from "../json.ts";
import { oneLine, resolveUrl, textToHtml } from "../text.ts";
import { type Item, makeItem, type SourceFile } from "../types.ts";
import type { FeedPage } from "./feed.ts";

/** See https://www.jsonfeed.org/version/1.1/. `isArchive` is for a Blog Archive, whose paths begin at its root. */
export async function readJsonFeed(file: SourceFile, isArchive = false): Promise<FeedPage> {
  const head = new Map<string, string>();
  let total = 0;
  for await (const { parent, key, value } of jsonRecords(file, [
    "$.items.*",
    "$.title",
    "$.home_page_url",
    "$.next_url",
  ])) {
    if (parent === "items") total++;
    else head.set(key, asText(value));
  }
  const home = head.get("home_page_url") ?? "";
  const next = head.get("next_url");
  return {
    title: oneLine(head.get("title") ?? ""),
    home,
    total,
    next: next && resolveUrl(next, file.url ?? home),
    async *items() {
      for await (const { value } of jsonRecords(file, ["$.items.*"])) yield readItem(value, home, isArchive);
    },
  };
}

function readItem(item: unknown, home: string, isArchive: boolean): Item {
  const content = text(item, "content_html") || textToHtml(text(item, "content_text"));
  const authors = [...list(item, "authors"), member(item, "author")].map((author) => oneLine(text(author, "name")));
  const attachments = list(item, "attachments").map((attachment) => ({
    url: text(attachment, "url"),
    type: text(attachment, "mime_type"),
    length: text(attachment, "size_in_bytes"),
    duration: text(attachment, "duration_in_seconds"),
    alt: oneLine(text(attachment, "title")),
  }));
  const link = text(item, "url");
  return makeItem({
    id: text(item, "id"),
    link: link && resolveUrl(link, home),
    externalUrl: /^https?:\/\//i.test(text(item, "external_url")) ? text(item, "external_url") : "",
    title: oneLine(text(item, "title")),
    summary: content && oneLine(text(item, "summary")),
    author: [...new Set(authors)].filter(Boolean).join(", "),
    html: content || textToHtml(text(item, "summary")),
    // Micro.blog writes "uploads/2024/a.jpg" for a file at the root of the site.
    base: isArchive || /\ssrc="uploads\/\d{4}\//.test(content) ? home : "",
    published: text(item, "date_published"),
    updated: text(item, "date_modified"),
    tags: list(item, "tags").map((tag) => ({ name: oneLine(asText(tag)) })),
    enclosures: [...attachments, { url: text(item, "image"), type: "image/" }],
  });
}
