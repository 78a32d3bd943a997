import type { Entry } from "../../catalog/entry.ts";
import type { OutputFormat } from "../../config/types.ts";
import {
  type ContentHost,
  ContentPass,
  type ContentSource,
  type ContentTemplate,
  PageContent,
} from "../../content/index.ts";
import { type Body, splitBody } from "../../data/body.ts";
import { checkTextSize, decodeText } from "../../data/text.ts";
import { tryText } from "../../go/values/cast.ts";
import { storedFormat } from "../../markup/format.ts";
import { findPage } from "../../objects/page/find.ts";
import type { Page } from "../../objects/page/page.ts";
import { bytesNeed } from "../../passes/tree-files.ts";
import type { Layout } from "../layouts/types.ts";
import type { TemplateSource } from "../templates.ts";
import { layoutQuery } from "./layout-query.ts";
import { RenderedText, type TextSource } from "./page-text.ts";
import { generatorFor } from "./random.ts";
import type { RenderPass } from "./render-pass.ts";
import { renderOnce } from "./shared/bodies.ts";
import { TEXTS_IN_A_PASS, type TextBatches } from "./text-batches.ts";

type PageBody = Pick<Body, "body" | "bodyLine">;

/** Where there is room, a file is decoded once for all the outputs that open it. */
const bodies = new WeakMap<Uint8Array, PageBody>();

/** The texts of the pages that one pass reads. */
export class PageTexts {
  scope = "";
  batches: TextBatches | undefined;
  readonly #pass: RenderPass;
  readonly #contentPass = new ContentPass();
  readonly #open = new Map<string, RenderedText>();
  readonly #skipped: Page[] = [];
  #newest = "";
  /** Their keys, innermost last. */
  readonly #beingMade: string[] = [];
  #stage: { readonly depth: number; readonly generator: () => number } | undefined;

  constructor(pass: RenderPass) {
    this.#pass = pass;
  }

  get isMakingText(): boolean {
    return this.#beingMade.length > 0;
  }

  /** A text has random numbers of its own, so that it is the same in every output that shows it. */
  get generator(): (() => number) | undefined {
    return this.#stage?.depth === this.#beingMade.length ? this.#stage.generator : undefined;
  }

