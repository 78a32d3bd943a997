import { isDeepStrictEqual } from "node:util";
import { parseTime } from "../../go/time/time.ts";
import { WriteError } from "../error.ts";
import type { Attachment, Post } from "../post.ts";
import type { WritableSite } from "../site.ts";

/* Between a post and the properties of an h-entry: https://www.w3.org/TR/micropub/. */

export type Properties = Readonly<Record<string, readonly unknown[]>>;

const KINDS = ["photo", "audio", "video"] as const;
const OWN = [
  "name",
  "content",
  "summary",
  "published",
  "category",
  "post-status",
  "visibility",
  "url",
  "h",
  "access_token",
  "action",
  ...KINDS,
];
/** What a post that only points elsewhere says, since no theme shows these properties. */
const RESPONSES = {
  "like-of": "Liked",
  "repost-of": "Reposted",
  "bookmark-of": "Bookmarked",
  "in-reply-to": "In reply to",
};

/** Some apps send one value where a list belongs. */
export const listed = (table: object): Properties =>
  Object.fromEntries(Object.entries(table).map(([name, values]) => [name, [values].flat()]));

export function textOf(value: unknown): string {
  const inner = typeof value === "object" && value !== null ? Object(value).value : value;
  return typeof inner === "string" || typeof inner === "number" ? String(inner).toWellFormed() : "";
}

const oneLine = (value: unknown): string =>
  textOf(value)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
