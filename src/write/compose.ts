import { Buffer } from "node:buffer";
import { posix } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { type Entry, Flag } from "../catalog/entry.ts";
import { splitBody } from "../data/body.ts";
import { seemsOtherCodePage } from "../data/text.ts";
import { writePage } from "../data/write-page.ts";
import type { FileChange } from "../git/commit.ts";
import type { Edit } from "../publish/commit-edit.ts";
import { escapePattern } from "../support/patterns.ts";
import { WriteError } from "./error.ts";
import { editPage } from "./front-matter.ts";
import { MEDIA_PATH, UPLOAD_NAME } from "./holding.ts";
import { customFor, slugOf } from "./placement.ts";
import { BLANK, bodyOf, changedFields, type Post } from "./post.ts";
import type { StoredPost, WritableSite } from "./site.ts";
import { escapeText } from "./text.ts";

/* Turns a post into changes to files. Nothing here stores anything. */

const UPLOAD = new RegExp(`(?:https?://[^/\\s]+)?${MEDIA_PATH}/(${UPLOAD_NAME.source})`, "g");
const MOST_NAMES_TRIED = 100;

export interface Composed extends Edit {
  /** The post as the catalog will have it. */
  readonly entry: Entry;
}

/** The names of the uploads that a post links, less those in its bundle: an app may send an upload's first URL again. */
export function newUploadsIn(site: WritableSite, post: Post, stored: StoredPost | undefined): Promise<string[]> {
  const links = [post.text, ...post.attachments.map(({ url }) => url)].join("\n");
  const names = [...new Set(Array.from(links.matchAll(UPLOAD), ([, name = ""]) => name))];
  const bundle = stored && stored.entry.flags & Flag.leaf && posix.dirname(stored.file.path);
  return site.withFiles((files) => names.filter((name) => !bundle || !files.get(posix.join(bundle, shortName(name)))));
}

export interface Composing {
  readonly site: WritableSite;
  /** By name, each that `newUploadsIn` gave. */
  readonly uploads: ReadonlyMap<string, Uint8Array>;
}

/** An upload's name must not be guessed while it waits. Beside its post, it need only differ from the others. */
const shortName = (upload: string): string => upload.slice(4, 12) + posix.extname(upload);

/** The post with links to its uploads as files of its bundle. `folder` is that bundle's URL. */
function withOwnFiles({ site }: Composing, post: Post, folder: string): Post {
  const relink = (text: string, isRelative: boolean) =>
    text.replace(UPLOAD, (_, name) => (isRelative ? "" : `${folder}/`) + shortName(name));
  const attachments = post.attachments.map((one) => {
    const isRelative = one.kind === "photo" ? site.resolvesImages : one.kind === "audio" && site.hasDefaultTheme;
    return { ...one, url: relink(one.url, isRelative) };
  });
  return { ...post, text: relink(post.text, false), attachments };
}

/** The post with the links to its bundle's files moved, as its URL has. */
async function withMovedLinks(site: WritableSite, { entry, file }: StoredPost, post: Post, to: string): Promise<Post> {
  const [from, folder] = [site.pathsOf(entry).folder, posix.dirname(file.path)];
  if (from === to || !(entry.flags & Flag.leaf)) return post;
  const names = (await site.withFiles((files) => files.list(folder))).map(({ path }) => path.slice(folder.length));
  const link = new RegExp(`(?<=^|[("])${escapePattern(from)}(?=${names.map(escapePattern).join("|")})`, "g");
  const move = (text: string) => text.replace(link, () => to);
  return {
    ...post,
    text: move(post.text),
    attachments: post.attachments.map((one) => ({ ...one, url: move(one.url) })),
  };
}

const mediaChanges = ({ uploads }: Composing, file: string): FileChange[] =>
  [...uploads].map(([name, bytes]) => ({
    path: posix.join(posix.dirname(file), shortName(name)),
    before: undefined,
    bytes,
  }));

async function bodyFor({ site }: Composing, post: Post, old: string): Promise<string> {
  const text = await escapeText(post.text, old, site.plainMarkdown());
  return bodyOf(text, post.attachments, !site.hasDefaultTheme);
}

/** A private post's title would show wherever the repository's commits are announced. */
const describe = (verb: string, file: string): string => `${verb} ${file}`;

export interface Placing {
  readonly slug?: string | undefined;
  readonly isPage?: boolean | undefined;
  /** Files that the branch has, and the live release does not yet. */
  readonly taken: ReadonlySet<string>;
}