  /** Text that is read inside a markup scope is rendered in it, unless it names another. */
  of(page: Page, named = "", isApart = false): RenderedText {
    const scope = named || this.scope;
    const key = `${page.id} ${isApart} ${scope}`;
    let text = this.#open.get(key);
    if (text) return text;
    const { edition, effects, needs } = this.#pass;
    const batches = this.#open.size >= TEXTS_IN_A_PASS && scope === "" ? this.batches : undefined;
    text = new RenderedText({
      key: `${edition.textsId} ${key} ${this.#format.name} `,
      effects,
      mayInclude: edition.templates.bundle.includesPages ?? true,
      now: this.#pass.millis,
      kept: edition.caches.fragments,
      blank: () => this.blank(page),
      isInnermost: () => this.#beingMade.at(-1) === key,
      within: (work) => this.#within(scope, work),
      batched: batches && ((part) => needs.want(batches.need({ page: page.Page(), part, isApart }))),
      ...(isApart ? this.#inOwnPass(page.Page(), scope) : this.#inThisPass(key, page, scope)),
    });
    this.#open.set(key, text);
    this.#forgetPrevious(key);
    return text;
  }

  #inThisPass(key: string, page: Page, scope: string): Pick<TextSource, "open" | "asOwnText" | "renderOnce"> {
    const { caches, textsId } = this.#pass.edition;
    const bodyKey = `${textsId} ${page.id} ${scope} ${this.#format.name} body`;
    return {
      open: () => new PageContent(this.source(page), this.#host(page)),
      renderOnce: caches.fragments.holdsTexts
        ? (...text) => renderOnce(this.#pass, { page: page.Page(), key: bodyKey }, ...text)
        : undefined,
      asOwnText: (work) => this.#pass.sharing.suspended(() => this.#asOwnText(key, scope, work)),
    };
  }

  #inOwnPass(page: Page, scope: string): Pick<TextSource, "open" | "asOwnText"> {
    let made: RenderPass | undefined;
    const own = () => (made ??= this.#pass.forText(page, this.#format));
    return {
      open: () => own().texts.of(page, scope),
      asOwnText: (work) => this.#pass.effects.apart(() => own().run(work)),
    };
  }

  /**
   * A menu may ask this of every page, so a text is skipped if its opening settles the matter. A value that may be kept
   * could not run it later, and so skips only one that is made apart. Only running a text tells of those it includes.
   */
  surelyHasContent(page: Page, isApart: boolean): boolean {
    const { effects, needs, edition } = this.#pass;
    const maySkip = (isApart || !effects.isWatching) && this.scope === "";
    if (!maySkip || edition.templates.bundle.includesPages !== false) return false;
    const { value: source, isComplete } = needs.attempt(() => this.source(page));
    // Any answer will do in a pass that is to be thrown away.
    if (!isComplete) return true;
    const isSure = source.format.surelyShows?.(source.text) ?? false;
    if (isSure && !isApart) this.#skipped.push(page);
    return isSure;
  }

  get hasSkipped(): boolean {
    return this.#skipped.length > 0;
  }

  /** Their shortcodes and hooks may write to a store, so they must run before one is read. */
  runSkipped(): void {
    if (this.hasSkipped) for (const page of this.#skipped.splice(0)) this.of(page).content;
  }

  /** An index of the whole site reads every page once, and must not hold them all. */
  #forgetPrevious(newest: string): void {
    if (this.#open.size <= TEXTS_IN_A_PASS) return;
    if (this.#open.get(this.#newest)?.isDisposable) this.#open.delete(this.#newest);
    this.#newest = newest;
  }

  /** A page's hooks and shortcodes without its text. */
  blank(page: Page): PageContent {
    return new PageContent(this.#describe(page, "", 1), this.#host(page));
  }

  /** Undefined while the file is on its way. */
  prefetch({ entry: { file, more } }: Page): Uint8Array | undefined {
    const blob = more.body ?? (file === "" ? undefined : this.#pass.file(file));
    return blob && this.#pass.needs.want(bytesNeed(blob));
  }

  /** Empty while the file is on its way. */
  source(page: Page): ContentSource {
    const bytes = this.prefetch(page);
    const { body, bodyLine } =
      (bytes && !page.entry.more.body ? bodies.get(bytes) : undefined) ?? this.#split(bytes, page.entry);
    const summary = page.field("summary");
    const isCjk = page.field("iscjklanguage") === true;
    return { ...this.#describe(page, body, bodyLine), summary: tryText(summary) || undefined, isCjk };
  }

  #split(bytes: Uint8Array | undefined, { file, more }: Entry): PageBody {
    const text = bytes ? decodeText(bytes) : "";
    if (more.body || !bytes) return { body: text, bodyLine: 1 };
    const split = splitBody(text, file);
    if (this.#pass.edition.caches.fragments.holdsTexts) bodies.set(bytes, split);
    return split;
  }

  #describe({ entry }: Page, text: string, firstLine: number): ContentSource {
    const format = storedFormat(entry.more);
    return { text, file: entry.file || entry.path, firstLine, format, summary: undefined, isCjk: undefined };
  }

  /** As in Hugo, a page's HTML text serves its other formats too, unless a template tells them apart. */
  get #format(): OutputFormat {
    const { format, edition, currentSite } = this.#pass;
    return edition.templates.bundle.contentVariesByFormat
      ? format
      : (currentSite.config.outputFormats.get("html") ?? format);
  }

  get linkFormat(): OutputFormat {
    return this.isMakingText ? this.#format : this.#pass.format;
  }

  #asOwnText<T>(key: string, scope: string, work: () => T): T {
    this.#beingMade.push(key);
    try {
      return this.#within(scope, work);
    } finally {
      this.#beingMade.pop();
    }
  }

  #inStage<T>(seed: string, work: () => T): T {
    const outer = this.#stage;
    this.#stage = { depth: this.#beingMade.length, generator: generatorFor(seed) };
    try {
      return work();
    } finally {
      this.#stage = outer;
    }
  }

  #within<T>(scope: string, work: () => T): T {
    const outer = this.scope;
    this.scope = scope || outer;
    try {
      return work();
    } finally {
      this.scope = outer;
    }
  }

  #host(watched: Page): ContentHost {
    const pass = this.#pass;
    const page = watched.Page();
    const { templates } = pass.edition;
    const context = pass.contextFor(page.site);
    const query = layoutQuery(page, this.#format);
    const runnable = (layout: Layout<TemplateSource> | undefined): ContentTemplate | undefined =>
      layout && {
        usesInner: templates.parsed(layout.source).usesInner,
        isVersion1: /\$_hugo_config\s*:=.*"version"\s*:\s*1\b/.test(layout.source.text.slice(0, 200)),
        execute: (dot) => templates.program(layout).execute(dot, context).text,
      };
    return {
      config: page.site.config,
      needs: pass.needs,
      warn: pass.warn,
      pass: this.#contentPass,
      page,
      inStage: (stage, work) => this.#inStage(`${stage} ${page.site.key} ${this.scope} ${page.entry.path}`, work),
      pageAt: (path) =>
        findPage(page.site, path, undefined, true) ??
        [...page.Resources()].find((other) => (other as Page).Path?.() === path),
      readFile(path) {
        const entry = pass.files.get(path);
        if (entry) checkTextSize(path, entry.ref[2]);
        return entry && decodeText(pass.files.read(entry));
      },
      shortcode: (name) => runnable(templates.index.shortcode(name, query)),
      hook: (kind, variant) => runnable(templates.index.hook(kind, variant, query)),
      inlineTemplate: (name, source) => ({
        usesInner: true,
        execute: (dot) => templates.inline(`${page.entry.file} (${name})`, source).execute(dot, context).text,
      }),
    };
  }
}
