import { type Asset, type AssetScope, minifyOutput, storeAssets } from "../assets/index.ts";
import { isStandalone, targetOf } from "../catalog/targets.ts";
import type { OutputFormat } from "../config/types.ts";
import type { Execution } from "../go/template/state.ts";
import { piecesOf } from "../go/values/long-text.ts";
import type { Value } from "../go/values/value.ts";
import { Page } from "../objects/page/page.ts";
import { prefetchPostings } from "../objects/related/postings.ts";
import { Sites } from "../objects/site/hugo.ts";
import { pending } from "../support/error.ts";
import { LongBody } from "../support/long-body.ts";
import { rewriteRootLinks } from "./absolute-urls.ts";
import { withDiscoveryLinks } from "./discovery.ts";
import type { EngineCaches } from "./engine-caches.ts";
import { combineInputs, NO_INPUTS } from "./inputs.ts";
import { type EditionKey, type LoadedEdition, loadEdition } from "./loaded-edition.ts";
import { layoutOf } from "./pass/layout-query.ts";
import { RenderPass, type Subject } from "./pass/render-pass.ts";
import { TextBatches } from "./pass/text-batches.ts";
import { runPasses, warnOnce } from "./request-context.ts";
import type { SiteProgram } from "./templates.ts";
import type { Body, RequestContext } from "./types.ts";
import { wellFormed } from "./well-formed.ts";

/** A longer output is streamed, and so is in no cache until the job has stored it. */
const LARGEST_HELD_BODY = 4 << 20;

/** What the last pass of some work gave. */
export interface Outcome<T> {
  readonly value: T;
  readonly assets: readonly Asset[];
  readonly facts: ReadonlyMap<string, unknown>;
}

export interface Rendered {
  /** Empty if the page has no layout, or if its layout wrote nothing. Hugo writes no file then. */
  readonly body: Body;
  /** How many pages its list has, if its layout paginates. */
  readonly pagers: number | undefined;
}

/** One request's work on one edition. */
export class Renderer {
  readonly edition: LoadedEdition;
  readonly context: RequestContext;
  /** It goes through the whole site, a page's outputs in turn, so what one render makes may serve the next. */
  isWalking = false;
  /** All that its work has read so far. */
  inputs = NO_INPUTS;
  readonly #now: number;
  #collected: Map<string, Asset> | undefined;
  #lastHtml: RenderPass | undefined;

  private constructor(edition: LoadedEdition, context: RequestContext, now: number) {
    this.edition = edition;
    this.context = context;
    this.#now = now;
  }

  static async start(caches: EngineCaches, editionKey: EditionKey, context: RequestContext): Promise<Renderer> {
    caches.expire();
    let edition = caches.editions.get(editionKey.id);
    if (!edition) {
      edition = await runPasses(caches, context, (needs) => loadEdition(caches, editionKey, needs));
      caches.keepEdition(edition);
    }
    return new Renderer(edition, context, editionKey.view.now);
  }