const inLink = (url: string): string =>
  url.replace(/[()<>{}\s`\\]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);

/** Hugo renders a summary as Markdown, which must be no way to add HTML. */
const summaryOf = (value: unknown): string => oneLine(value).replaceAll("<", "&lt;").replaceAll("](", "]&#40;");

/** A tag's name is a path, which must not lead to another page's. A person is tagged by an h-card. */
function tagOf(value: unknown): string {
  const tag = oneLine(value) || oneLine(Object(value).properties?.name?.[0]);
  if (!tag.split("/").some((part) => /^\.\.?$/.test(part.replace(/[^\p{L}\p{N}.]/gu, "")))) return tag;
  throw new WriteError(`the tag "${tag}" would have no page of its own. Take out its dots`);
}

function webUrl(text: string, name: string): string {
  const url = URL.parse(text);
  if (url && /^https?:$/.test(url.protocol)) return inLink(url.href);
  throw new WriteError(`${name} must be a file, or a URL that begins https://`);
}

function choice<Choice extends string>(
  properties: Properties,
  name: string,
  ...choices: [Choice, ...Choice[]]
): Choice {
  const given = oneLine(properties[name]?.[0]) || choices[0];
  const chosen = choices.find((one) => one === given);
  if (!chosen) throw new WriteError(`${name} must be one of ${choices.join(", ")}`);
  return chosen;
}

async function contentOf(value: unknown): Promise<string> {
  const { html } = Object(value);
  if (typeof html !== "string") return textOf(value) || textOf(Object(value).text);
  const { markdown } = (await import("../../import/markdown.ts")).htmlToMarkdown(html, "", { isPlain: true });
  return markdown.replace(/\{\{% param (brace|dash) %\}\}/g, (_, name) => (name === "brace" ? "{" : "&#45;"));
}

/** `url` is the post's own, against which its links are made whole. */
export function propertiesOf(post: Post, url: string): Properties {
  const attached = KINDS.map((kind) => {
    const values = post.attachments
      .filter((one) => one.kind === kind)
      .map(({ url: link, alt }) => {
        const value = URL.parse(link, url)?.href ?? link;
        return alt ? { value, alt } : value;
      });
    return [kind, values] as const;
  });
  const all = listed({
    ...post.others,
    name: post.title || [],
    content: post.text || [],
    summary: post.summary || [],
    published: post.date?.toJson() ?? [],
    category: post.tags,
    ...Object.fromEntries(attached),
    "post-status": post.isDraft ? "draft" : "published",
    visibility: post.visibility,
  });
  return Object.fromEntries(Object.entries(all).filter(([, values]) => values.length > 0));
}

/** `old` is the post that is being changed, with its URL. Its attachments keep the links that it has for them. */
export async function postOf(
  properties: Properties,
  site: WritableSite,
  old?: { post: Post; url: string },
): Promise<Post> {
  const attachments = KINDS.flatMap((kind) =>
    (properties[kind] ?? []).filter(textOf).map((value, at): Attachment => {
      const kept = old?.post.attachments.find(({ url }) => (URL.parse(url, old.url)?.href ?? url) === textOf(value));
      return {
        kind,
        url: kept?.url ?? webUrl(textOf(value), kind),
        alt: oneLine(Object(value).alt ?? properties[`mp-${kind}-alt`]?.[at]),
      };
    }),
  );
  const published = oneLine(properties.published?.[0]);
  const date = published ? parseTime(published, site.zone) : undefined;
  if (published && !date)
    throw new WriteError(`published must be a date such as 2024-05-06T07:08:09+02:00, and not "${published}"`);
  const isOther = ([name, values]: [string, readonly unknown[]]) =>
    /^[a-z][a-z\d-]*$/.test(name) && !OWN.includes(name) && !name.startsWith("mp-") && values.length > 0;
  const content = await contentOf(properties.content?.[0]);
  const responses = Object.entries(RESPONSES).flatMap(([name, verb]) => {
    const [target] = old ? [] : (properties[name] ?? []);
    return target ? `${verb} <${webUrl(textOf(target) || textOf(Object(target).properties?.url?.[0]), name)}>` : [];
  });
  const had = old ? propertiesOf(old.post, old.url) : {};
  /** The old post, if these properties are as it has them. What it says then needs no tidying. */
  const unchanged = (...names: string[]) =>
    names.every((name) => isDeepStrictEqual(properties[name], had[name])) ? old?.post : undefined;
  const others = Object.entries(properties).filter(isOther);
  return {
    text: [...responses, content].filter(Boolean).join("\n\n"),
    title: unchanged("name")?.title ?? oneLine(properties.name?.[0]),
    summary: unchanged("summary")?.summary ?? summaryOf(properties.summary?.[0]),
    date: site.config.timeZone ? date?.inZone(site.zone) : date,
    tags: unchanged("category")?.tags ?? [...new Set((properties.category ?? []).map(tagOf).filter(Boolean))],
    isDraft: choice(properties, "post-status", "published", "draft") === "draft",
    visibility: choice(properties, "visibility", "public", "unlisted", "private"),
    attachments,
    others:
      unchanged(...Object.keys({ ...old?.post.others }), ...others.map(([name]) => name))?.others ??
      Object.fromEntries(others),
  };
}

/** Applies an update's `replace`, `add` and `delete`. */
export function updated(properties: Properties, update: Readonly<Record<string, unknown>>): Properties {
  const tableOf = (name: string): Properties => {
    const table = update[name] ?? {};
    if (typeof table === "object" && !Array.isArray(table) && Object.values(table as object).every(Array.isArray))
      return table as Properties;
    throw new WriteError(`"${name}" must be an object whose values are arrays`);
  };
  const result = new Map(Object.entries({ ...properties, ...tableOf("replace") }));
  for (const [name, values] of Object.entries(tableOf("add")))
    result.set(name, [...(result.get(name) ?? []), ...values]);
  if (Array.isArray(update.delete)) for (const name of update.delete) result.delete(name);
  for (const [name, values] of Object.entries(Array.isArray(update.delete) ? {} : tableOf("delete"))) {
    const isNamed = (value: unknown) =>
      values.some((one) => isDeepStrictEqual(one, value) || (textOf(one) !== "" && textOf(one) === textOf(value)));
    result.set(
      name,
      (result.get(name) ?? []).filter((value) => !isNamed(value)),
    );
  }
  return Object.fromEntries(result);
}
