import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join, parse } from "node:path";
import { shown } from "../../import/addresses.ts";
import { type MediaFile, mediaFilesOf } from "../../import/media.ts";
import { Planner, type Step } from "../../import/plan.ts";
import type { Post } from "../../import/post.ts";
import { detached, oneLine } from "../../import/text.ts";
import type { Blog, Item } from "../../import/types.ts";
import { escapePattern } from "../../support/patterns.ts";
import { count, Progress, printWarnings } from "../terminal.ts";
import { MediaFetcher } from "./media.ts";
import type { SiteFolder } from "./site-folder.ts";
import { Tally } from "./tally.ts";

const POSTS_AT_ONCE = 6;
/** An import that goes on after an interruption skips thousands. */
const MOST_KNOWN_NAMED = 20;
const LARGEST_PAGE = 8 * 2 ** 20;
const IMPORTED_ALREADY = "it is imported already";

/** A post whose file is as an import wrote it. */
interface Written {
  readonly post: Post;
  readonly file: string;
  readonly url: string | undefined;
  readonly text: string;
  readonly media: readonly MediaFile[];
}

const isBundle = (file: string) => basename(file) === "index.md";

/** The names of the post's files that are in its folder, by their URLs. */
function filesBeside(file: string, media: readonly MediaFile[]): Map<string, string> {
  const names = new Map(
    (isBundle(file) ? readdirSync(dirname(file)) : []).map((name) => [parse(name).name.normalize(), name.normalize()]),
  );
  return new Map(
    media.flatMap(({ stem, urls }) =>
      urls.flatMap((url) => (names.has(stem) ? [[url, names.get(stem) ?? ""] as const] : [])),
    ),
  );
}

/** Writes a blog's posts into a site. */
export class Importer {
  readonly tally = new Tally();
  readonly planner: Planner;
  /** The files with HTML that Markdown cannot express, and whether an earlier import wrote any. */
  readonly withHtml: string[] = [];
  needsHtml = false;
  readonly #blog: Blog;
  readonly #site: SiteFolder;
  readonly #fetcher: MediaFetcher | undefined;
  readonly #progress = new Progress();
  #number = 0;

  constructor(blog: Blog, site: SiteFolder, bringsMedia: boolean) {
    this.#blog = blog;
    this.#site = site;
    this.#fetcher = bringsMedia ? new MediaFetcher(site) : undefined;
    this.planner = new Planner(blog, site.settings.destination);
    site.describeTo(this.planner);
  }

  async run(): Promise<void> {
    using _ = this.#progress;
    const running = new Set<Promise<void>>();
    const faults: unknown[] = [];
    try {
      for await (const entry of this.#blog.entries()) {
        if (entry.kind === "other") {
          this.tally.notPosts.add(entry.what, entry.count);
          continue;
        }
        this.#number++;
        const written = entry.kind === "skip" ? this.#skip(entry.item, entry.reason) : this.#take(entry);
        if (written) {
          const work: Promise<void> = this.#bringMedia(written)
            .catch((fault) => void faults.push(fault))
            .finally(() => running.delete(work));
          running.add(work);
        }
        if (running.size >= POSTS_AT_ONCE) await Promise.race(running);
        if (faults.length > 0) break;
        this.#showProgress();
      }
    } finally {
      await Promise.all(running);
    }
    if (faults.length > 0) throw faults[0];
  }

