import type { Element } from "hast";
import { getOrMake } from "../../support/memo.ts";
import { UNKNOWN_HOME } from "../addresses.ts";
import { knownZone, readDate } from "../dates.ts";
import { element, find, linkParagraph, replaceByClass, textIn } from "../html.ts";
import { asText, jsonRecords, text } from "../json.ts";
import { imageHtml, showsFile } from "../post.ts";
import { oneLine, textToHtml } from "../text.ts";
import { type Blog, type Item, makeItem, other, type ReadOptions, type Report, type SourceFile } from "../types.ts";

const tablesAt = (table: string) => [`$.db.*.data.${table}.*`, `$.data.${table}.*`];
const SETTINGS = /^(title|description|timezone|active_timezone|activeTimezone|is_private|isPrivate|permalinks)$/;
/** Ghost's mark for a card that it shows only to members. */
const GATED = /<!--\s*kg-gated-block:begin[^>]*nonMember:"?false/;

interface Tables {
  readonly settings: Map<string, string>;
  readonly tags: Map<string, { name: string; slug: string }>;
  readonly users: Map<string, string>;
  /** By post: the ids of its tags, and of its authors, each with its place. */
  readonly posts_tags: Map<string, [id: string, order: number][]>;
  readonly posts_authors: Map<string, [id: string, order: number][]>;
  readonly meta: Map<string, { alt: string; caption: string; description: string; isEmailOnly: boolean }>;
  readonly counts: Map<string, number>;
}

const isTrue = (value: string | undefined) => value === "true" || value === "1";

/** Keeps only the columns that posts need: an export also has e-mail addresses and keys. */
function noteRow(table: string, row: unknown, tables: Tables): void {
  const column = (name: string) => text(row, name);
  tables.counts.set(table, (tables.counts.get(table) ?? 0) + 1);
  if (table === "settings" && SETTINGS.test(column("key"))) tables.settings.set(column("key"), column("value"));
  if (table === "users") tables.users.set(column("id"), oneLine(column("name")));
  // An internal tag is never shown.
  if (table === "tags" && column("visibility") !== "internal" && !column("name").startsWith("#")) {
    tables.tags.set(column("id"), { name: oneLine(column("name")), slug: column("slug") });
  }
  if (table === "posts_tags" || table === "posts_authors") {
    const id = column("tag_id") || column("author_id");
    getOrMake(tables[table], column("post_id"), () => []).push([id, Number(column("sort_order"))]);
  }
  if (table === "posts_meta") {
    const [alt, caption, description] = [
      column("feature_image_alt"),
      column("feature_image_caption"),
      column("meta_description"),
    ];
    tables.meta.set(column("post_id"), { alt, caption, description, isEmailOnly: isTrue(column("email_only")) });
  }
}

const captionOf = (card: Element) => [find(card, "figcaption")].filter((caption) => caption !== undefined);

/** Ghost's cards are drawn by its own scripts and styles. What they hold is kept. */
function tidy(body: Element, report: Report): void {
  const labelled = (title: string) => (card: Element) => [
    linkParagraph(find(card, "a")?.properties.href, textIn(find(card, title))),
    ...captionOf(card).map((caption) => element("p", {}, ...caption.children)),
  ];
  const player = (tag: string) => (card: Element) => {
    const properties = {
      src: find(card, tag)?.properties.src,
      poster: asText(card.properties.dataKgThumbnail) || undefined,
    };
    const title = textIn(find(card, ".kg-audio-title"));
    const caption = title ? [element("figcaption", {}, title)] : captionOf(card);
    return element("figure", {}, element(tag, properties), ...caption);
  };
  replaceByClass(body, {
    "kg-bookmark-card": labelled(".kg-bookmark-title"),
    "kg-file-card": labelled(".kg-file-card-title"),
    "kg-audio-card": player("audio"),
    "kg-video-card": player("video"),
    "kg-gallery-image": (node) => element("p", {}, ...node.children),
    "kg-callout-card": (card) =>
      element(
        "blockquote",
        {},
        textIn(find(card, ".kg-callout-emoji")),
        " ",
        ...(find(card, ".kg-callout-text") ?? card).children,
      ),
    "kg-toggle-card": (card) =>
      element(
        "details",
        {},
        element("summary", {}, textIn(find(card, ".kg-toggle-heading-text"))),
        ...(find(card, ".kg-toggle-content")?.children ?? []),
      ),
    "kg-signup-card": () => {
      report.omit("forms and buttons for subscribers");
      return [];
    },
  });
}

/** Exports before Ghost 1.0 count milliseconds, and some later ones leave out that a time is in UTC. */
function utcOf(date: string): string {
  if (/^\d{10,15}$/.test(date)) return new Date(Number(date)).toISOString();
  return /^[\d-]+[ T][\d:.]+$/.test(date) ? `${date}Z` : date;
}

