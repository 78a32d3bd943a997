import { Buffer } from "node:buffer";
import { type Entry, Flag } from "../catalog/entry.ts";
import { Indexer, type TextInspector } from "../catalog/indexer.ts";
import { formatsOf, targetOf } from "../catalog/targets.ts";
import type { SiteConfig } from "../config/types.ts";
import { escapePath } from "../config/urls.ts";
import { decodeText } from "../data/text.ts";
import { History } from "../git/history.ts";
import { Time } from "../go/time/time.ts";
import { namedZone } from "../go/time/zone.ts";
import { markdown } from "../markup/markdown/format.ts";
import type { Files } from "../passes/needs.ts";
import type { Publisher } from "../publish/publisher.ts";
import { outlineOf } from "../render/manifest.ts";
import type { Renderer } from "../render/renderer.ts";
import { requestContext } from "../render/request-context.ts";
import { outputsAt } from "../render/routes.ts";
import { aliasRoutes } from "../routing/redirects.ts";
import { fileAt } from "../routing/resolve.ts";
import { openStorage } from "../storage/store.ts";
import type { FileEntry } from "../storage/types.ts";
import { decodePath } from "../support/percent-encoding.ts";
import { WriteError } from "./error.ts";
import { type Post, readPost } from "./post.ts";
import type { Render } from "./text.ts";

/** Compiling checks the text, so working out a page's URL need not. */
const UNCHECKED: TextInspector = { check() {}, headingIds: () => [], settle: async (index) => index() };

/** One stray file should not set a site's custom, so that is taken from this many of the newest. */
export const NEWEST = 9;

export interface StoredPost {
  readonly entry: Entry;
  readonly file: FileEntry;
  readonly bytes: Uint8Array;
  /** Decoded, and with plain line endings. */
  readonly source: string;
  readonly post: Post;
}

/** The live site as its owner sees it, for finding and placing posts. */
export class WritableSite {
  readonly renderer: Renderer;
  readonly config: SiteConfig;
  readonly now: number;

  private constructor(renderer: Renderer, now: number) {
    this.renderer = renderer;
    this.config = renderer.edition.project.config.defaultSite;
    this.now = now;
  }

  static async open({ store, engine, now }: Publisher): Promise<WritableSite> {
    const { live } = await store.pointer.read(store.bucket);
    if (!live) throw new WriteError('nothing has been published yet. Run "deckle publish" first', 409);
    const edition = engine.open(live, { now: now(), audience: "owner" });
    return new WritableSite(await edition.start(requestContext(openStorage(store))), now());
  }

  /** The site's own pages that have a file, newest first. A theme's and a module's are not the writer's to change. */
  get entries(): Entry[] {
    const { project, editionKey } = this.renderer.edition;
    const isOwn = (file: string) =>
      !/^(\.|node_modules\/)/.test(file) &&
      editionKey.settings.mounts.locate(file).every(({ component, module }) => component !== "layouts" && module === 0);
    return project.pageTree.index("writable", () => {
      const pages = project.pageTree.entries.filter(
        ({ kind, file, flags }) => kind === "page" && file && !(flags & (Flag.adapted | Flag.bundled)) && isOwn(file),
      );
      return pages.sort((a, b) => b.date.seconds - a.date.seconds || (a.file < b.file ? 1 : -1));
    });
  }

  /** The site's, or else the newest that a recent post states. A date with no time states none. */
  get zone(): Time["zone"] {
    if (this.config.timeZone) return namedZone(this.config.timeZone);
    return this.entries.slice(0, NEWEST).find(({ date }) => date.zone !== "UTC")?.date.zone ?? "UTC";
  }

  get time(): Time {
    return Time.at(this.now - (this.now % 1000), this.zone);
  }

  get hasDefaultTheme(): boolean {
    return this.renderer.edition.editionKey.manifest.added.some(({ path }) => path.startsWith("themes/"));
  }

