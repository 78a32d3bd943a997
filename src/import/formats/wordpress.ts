import { getOrMake } from "../../support/memo.ts";
import { UNKNOWN_HOME } from "../addresses.ts";
import { imageHtml, showsFile } from "../post.ts";
import { detached, oneLine, plainText, resolveUrl } from "../text.ts";
import {
  type Blog,
  type Enclosure,
  type Entry,
  type Item,
  makeItem,
  other,
  type ReadOptions,
  type SourceFile,
  type Term,
} from "../types.ts";
import { child, children, field, htmlOf, textOf, type XmlElement, XmlFeedReader } from "../xml.ts";
import { type Attachment, type Library, wordPressHtml } from "./wordpress-html.ts";

/** What WordPress and its common plugins store as posts, and what to call it in the count. */
const NOT_POSTS: readonly [type: RegExp, what: string][] = [
  [/^attachment$/, "attachments, which come in with the posts that show them"],
  [/^(nav_menu_item|wp_navigation)$/, "menu items"],
  [/^revision$/, "revisions"],
  [/^(wp_|custom_css$|customize_changeset$|oembed_cache$|user_request$|acf-)/, "settings, patterns and styles"],
];
const FOR_SUBSCRIBERS = /<!-- wp:(jetpack\/paywall|premium-content\/)/;
const TERM_DOMAINS = /^(category|post_tag|tag|post_format)$/;

/** What posts refer to, which may stand anywhere in the export's files. */
interface Survey extends Library {
  title: string;
  description: string;
  home: string;
  total: number;
  readonly attachments: Map<string, Attachment>;
  readonly attachedTo: Map<string, Attachment[]>;
  readonly patterns: Map<string, string>;
  readonly authors: Map<string, string>;
  /** The first post that has each guid. */
  readonly owners: Map<string, string>;
  readonly parentCategories: Map<string, string>;
}

export const isWordPressItem = (item: XmlElement): boolean =>
  item.children.some((node) => typeof node !== "string" && node.name.startsWith("wp:"));

const typeOf = (item: XmlElement) => field(item, "wp:post_type") || "post";
const contentOf = (item: XmlElement) => htmlOf(child(item, "content:encoded"), String);

/** Why a post with this status is left out. */
const UNWANTED = new Map([
  ["trash", "it is in the bin"],
  ["auto-draft", "it is a draft that was never saved"],
]);

/** What to call an item in the count, if it is no post. */
function notPostOf(item: XmlElement): string | undefined {
  const type = typeOf(item);
  // A plugin's type without addresses of its own was never shown: it holds orders, say, or what was sent by a form.
  const isUnshown = type !== "post" && type !== "page" && !/^[^?]+$/.test(field(item, "link"));
  return (
    NOT_POSTS.find(([pattern]) => pattern.test(type))?.[1] ??
    (isUnshown ? `items of a plugin's type "${type}"` : undefined)
  );
}

/** A post that began as a copy of another may still have its guid. */
function idOf(item: XmlElement, { owners }: Survey): string {
  const [guid, id] = [field(item, "guid"), field(item, "wp:post_id")];
  return guid && (owners.get(guid) ?? id) !== id ? `${guid}#${id}` : guid;
}

function metaOf(item: XmlElement, key: string): string[] {
  return children(item, "wp:postmeta")
    .filter((meta) => field(meta, "wp:meta_key") === key)
    .map((meta) => textOf(child(meta, "wp:meta_value")));
}

function noteItem(item: XmlElement, survey: Survey): void {
  const [type, id] = [typeOf(item), field(item, "wp:post_id")];
  if (type === "post" || type === "page") survey.total++;
  const guid = field(item, "guid");
  const isImported = !notPostOf(item) && !UNWANTED.has(field(item, "wp:status"));
  if (isImported && !survey.owners.has(guid)) survey.owners.set(detached(guid), detached(id));
  if (type === "wp_block" && field(item, "wp:status") === "publish") survey.patterns.set(id, detached(contentOf(item)));
  if (type !== "attachment") return;
  const attachment = {
    id: Number(id),
    order: Number(field(item, "wp:menu_order")),
    url: detached(field(item, "wp:attachment_url", "guid")),
    link: detached(field(item, "link")),
    alt: detached(oneLine(metaOf(item, "_wp_attachment_image_alt")[0] ?? "")),
    caption: detached(textOf(child(item, "excerpt:encoded")).trim()),
  };
  survey.attachments.set(id, attachment);
  getOrMake(survey.attachedTo, field(item, "wp:post_parent"), () => []).push(attachment);
  survey.attachmentPages.set(attachment.link, attachment);
}