export async function composeNew(
  composing: Composing,
  given: Post,
  { slug: wish = "", isPage = false, taken }: Placing,
): Promise<Composed> {
  const { site, uploads } = composing;
  const date = given.date ?? site.time;
  const post = { ...given, date: isPage ? given.date : date };
  const custom = await customFor(site, post, date, isPage);
  const stem = slugOf(wish) || slugOf(post.title) || date.Format(custom.prefix ? "150405" : "2006-01-02-150405");
  for (let count = 1; count <= MOST_NAMES_TRIED; count++) {
    const slug = count > 1 ? `${stem}-${count}` : stem;
    const base = posix.join(custom.folder, custom.prefix + slug);
    // A bundle keeps a post's photos as hidden as the post is.
    const file = custom.isBundle || uploads.size > 0 ? `${base}/index${custom.ending}` : base + custom.ending;
    const isInUse = await site.withFiles(
      (files) => !!files.get(base + custom.ending) || files.children(base).length > 0,
    );
    if (isInUse || slug === "index" || [...taken].some((path) => `/${path}`.endsWith(`/${file}`))) continue;
    const fieldsFor = (one: Post) => ({
      ...changedFields(BLANK, one, site.config),
      slug: custom.statesSlug ? slug : undefined,
    });
    const entry = site.entryFor(file, writePage(fieldsFor(post), "", custom.format));
    const { folder, isTaken } = site.pathsOf(entry);
    if (isTaken) continue;
    const linked = withOwnFiles(composing, post, folder);
    const text = writePage(fieldsFor(linked), `\n${await bodyFor(composing, linked, "")}`, custom.format);
    const changes = [{ path: file, before: undefined, bytes: Buffer.from(text) }, ...mediaChanges(composing, file)];
    return { entry, changes, message: describe("Add", file) };
  }
  throw new WriteError("too many posts have this name already. Give it another title or slug", 409);
}

export async function composeUpdate(composing: Composing, stored: StoredPost, given: Post): Promise<Composed> {
  const { site, uploads } = composing;
  const { post: old, source, file: from } = stored;
  if (!/\.(md|markdown|mdown)$/i.test(from.path) || stored.entry.more.format) {
    throw new WriteError(`${from.path} is not Markdown, which is all that can be edited here. Edit it in git`);
  }
  if (seemsOtherCodePage(stored.bytes)) {
    throw new WriteError(`${from.path} is not UTF-8, so an edit would garble it. Save it as UTF-8 first`);
  }
  const isBundle = (stored.entry.flags & Flag.leaf) !== 0;
  const language = new RegExp(
    `(\\.${site.renderer.edition.project.siteOf(stored.entry).config.language.key})?\\.\\w+$`,
  );
  const file = isBundle || uploads.size === 0 ? from.path : from.path.replace(language, "/index$&");
  const withFields = (post: Post, body?: string) =>
    editPage(source, from.path, changedFields(old, post, site.config, source), body);
  const entry = site.entryFor(file, withFields(given));
  const { folder, link, isTaken } = site.pathsOf(entry);
  if (isTaken && link !== site.pathsOf(stored.entry).link) {
    throw new WriteError(
      `this would move the post to ${link}, where there is a page already. Give it another title`,
      409,
    );
  }
  const post = withOwnFiles(composing, await withMovedLinks(site, stored, given, folder), folder);
  const isSameBody = post.text === old.text && isDeepStrictEqual(post.attachments, old.attachments);
  const text = withFields(post, isSameBody ? undefined : await bodyFor(composing, post, splitBody(source).body));

  const names = isBundle
    ? old.attachments.map(({ url }) => posix.basename(url)).filter((name) => !text.includes(name))
    : [];
  const unlinked = await site.withFiles((files) => {
    const bundle = posix.dirname(file);
    // A translation shares the bundle's files.
    const isShared = names.length > 0 && files.list(bundle).some(({ path }) => path !== file && /\/index\./.test(path));
    return isShared ? [] : names.flatMap((name) => files.get(posix.join(bundle, name)) ?? []);
  });
  const bytes = Buffer.from(Buffer.from(stored.bytes).includes("\r\n") ? text.replaceAll("\n", "\r\n") : text);
  const changes: FileChange[] = [
    { path: file, before: file === from.path ? from.id : undefined, bytes },
    ...[...unlinked, ...(file === from.path ? [] : [from])].map(({ path, id }) => ({
      path,
      before: id,
      bytes: undefined,
    })),
    ...mediaChanges(composing, file),
  ];
  return { entry, changes, message: describe("Edit", file) };
}

/** A post's file and, unless a translation shares them, those of its bundle. */
export function filesOfPost(site: WritableSite, { entry, file }: StoredPost) {
  return site.withFiles((files) => {
    const bundle = entry.flags & Flag.leaf ? files.list(posix.dirname(file.path)) : [file];
    return site.entries.some((other) => other.path === entry.path && other.file !== entry.file) ? [file] : bundle;
  });
}