  #showProgress(): void {
    const total = this.#number <= this.#blog.total ? ` of ${this.#blog.total}` : "";
    const media = this.#fetcher ? `, with ${count(this.tally.media.brought, "media file")}` : "";
    this.#progress.show(`Importing: ${this.#number}${total}${media}`);
  }

  #warn(file: string, messages: readonly string[]): void {
    if (messages.length > 0) this.#progress.clear();
    printWarnings(messages.map((message) => ({ message: oneLine(message), position: { file } })));
  }

  #skip({ title, link, id }: Item, cause: string, reason = cause): undefined {
    this.tally.skipped.add(cause);
    if (cause === IMPORTED_ALREADY && (this.tally.skipped.get(cause) ?? 0) > MOST_KNOWN_NAMED) return;
    const name = [`item ${this.#number}`, title && `"${title}"`, oneLine(shown(link) || id)];
    this.#progress.clear();
    console.error(`skipped ${name.filter(Boolean).join(", ")}: ${reason}`);
  }

  #take(item: Item): Written | undefined {
    const step = this.planner.plan(item);
    if (step.kind === "skip") return this.#skip(item, step.cause, step.reason);
    this.needsHtml ||= step.post.hasRawHtml;
    const media = mediaFilesOf(step.post.media, this.#blog);
    return step.kind === "new" ? this.#write(step, media) : this.#recognise(step, media);
  }

  /** The page comes before its files, which are private only if it is there to say so. */
  #write({ post, stem, url, warnings }: Step & { kind: "new" }, media: MediaFile[]): Written {
    const file = join(
      this.#site.settings.content,
      this.#fetcher && media.length > 0 ? `${stem}/index.md` : `${stem}.md`,
    );
    const text = post.text(url);
    this.#site.create(file, text);
    this.tally.wrote(post);
    this.#warn(file, warnings);
    if (text.length > LARGEST_PAGE && !this.#fetcher)
      this.#warn(file, ["it is too large to publish. --media moves the pictures in it to files"]);
    if (post.hasRawHtml) this.withHtml.push(detached(file));
    return { post, file, url, text, media };
  }

  /** A file is unedited if it is what import would write, given the files that it names. */
  #recognise({ post, path, url }: Step & { kind: "known" }, media: MediaFile[]): Written | undefined {
    const file = join(this.#site.settings.content, path);
    const text = this.#site.read(file);
    const present = filesBeside(file, media);
    const named = new Map(
      [...present].filter(([, name]) =>
        new RegExp(`[("](/[^\\s")]*/)?(${escapePattern(name)}|${escapePattern(encodeURI(name))})[\\s")]`).test(text),
      ),
    );
    if (text !== post.text(url, named) && text !== post.text(url)) {
      return this.#skip(
        post.item,
        "its file differs, and was left as it is",
        `${path} differs from it, and was left as it is`,
      );
    }
    this.#skip(post.item, IMPORTED_ALREADY, `${IMPORTED_ALREADY}, as ${path}`);
    return { post, file, url, text, media };
  }

  async #bringMedia({ post, file: written, url, text, media }: Written): Promise<void> {
    const { tally } = this;
    if (media.length === 0) return;
    const files = filesBeside(written, media);
    const missing = media.filter(({ urls }) => !files.has(urls[0]));
    if (!this.#fetcher) {
      tally.media.left += missing.filter(({ urls }) => !urls[0].startsWith("data:")).length;
      return;
    }
    const file = this.#asBundle(written);
    if (!file) return tally.media.failed.add("a folder has its post's name", missing.length);
    for (const each of missing) {
      const brought = await this.#fetcher.bring(each, dirname(file));
      if ("name" in brought) {
        for (const remote of each.urls) files.set(remote, brought.name);
        tally.media.brought++;
      } else {
        tally.media.failed.add(brought.failure);
        this.#warn(file, [`${shown(each.urls[0]).slice(0, 300)} stays where it is: ${brought.failure}`]);
      }
      this.#showProgress();
    }
    const complete = post.text(url, files);
    // The writer may have edited it during a long download.
    if (complete !== text && this.#site.read(file) === text) this.#site.replace(file, complete);
  }

  /** Gives a page a folder of its own. Undefined if another has the name. */
  #asBundle(file: string): string | undefined {
    if (isBundle(file)) return file;
    const folder = file.replace(/\.\w+$/, "");
    if (existsSync(folder) && readdirSync(folder).length > 0) return undefined;
    this.#site.adopt(file, join(folder, "index.md"));
    return join(folder, "index.md");
  }
}
