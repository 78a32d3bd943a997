import { Resource } from "../assets/index.ts";
import { escapeUrl, splitBaseUrl } from "../config/urls.ts";
import { escapeHtml } from "../go/text/html-escape.ts";
import type { Time } from "../go/time/time.ts";
import { tryText } from "../go/values/cast.ts";
import { isDictionary, isList, type Value } from "../go/values/value.ts";
import type { Page } from "../objects/page/page.ts";
import { isPrivateSite } from "../tree/visibility/audience.ts";
import { absoluteLinks, absoluteUrl } from "./absolute-links.ts";
import { feedFolderUrl, newestPosts, publishedAt } from "./lists.ts";
import { enclosuresOf, imageOf } from "./media.ts";
import type { Feed, FeedEntry, FeedHost } from "./types.ts";

const textOf = (value: Value | undefined): string => tryText(value ?? "") ?? "";
const later = (a: Time, b: Time): Time => (b.compare(a) > 0 ? b : a);
const known = (time: Time): Time | undefined => (time.IsZero() ? undefined : time);

/** Themes give an author as a name, as a map with a name, or as a list of either. */
function authorIn(value: Value): string {
  if (isList(value)) return [...value].map(authorIn).filter(Boolean).join(", ");
  return textOf(isDictionary(value) ? value.get("name") : value);
}

/** An untitled bundle is a photo post, which need not name its images. */
function photosOf(post: Page): string {
  const images = [...post.Resources().ByType("image")].filter((image) => image instanceof Resource);
  const tagOf = (image: Resource) =>
    `<p><img src="${escapeHtml(absoluteUrl(image.Permalink()))}" alt="${escapeHtml(textOf(image.Params().get("alt")))}"></p>\n`;
  return images.map(tagOf).join("");
}

function htmlOf(post: Page): string {
  const { baseURL, canonifyURLs, relativeURLs } = post.site.config;
  const root = canonifyURLs || relativeURLs ? splitBaseUrl(baseURL).path : "/";
  const content = absoluteLinks(post.Content().text, post.Permalink(), root);
  return post.Title() || post.ownParam("audio") || content.includes("<img") ? content : content + photosOf(post);
}

function describePost(post: Page, host: FeedHost): FeedEntry {
  const { entry } = post;
  const link = absoluteUrl(post.Permalink());
  const external = textOf(post.ownParam("external_url"));
  return {
    id: textOf(post.ownParam("guid")) || link,
    link,
    externalUrl: /^https?:\/\//i.test(external) ? escapeUrl(external) : "",
    title: entry.title,
    html: host.remember(`feed ${post.id}`, () => htmlOf(post)),
    author: authorIn(post.ownParam("author") ?? post.ownParam("authors")),
    image: imageOf(post, (key) => post.ownParam(key)),
    published: known(publishedAt(entry)),
    updated: known(later(publishedAt(entry), entry.lastmod)),
    categories: [...new Set(entry.terms.map(({ value }) => value))],
    enclosures: enclosuresOf(post, host),
  };
}

/** Runs within a pass. */
export function describeFeed(list: Page, host: FeedHost): Feed {
  const { site } = list;
  const { title, copyright, deckle } = site.config;
  const posts = newestPosts(list);
  const entries = posts.map((post) => describePost(post, host));
  const times = entries.flatMap(({ updated }) => updated ?? []);
  return {
    title:
      [...new Set(list.IsHome() && title ? [title] : [list.Title(), title])].filter(Boolean).join(" · ") ||
      list.Permalink(),
    description: textOf(list.Description()) || textOf(site.Param("description")),
    link: absoluteUrl(list.Permalink()),
    folder: feedFolderUrl(list),
    hub: isPrivateSite(site.config) ? "" : deckle.hub,
    language: site.config.language.locale,
    author: authorIn(list.Param("author")),
    copyright,
    image: imageOf(list, (key) => list.ownParam(key)) || imageOf(site.Home(), (key) => site.Param(key)),
    updated: times.length > 0 ? times.reduce(later) : undefined,
    podcast: {
      category: textOf(list.Param("podcast.category")),
      isExplicit: textOf(list.Param("podcast.explicit")) === "true",
      isPrivate: isPrivateSite(site.config),
    },
    entries,
  };
}
