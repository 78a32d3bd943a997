import { splitFrontMatter } from "../data/front-matter.ts";
import { toParams } from "../data/params.ts";
import { tryText } from "../go/values/cast.ts";
import { Params } from "../go/values/value.ts";
import { SiteError } from "../support/error.ts";
import { hashOf, type Post, toPost } from "./post.ts";
import { oneLine } from "./text.ts";
import type { Feed, Item } from "./types.ts";

/** What becomes of one item. Paths are within the content folder. */
export type Step =
  | { kind: "write"; path: string; text: string; hasRawHtml: boolean; warnings: readonly string[] }
  | { kind: "skip"; item: string; reason: string };

/** What the site has, and what earlier items of the feed will add. */
class Taken {
  /** Whether each file has a `guid`. Paths are in lower case, since some file systems ignore case. */
  readonly paths = new Map<string, boolean>();
  readonly byGuid = new Map<string, { path: string; text: string | undefined }>();
  readonly byUrl = new Map<string, string>();

  /** `text` is left out for a file that this import makes. */
  add(path: string, guid: string | undefined, url: string | undefined, text?: string): void {
    this.paths.set(path.toLowerCase(), Boolean(guid));
    if (guid) this.byGuid.set(guid, { path, text });
    if (url) this.byUrl.set(urlKey(url), path);
  }
}

const urlKey = (url: string) => url.replace(/^\/|\/(index\.html)?$/g, "");

/** A file that is half edited is still not to be overwritten, and is no reason to stop. */
function paramsOf(text: string, path: string): Params {
  try {
    return toParams(splitFrontMatter(text, path).data);
  } catch (error) {
    if (error instanceof SiteError) return new Params();
    throw error;
  }
}

function readSite(files: ReadonlyMap<string, string>): Taken {
  const taken = new Taken();
  for (const [path, text] of files) {
    const params = paramsOf(text, path);
    taken.add(path, tryText(params.get("guid") ?? null), tryText(params.get("url") ?? null), text);
  }
  return taken;
}

function place(post: Post, taken: Taken): Step | string {
  const known = taken.byGuid.get(post.guid);
  if (known && known.text === undefined) return `it has the id of an earlier item, ${known.path}`;
  if (known) {
    const isSame = known.text === post.text(true) || known.text === post.text(false);
    return isSame ? `it is imported already, as ${known.path}` : `${known.path} differs from it, and was left as it is`;
  }
  const plain = `posts/${post.name}.md`;
  const rival = post.url && taken.byUrl.get(urlKey(post.url));
  // A file under the item's own name that has no id is most likely the item, rewritten.
  if (taken.paths.get(plain) === false) return `${plain} exists, and was left as it is`;
  const path = taken.paths.has(plain) ? `posts/${post.name}-${hashOf(post.guid).slice(0, 8)}.md` : plain;
  if (taken.paths.has(path)) return `${path} exists, and was left as it is`;
  taken.add(path, post.guid, rival ? undefined : post.url);
  const warnings = rival
    ? [...post.warnings, `${rival} has the path ${post.url}, so it gets a new one`]
    : post.warnings;
  return { kind: "write", path, text: post.text(!rival), hasRawHtml: post.hasRawHtml, warnings };
}

function stepFor(item: Item, home: string, taken: Taken): Step | string {
  try {
    const post = toPost(item, home);
    return post ? place(post, taken) : "it has no title, text or audio";
  } catch (error) {
    if (error instanceof RangeError) return "its HTML is nested too deeply to convert";
    throw error;
  }
}

/** `files` are the site's pages by their paths. One whose `guid` is an item's id is that item, wherever it has moved. */
export function* planImport(feed: Feed, files: ReadonlyMap<string, string>): Generator<Step> {
  const taken = readSite(files);
  for (const [index, item] of feed.items.entries()) {
    const step = stepFor(item, feed.home, taken);
    const name = [`item ${index + 1}`, item.title && `"${item.title}"`, oneLine(item.link || item.id)];
    yield typeof step === "string" ? { kind: "skip", item: name.filter(Boolean).join(", "), reason: step } : step;
  }
}
