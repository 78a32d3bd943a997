import { decodeText, endOfWholeCharacters, seemsOtherCodePage } from "../data/text.ts";
import { SiteError } from "../support/error.ts";
import { declaredEncoding, headOf } from "./files.ts";
import { bloggerKindOf, hasBloggerPosts, readBlogger } from "./formats/blogger.ts";
import { readFeed } from "./formats/feed.ts";
import { readGhost } from "./formats/ghost.ts";
import { readJsonFeed } from "./formats/json-feed.ts";
import { isOutbox, readMastodon } from "./formats/mastodon.ts";
import { isSubstackTable, readSubstack } from "./formats/substack.ts";
import { isWordPressItem, readWordPress } from "./formats/wordpress.ts";
import { readXmlFeed } from "./formats/xml-feed.ts";
import { firstKey } from "./json.ts";
import { mediaFinder } from "./media.ts";
import type { Blog, ReadOptions, Source, SourceFile } from "./types.ts";
import { XmlFeedReader } from "./xml.ts";

/** An archive may hold a feed beside its export, so the fuller formats come first. */
const FORMATS = ["wordpress", "blogger", "ghost", "substack", "mastodon", "json feed", "xml feed"] as const;
type Format = (typeof FORMATS)[number];

const MAY_HOLD_POSTS = /\.(xml|wxr|atom|rss|json|csv)$/i;
const KNOWN = "an RSS, Atom or JSON feed, nor an export of WordPress, Blogger, Ghost, Substack, Mastodon or Micro.blog";

async function xmlFormatOf(file: SourceFile): Promise<Format | undefined> {
  const reader = new XmlFeedReader(file);
  for await (const first of reader.items()) {
    if (isWordPressItem(first)) return "wordpress";
    return bloggerKindOf(first) ? "blogger" : "xml feed";
  }
  return reader.root && "xml feed";
}

async function jsonFormatOf(file: SourceFile): Promise<Format | undefined> {
  const key = await firstKey(file, ["items", "orderedItems", "db", "data"]);
  if (key === "orderedItems") return (await isOutbox(file)) ? "mastodon" : undefined;
  if (key === "items") return "json feed";
  return key ? "ghost" : undefined;
}

async function formatOf(file: SourceFile): Promise<Format | undefined> {
  const head = decodeText((await headOf(file)).subarray(0, 4096));
  if (/^\s*\{/.test(head)) return jsonFormatOf(file);
  return isSubstackTable(head) && !/^\s*</.test(head) ? "substack" : xmlFormatOf(file);
}

async function readFeedPage(file: SourceFile) {
  const format = await formatOf(file);
  if (format === "json feed") return readJsonFeed(file);
  if (format === "xml feed") return readXmlFeed(file);
  throw new SiteError("it is not a feed", { file: file.name });
}

async function unknown({ name, main, files }: Source): Promise<SiteError> {
  let remedy = "Give the file as it was downloaded, or the feed's URL";
  if (main && /<html/i.test(decodeText(await headOf(main)))) remedy = "It is a web page: give the address of its feed";
  if (!main && files.some(({ path }) => path.endsWith(".md")))
    remedy = "It has Markdown files: copy those into content/";
  return new SiteError(`this is not ${KNOWN}. ${remedy}`, { file: name });
}

/** The files that hold the posts. A fault in any file that may be one is an error, or part of a blog could go missing. */
async function findPosts(source: Source, wanted = ""): Promise<{ format: Format; files: SourceFile[] } | undefined> {
  const named = source.files.filter(
    ({ path }) => MAY_HOLD_POSTS.test(path) && path.normalize().includes(wanted.normalize()),
  );
  const found: [Format | undefined, SourceFile][] = [];
  for (const file of source.main ? [source.main] : named) {
    const format = await formatOf(file);
    if (format !== "blogger" || source.main || (await hasBloggerPosts(file))) found.push([format, file]);
  }
  const format = FORMATS.find((each) => found.some(([format]) => format === each));
  return format && { format, files: found.filter(([each]) => each === format).map(([, file]) => file) };
}

async function readFormat(
  format: Format,
  files: SourceFile[],
  source: Source,
  options: ReadOptions,
): Promise<Blog | undefined> {
  if (format === "wordpress") return readWordPress(files, options);
  const [file, ...others] = files as [SourceFile, ...SourceFile[]];
  if (others.length > 0) {
    const paths = files.map(({ path }) => `\n  ${path}`).join("");
    throw new SiteError(`this holds several blogs. Choose one with --blog and a part of its path:${paths}`, {
      file: source.name,
    });
  }
  if (format === "blogger") return readBlogger(file, source, options);
  if (format === "ghost") return readGhost(file, options);
  if (format === "substack") return readSubstack(file, source, options);
  if (format === "mastodon") return readMastodon(file, source);
  if (format === "xml feed" || source.files.length === 1) return readFeed(file, readFeedPage, options);
  // A JSON feed with other files is a Blog Archive: https://indieweb.org/blog_archive_format.
  const blog = await readFeed(file, (page) => readJsonFeed(page, true), options);
  return { ...blog, platform: "Micro.blog", ownsHost: URL.canParse(blog.home) };
}

/** Tells a feed or an export by its contents, and reads it through, so that a damaged one is refused before any write. */
export async function openBlog(source: Source, options: ReadOptions): Promise<Blog> {
  const found = await findPosts(source, options.blog);
  if (!found && options.blog)
    throw new SiteError(`no blog in it has "${options.blog}" in its path`, { file: source.name });
  const blog = found && (await readFormat(found.format, found.files, source, options));
  if (!blog) throw await unknown(source);
  for (const file of found.files) {
    const head = await headOf(file);
    if (
      /^(utf-?8)?$/i.test(declaredEncoding(head) ?? "") &&
      seemsOtherCodePage(head.subarray(0, endOfWholeCharacters(head)))
    ) {
      options.warn(
        `${file.name} is not UTF-8, and was read as Windows-1252. If its text is garbled, convert it and import it anew`,
      );
    }
  }
  return { findMedia: mediaFinder(source.files), ...blog };
}
