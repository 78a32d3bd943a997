import type { Element } from "hast";
import { escapeHtml } from "../../go/text/html-escape.ts";
import { fileBeside } from "../files.ts";
import { classesOf, replaceElements, textIn } from "../html.ts";
import { asText, jsonRecords, list, member, text } from "../json.ts";
import { oneLine, resolveUrl } from "../text.ts";
import { type Blog, type Enclosure, type Entry, makeItem, other, type Source, type SourceFile } from "../types.ts";

const ACTIVITIES = ["$.orderedItems.*"];
const EVERYONE = /^(https:\/\/www\.w3\.org\/ns\/activitystreams#|as:)?Public$/;

/** A link's text is in several spans, of which Mastodon hides some. */
function tidy(body: Element): void {
  replaceElements(body, (node) => {
    if (classesOf(node).includes("invisible")) return [];
    return classesOf(node).includes("ellipsis") ? { type: "text", value: `${textIn(node)}…` } : undefined;
  });
}

function attachmentOf(attachment: unknown, link: string): Enclosure {
  // The archive leaves out the folder that a server keeps its own files in.
  const url = text(attachment, "url").replace(/^\/?(?=media_attachments\/)/, "/system/");
  return {
    url: url && resolveUrl(url, link),
    type: text(attachment, "mediaType"),
    alt: oneLine(text(attachment, "name")),
  };
}

function htmlOf(note: unknown): string {
  const choices = [...list(note, "oneOf"), ...list(note, "anyOf")].map((choice) => {
    const votes = text(member(choice, "replies"), "totalItems");
    return `<li>${escapeHtml(text(choice, "name") + (votes && ` (${votes})`))}</li>`;
  });
  return text(note, "content") + (choices.length > 0 ? `<ul>${choices.join("")}</ul>` : "");
}

function entryOf(activity: unknown, author: string): Entry {
  const note = member(activity, "object");
  if (text(activity, "type") === "Announce") return other("boosts of other people's posts");
  if (text(activity, "type") !== "Create" || typeof note !== "object") return other("activities that are not posts");
  const own = [...list(note, "to"), ...list(note, "cc")];
  const audience = (own.length > 0 ? own : [...list(activity, "to"), ...list(activity, "cc")]).map(asText);
  const isPublic = audience.some((reader) => EVERYONE.test(reader));
  if (!isPublic && !audience.some((reader) => reader.endsWith("/followers"))) return other("direct messages");
  const link = text(note, "url") || text(note, "id");
  const warning = oneLine(text(note, "summary"));
  const hashtags = list(note, "tag").filter((tag) => text(tag, "type") === "Hashtag");
  return makeItem({
    // In Mastodon's feed, a post's id is its address.
    id: link,
    link,
    inReplyTo: text(note, "inReplyTo"),
    author,
    html: htmlOf(note),
    contentWarning: warning,
    tidy,
    published: text(note, "published") || text(activity, "published"),
    updated: text(note, "updated"),
    isPrivate: !isPublic,
    tags: hashtags.map((tag) => ({ name: oneLine(text(tag, "name")).replace(/^#/, "") })),
    enclosures: list(note, "attachment").map((attachment) => attachmentOf(attachment, link)),
  });
}

/** Likes and bookmarks are collections too, but of bare URLs. */
export async function isOutbox(file: SourceFile): Promise<boolean> {
  for await (const { value } of jsonRecords(file, ACTIVITIES)) return typeof value === "object";
  return false;
}

export async function readMastodon(outbox: SourceFile, source: Source): Promise<Blog> {
  const actor = new Map<string, string>();
  const actorFile = fileBeside(source, outbox, "actor.json");
  for await (const { key, value } of actorFile ? jsonRecords(actorFile, ["$.name", "$.url"]) : [])
    actor.set(key, oneLine(asText(value)));
  const name = actor.get("name") ?? "";
  let total = 0;
  for await (const { value } of jsonRecords(outbox, ACTIVITIES)) if (entryOf(value, name).kind === "post") total++;
  const profile = actor.get("url");
  return {
    platform: "Mastodon",
    title: name,
    home: "",
    feeds: profile ? { [`${profile}.rss`]: "feed.xml" } : {},
    total,
    async *entries() {
      for await (const { value } of jsonRecords(outbox, ACTIVITIES)) yield entryOf(value, name);
    },
  };
}