  /** Runs work that uses pages, as often as it takes. By default, as part of the home page's HTML. */
  run<T>(work: (pass: RenderPass) => T, subject: Partial<Subject> = {}): Promise<Outcome<T>> {
    const batches = new TextBatches(async (requests, held) => {
      this.edition.caches.makeRoom(this.edition, held);
      const handOver = (pass: RenderPass) =>
        requests.map(({ page, part, isApart }) => pass.texts.of(page, "", isApart).handOver(part));
      return (await this.#run(handOver, subject, undefined)).value;
    });
    return this.#run(work, subject, batches);
  }

  async #run<T>(
    work: (pass: RenderPass) => T,
    subject: Partial<Subject>,
    batches: TextBatches | undefined,
  ): Promise<Outcome<T>> {
    const { project, caches } = this.edition;
    const page = subject.page ?? project.defaultSite.Home();
    // Hugo renders the sitemap and its like along with HTML, so they link to pages' HTML.
    const html = page.site.config.outputFormats.get("html") as OutputFormat;
    const format = isStandalone(page.entry) ? html : (subject.format ?? html);
    // A cached partial may be made in a pass that is thrown away, and the last pass then never asks for its facts.
    const facts = new Map<string, unknown>();
    const { pass, value } = await runPasses(caches, this.context, (needs) => {
      const pass = new RenderPass(this.edition, needs, this.#now, { page, format, pager: subject.pager ?? 1 });
      pass.facts = facts;
      pass.texts.batches = batches;
      return { pass, value: pass.run(() => work(pass)) };
    });
    for (const warning of pass.warnings.values()) warnOnce(this.context, warning);
    const assets = new Map(pass.effects.assets.map((asset) => [asset.path, asset]));
    this.inputs = combineInputs([this.inputs, pass.effects.inputs]);
    return { value, assets: [...assets.values()], facts };
  }

  /** `prepare` may put values in the page's store before its layout runs. */
  async render(subject: Subject, prepare?: (pass: RenderPass) => void): Promise<Outcome<Rendered>> {
    const { page, format, pager } = subject;
    let last: RenderPass | undefined;
    const outcome = await this.run((pass): Rendered => {
      last = pass;
      const layout = layoutOf(this.edition.templates, page, format);
      const program = layout && this.edition.templates.page(layout);
      if (!program) return { body: "", pagers: undefined };
      if (page.IsPage()) this.#prefetch(pass, program);
      prepare?.(pass);
      if (this.#lastHtml?.isFirstOutputOf(subject)) pass.finishedFirst = this.#lastHtml;
      const dot = page.entry.kind === "sitemapindex" ? new Sites(page.project.languageSites) : page;
      const execution = program.execute(dot, pass.contextFor(page.site));
      const long = longJsonOf(execution, page, format) ?? longSitemapOf(execution, pass);
      const text = long ? "" : pass.withDeferred(execution.text);
      if (this.isWalking && page.IsPage()) pass.texts.of(page).keepSummary();
      this.edition.warmLayouts.add(program);
      const { file } = targetOf(page.entry, page.site.config, format, pager > 1 ? pager : undefined);
      const body = long ? bodyOf(long) : finish(text, page, format, file);
      return { body, pagers: pass.ownPager?.lastNumber };
    }, subject);
    if (this.isWalking && format.name === "html" && pager === 1) this.#lastHtml = last;
    return outcome;
  }

  /**
   * Nearly every layout shows its page's text, so that is asked for first. A pass with placeholders is run only
   * to learn what else a layout needs, which for one that has run before is at hand already.
   */
  #prefetch({ page, texts, needs }: RenderPass, program: SiteProgram): void {
    const { project, editionKey, warmLayouts } = this.edition;
    const isWarm = warmLayouts.has(program);
    const { isComplete } = needs.attempt(() => {
      texts.prefetch(page);
      if (!isWarm && editionKey.manifest.usesRelated) prefetchPostings(project, page.site.config.related);
      if (project.readsDetails) page.Params();
    });
    if (!isComplete && isWarm) throw pending;
  }

  /** The page that a static host serves at `file`, in place of a redirect to `page`. */
  async renderAlias(page: Page, format: OutputFormat, file: string): Promise<string> {
    const { templates } = this.edition;
    const { value } = await this.run(
      (pass) => {
        const layout = templates.index.special("alias", page.site.key, {
          path: page.entry.path,
          type: page.entry.more.type ?? "",
        });
        const dot: Value = Object.assign(new Page(page.site, page.id), { Page: () => page });
        const text = (layout && templates.page(layout))?.execute(dot, pass.contextFor(page.site)).text ?? "";
        return finish(text, page, format, file);
      },
      { page, format },
    );
    return value;
  }

  get assetScope(): AssetScope {
    const { editionKey, caches, project } = this.edition;
    const { visibility } = project.pageTree;
    return { ...editionKey.assetOwner, stored: caches.storedAssets, shows: (page) => visibility.showsPageAt(...page) };
  }

  /** From now on `keepAssets` stores nothing, and adds to the map that this gives. */
  collectAssets(): ReadonlyMap<string, Asset> {
    this.#collected ??= new Map();
    return this.#collected;
  }

  /** Must finish before the page that links them is sent, since the next request may reach another isolate. */
  async keepAssets(assets: readonly Asset[], { entry }: Page): Promise<void> {
    if (this.#collected) {
      for (const asset of assets) this.#collected.set(asset.path, asset);
      return;
    }
    const isInManifest = (asset: Asset) =>
      JSON.stringify(this.edition.assets.get(asset.path)) === JSON.stringify(asset);
    await storeAssets(
      this.context.storage,
      this.assetScope,
      assets.filter((asset) => !isInManifest(asset)),
      [entry.site, entry.path],
    );
  }
}

/** The parts of an output that is one long `jsonify` and white space, which `finish` could do no more than trim. */
function longJsonOf({ texts }: Execution, { site }: Page, { mediaType }: OutputFormat): Execution["texts"] {
  if (!/[/+]json$/.test(mediaType.type) || texts?.every((text) => typeof text === "string")) return undefined;
  if (texts?.some((text) => typeof text === "string" && /\S/.test(text))) return undefined;
  return texts?.map((text) =>
    typeof text === "string" ? minifyOutput(text, mediaType.type, site.config.minify) : text,
  );
}

/** The parts of a long sitemap, if `finish` would treat each as it treats the whole. */
function longSitemapOf({ texts }: Execution, { page, hasDeferred }: RenderPass): Execution["texts"] {
  if (page.entry.kind !== "sitemap" || page.site.config.minify.minifyOutput || hasDeferred) return undefined;
  const isPlain = (text: unknown): text is string => typeof text === "string" && !/<!\[|\]\]/.test(text);
  if (!texts?.every(isPlain)) return undefined;
  return texts.reduce((sum, { length }) => sum + length, 0) > LARGEST_HELD_BODY ? texts.map(wellFormed) : undefined;
}

function bodyOf(texts: NonNullable<Execution["texts"]>): Body {
  const body = new LongBody(() => piecesOf(texts));
  return body.length > LARGEST_HELD_BODY ? body : body.bytes();
}

function finish(text: string, { entry, site: { config } }: Page, format: OutputFormat, file: string): string {
  const { type } = format.mediaType;
  const isLinked = config.deckle.micropubLinks && entry.kind === "home" && format.isHTML;
  const mended = /[/+]xml$/.test(type) ? wellFormed(text) : isLinked ? withDiscoveryLinks(text, config.baseURL) : text;
  return minifyOutput(rewriteRootLinks(mended, config, format, file), type, config.minify);
}