async function surveyOf(files: readonly SourceFile[]): Promise<Survey> {
  const survey: Survey = {
    ...{ title: "", description: "", home: "", total: 0 },
    ...{ attachments: new Map(), attachedTo: new Map(), attachmentPages: new Map(), patterns: new Map() },
    ...{ authors: new Map(), owners: new Map(), parentCategories: new Map() },
  };
  for (const file of files) {
    const reader = new XmlFeedReader(file);
    for await (const item of reader.items()) noteItem(item, survey);
    const channel = child(reader.root, "channel");
    survey.title ||= plainText(field(channel, "title"));
    survey.description ||= plainText(field(channel, "description"));
    survey.home ||= field(channel, "link", "wp:base_blog_url");
    for (const author of children(channel, "wp:author")) {
      survey.authors.set(field(author, "wp:author_login"), plainText(field(author, "wp:author_display_name")));
    }
    for (const category of children(channel, "wp:category")) {
      survey.parentCategories.set(field(category, "wp:category_nicename"), field(category, "wp:category_parent"));
    }
  }
  return survey;
}

/** The export gives each date in the blog's zone and in UTC, whose difference is the offset. A draft has only the first. */
function dateOf(item: XmlElement, name: string): string {
  const [local, utc] = [field(item, name), field(item, `${name}_gmt`)];
  const instant = (date: string) => (date.startsWith("0000") ? Number.NaN : Date.parse(`${date.replace(" ", "T")}Z`));
  if (Number.isNaN(instant(local))) return Number.isNaN(instant(utc)) ? "" : `${utc}Z`;
  const minutes = Math.round((instant(local) - instant(utc)) / 60_000);
  if (Number.isNaN(minutes)) return local;
  if (Math.abs(minutes) > 14 * 60) return `${utc}Z`;
  return `${local}${minutes < 0 ? "-" : "+"}${new Date(Math.abs(minutes) * 60_000).toISOString().slice(11, 16)}`;
}

function termsOf(item: XmlElement, isCategory: boolean, { home, parentCategories }: Survey): Term[] {
  const pathOf = (slug: string) => {
    const slugs = new Set([slug]);
    for (const each of slugs) if (isCategory && parentCategories.get(each)) slugs.add(parentCategories.get(each) ?? "");
    return `${home}${isCategory ? "category" : "tag"}/${[...slugs].reverse().join("/")}/`;
  };
  return children(item, "category")
    .filter(({ attributes: { domain = "category" } }) => (isCategory ? /^category$/ : /^(post_)?tag$/).test(domain))
    .map((term) => ({
      name: plainText(textOf(term)),
      link: term.attributes.nicename && pathOf(term.attributes.nicename),
    }));
}

/** An enclosure is stored as lines: its URL, length and type, and what a podcast plugin adds. */
function enclosuresOf(item: XmlElement): Enclosure[] {
  return metaOf(item, "enclosure").map((meta) => {
    const [url = "", length, type = ""] = meta.trim().split(/\s*\n\s*/);
    return { url, length, type, duration: /"duration";s:\d+:"([\d:]+)"/.exec(meta)?.[1] };
  });
}

function formerLinksOf(item: XmlElement, link: string, home: string): string[] {
  const [id, slug] = [field(item, "wp:post_id"), field(item, "wp:post_name")];
  const byId = id ? ["p", ...(typeOf(item) === "page" ? ["page_id"] : [])].map((key) => `${home}?${key}=${id}`) : [];
  const at = slug && !link.includes("?") ? link.toLowerCase().lastIndexOf(slug.toLowerCase()) : -1;
  const renamed = at < 0 ? [] : metaOf(item, "_wp_old_slug").map(oneLine).filter(Boolean);
  return [...byId, ...renamed.map((old) => link.slice(0, at) + old + link.slice(at + slug.length))];
}