function pathOf(post: unknown, isPage: boolean, date: string, pattern = "/:slug/"): string {
  const [year, month, day] = date.split(/[-T]/);
  const parts: Record<string, string | undefined> = {
    year,
    month,
    day,
    slug: text(post, "slug"),
    id: text(post, "id"),
  };
  return (isPage ? "/:slug/" : pattern).replace(/:(\w+)|\{(\w+)\}/g, (_, a, b) => parts[a ?? b] ?? "").slice(1);
}

function readPost(post: unknown, tables: Tables, home: string, timeZone: string | undefined): Item {
  const column = (name: string) => text(post, name).replaceAll("__GHOST_URL__/", () => home);
  const [id, status, meta] = [column("id"), column("status"), tables.meta.get(column("id"))];
  const related = (table: "posts_tags" | "posts_authors") =>
    (tables[table].get(id) ?? []).sort((a, b) => a[1] - b[1]).map(([id]) => id);
  const isPage = column("type") === "page" || isTrue(column("page"));
  const published = utcOf(column("published_at") || column("created_at"));
  const html = column("html") || textToHtml(column("plaintext") || column("markdown"));
  const image = column("feature_image") || column("image");
  const caption = meta?.caption ? `<figcaption>${meta.caption}</figcaption>` : "";
  const picture = image && !showsFile(html, image) ? imageHtml(image, meta?.alt) : "";
  const hasOnlySource =
    !column("html") &&
    /"text":"[^"]|\[0,\[[\d,]*\],\d+,"[^"]|"(markdown|html)":"[^"]/.test(column("lexical") + column("mobiledoc"));
  const authors = related("posts_authors").length > 0 ? related("posts_authors") : [column("author_id")];
  const path = pathOf(post, isPage, readDate(published, timeZone)?.text ?? "", tables.settings.get("permalinks"));
  return makeItem({
    kind: isPage ? "page" : "post",
    id,
    link: column("slug") && home + path,
    title: oneLine(column("title")),
    summary: oneLine(column("custom_excerpt") || meta?.description || column("meta_description")),
    author: authors.flatMap((user) => tables.users.get(user) ?? []).join(", "),
    html: (picture && (caption ? `<figure>${picture}${caption}</figure>` : `<p>${picture}</p>`)) + html,
    tidy,
    published,
    updated: utcOf(column("updated_at")),
    isDraft: !/^(published|scheduled|sent)$/.test(status),
    isPrivate:
      !/^(public|)$/.test(column("visibility")) ||
      status === "sent" ||
      Boolean(meta?.isEmailOnly) ||
      GATED.test(html) ||
      isTrue(tables.settings.get("is_private") ?? tables.settings.get("isPrivate")),
    tags: related("posts_tags")
      .flatMap((tag) => tables.tags.get(tag) ?? [])
      .map(({ name, slug }) => ({ name, link: `${home}tag/${slug}/` })),
    image,
    warnings: [
      ...(hasOnlySource
        ? ["the export has its text only in the editor's format. Open and save it in Ghost, and export again"]
        : []),
      ...(column("codeinjection_head") + column("codeinjection_foot") ? ["its injected code is left out"] : []),
    ],
  });
}

/** Undefined for JSON that has no table of posts. */
export async function readGhost(file: SourceFile, options: ReadOptions): Promise<Blog | undefined> {
  const tables: Tables = {
    ...{ settings: new Map(), tags: new Map(), users: new Map(), meta: new Map(), counts: new Map() },
    ...{ posts_tags: new Map(), posts_authors: new Map() },
  };
  for await (const { parent, value } of jsonRecords(file, tablesAt("*"))) noteRow(parent, value, tables);
  const { settings, counts } = tables;
  if (!counts.has("posts")) return undefined;
  const home = options.home ?? UNKNOWN_HOME;
  const timeZone = knownZone(
    settings.get("timezone") ?? settings.get("active_timezone") ?? settings.get("activeTimezone"),
  );
  return {
    platform: "Ghost",
    title: oneLine(settings.get("title") ?? ""),
    description: oneLine(settings.get("description") ?? ""),
    ...{ home, timeZone, ownsHost: true },
    feeds: { [`${home}rss/`]: "feed.xml" },
    total: counts.get("posts") ?? 0,
    async *entries() {
      for await (const { value } of jsonRecords(file, tablesAt("posts"))) yield readPost(value, tables, home, timeZone);
      for (const table of ["settings", "members", "comments", "snippets"]) yield other(table, counts.get(table) ?? 0);
    },
  };
}