  /** Whether a relative link to an image still works where a list shows the post. */
  get resolvesImages(): boolean {
    const hasHook = this.renderer.edition.templates.bundle.layouts.some(({ path }) => path.includes("render-image"));
    return hasHook || /^(always|fallback)$/.test(this.config.markup.goldmark.renderHooks.image.useEmbedded);
  }

  async withFiles<T>(work: (files: Files) => T): Promise<T> {
    return (await this.renderer.run(({ files }) => work(files))).value;
  }

  /** Each path is encoded, and from the host's root. */
  pathsOf(entry: Entry): { link: string; folder: string; isTaken: boolean } {
    const { edition } = this.renderer;
    const { config } = edition.project.siteOf(entry);
    const [format] = formatsOf(entry, config);
    const { file, link, folder } = format
      ? targetOf(entry, config, format)
      : { file: "", link: `${entry.path}/`, folder: entry.path };
    const isTaken = outputsAt(edition.project, file).length > 0 || aliasRoutes(edition).has(file);
    const whole = (path: string) => escapePath(edition.editionKey.basePath + path);
    return { link: whole(link), folder: whole(folder), isTaken };
  }

  /** What the catalog would make of a file. */
  entryFor(file: string, text: string): Entry {
    const { manifest, settings } = this.renderer.edition.editionKey;
    const indexer = new Indexer(settings.config, settings.mounts, UNCHECKED, () => {}, new History());
    const [content] = indexer.classify(file).content;
    const [page] =
      content?.role === "page" ? indexer.pages(content, Buffer.from(text), outlineOf(manifest.cascades)) : [];
    if (!page) throw new WriteError(`${file} would be no page of this site. Check its content mounts and ignoreFiles`);
    return page.entry;
  }

  /** The path of one of the site's URLs, whatever host it names. */
  static pathIn(url: string): string {
    const path = decodePath(URL.parse(url, "http://site")?.pathname ?? "");
    if (!path) throw new WriteError(`"${url}" is not a URL`);
    return path;
  }

  async find(url: string): Promise<StoredPost> {
    const { project, editionKey } = this.renderer.edition;
    const inner = WritableSite.pathIn(url).slice(editionKey.basePath.length);
    const found = [fileAt(inner), `${inner}/index.html`]
      .flatMap((file) => outputsAt(project, file))
      .map(({ page }) => page.entry);
    const entry = found.find((one) => this.entries.includes(one));
    if (!entry) throw new WriteError(`there is no post at ${url} that can be edited`, 404, "not_found");
    return (await this.read([entry]))[0] as StoredPost;
  }

  read(entries: readonly Entry[]): Promise<StoredPost[]> {
    return this.withFiles((files) => {
      const found = entries.map((entry) => ({ entry, file: files.get(entry.file) as FileEntry }));
      for (const { file } of found) files.want(file);
      return found.map(({ entry, file }) => {
        const { flags, date } = entry;
        const bytes = files.read(file);
        const source = decodeText(bytes);
        const visibility =
          flags & Flag.private
            ? "private"
            : flags & Flag.noGlobalList && flags & Flag.noLocalList
              ? "unlisted"
              : "public";
        const facts = {
          date: date.IsZero() ? undefined : date,
          isDraft: (flags & Flag.draft) !== 0,
          visibility,
        } as const;
        return { entry, file, bytes, source, post: readPost(source, file.path, this.config, facts) };
      });
    });
  }

  /** The site's Markdown with no hooks and no highlighting, and with raw HTML allowed, as it may be one day. */
  plainMarkdown(): Render {
    const { markup } = this.config;
    const goldmark = { ...markup.goldmark, renderer: { ...markup.goldmark.renderer, unsafe: true } };
    const highlight = { ...markup.highlight, codeFences: false };
    const config = { ...this.config, markup: { ...markup, goldmark, highlight } };
    return async (text) => {
      const { value } = await this.renderer.run(({ needs }) =>
        markdown.parse(text, { config, needs, file: "", readFile: () => undefined, warn() {} }).render({ needs }),
      );
      return value;
    };
  }
}