function readItem(item: XmlElement, survey: Survey): Item {
  const [type, status, content] = [typeOf(item), field(item, "wp:status"), contentOf(item)];
  const link = field(item, "link") && resolveUrl(field(item, "link"), survey.home).replace(/(?<=[^:/]\/)\/+/g, "");
  const featured = survey.attachments.get(oneLine(metaOf(item, "_thumbnail_id")[0] ?? ""));
  const body = wordPressHtml(content, field(item, "wp:post_id"), metaOf(item, "footnotes")[0], survey);
  const lead = featured && !showsFile(body.html, featured.url) ? `<p>${imageHtml(featured.url, featured.alt)}</p>` : "";
  const published = dateOf(item, "wp:post_date") || field(item, "pubDate").replace(/.*-0001 .*/, "");
  const isCustom = type !== "post" && type !== "page";
  const isForSubscribers = metaOf(item, "_jetpack_newsletter_access").some((access) => access.includes("subscribers"));
  const login = field(item, "dc:creator");
  return makeItem({
    kind: type === "page" ? "page" : "post",
    id: idOf(item, survey),
    link,
    title: plainText(textOf(child(item, "title"))),
    summary: plainText(textOf(child(item, "excerpt:encoded"))),
    // A login may be an e-mail address, which the blog never showed.
    author: [survey.authors.get(login), login].find((name) => name && !name.includes("@")) ?? "",
    html: lead + body.html,
    tidy: body.tidy,
    published,
    updated: dateOf(item, "wp:post_modified"),
    isDraft: isCustom || !(status === "publish" || status === "private" || (status === "future" && published !== "")),
    isPrivate:
      status === "private" ||
      textOf(child(item, "wp:post_password")) !== "" ||
      isForSubscribers ||
      FOR_SUBSCRIBERS.test(body.html),
    categories: termsOf(item, true, survey),
    tags: termsOf(item, false, survey),
    enclosures: enclosuresOf(item),
    image: featured?.url ?? "",
    formerLinks: formerLinksOf(item, link, survey.home),
    warnings: [
      ...body.warnings,
      ...(isCustom ? [`its type, "${type}", is a plugin's, so it is a draft until you have looked at it`] : []),
    ],
  });
}

function* entriesOf(element: XmlElement, survey: Survey): Generator<Entry> {
  yield other("comments", children(element, "wp:comment").length);
  const notPost = notPostOf(element);
  if (notPost) return yield other(notPost);
  const item = readItem(element, survey);
  const reason = UNWANTED.get(field(element, "wp:status"));
  if (reason) return yield { kind: "skip", item, reason };
  const custom = children(element, "category").filter(
    ({ attributes: { domain = "category" } }) => !TERM_DOMAINS.test(domain),
  );
  for (const { attributes } of custom) yield other(`terms of a plugin's taxonomy "${attributes.domain}"`);
  yield item;
}

/** Reads WXR, the format of Tools → Export. A large blog's export is several files. */
export async function readWordPress(files: readonly SourceFile[], options: ReadOptions): Promise<Blog> {
  const survey = await surveyOf(files);
  survey.home = (URL.canParse(survey.home) ? survey.home : (options.home ?? UNKNOWN_HOME)).replace(/\/?$/, "/");
  const { title, description, home, total } = survey;
  return {
    platform: "WordPress",
    ...{ title, description, home, total },
    ownsHost: true,
    feeds: { [`${home}feed/`]: "feed.xml", [`${home}feed/atom/`]: "atom.xml", [`${home}?feed=rss2`]: "feed.xml" },
    async *entries() {
      for (const file of files)
        for await (const item of new XmlFeedReader(file).items()) yield* entriesOf(item, survey);
    },
  };
}
