import { type Asset, type AssetScope, minifyOutput, storeAssets } from "../assets/index.ts";
import { isStandalone, targetOf } from "../catalog/targets.ts";
import type { OutputFormat } from "../config/types.ts";
import type { Value } from "../go/values/value.ts";
import { Page } from "../objects/page/page.ts";
import { Sites } from "../objects/site/hugo.ts";
import { pending } from "../support/error.ts";
import { rewriteRootLinks } from "./absolute-urls.ts";
import type { Workshop } from "./engine-caches.ts";
import { loadStage, type Occasion, type Stage, stageWeight } from "./loaded-edition.ts";
import { layoutOf } from "./pass/layout-query.ts";
import { RenderPass, type Subject } from "./pass/render-pass.ts";
import { TextBatches } from "./pass/text-batches.ts";
import { runPasses, warnOnce } from "./request-context.ts";
import type { SiteProgram } from "./templates.ts";
import type { Visit } from "./types.ts";
import { wellFormed } from "./well-formed.ts";

/** What the last pass of some work gave. */
export interface Outcome<T> {
  readonly value: T;
  readonly isBrief: boolean;
  readonly assets: readonly Asset[];
  readonly facts: ReadonlyMap<string, unknown>;
}

export interface Rendered {
  /** Empty if the page has no layout, or if its layout wrote nothing. Hugo writes no file then. */
  readonly text: string;
  /** How many pages its list has, if its layout paginates. */
  readonly pagers: number | undefined;
}

/** One visit's work on one edition. */
export class Job {
  readonly stage: Stage;
  readonly visit: Visit;
  /** For a walk of the whole site, whose lists will show the summary of every page. */
  keepsSummaries = false;
  readonly #now: number;

  private constructor(stage: Stage, visit: Visit, now: number) {
    this.stage = stage;
    this.visit = visit;
    this.#now = now;
  }

  static async start(workshop: Workshop, occasion: Occasion, visit: Visit): Promise<Job> {
    let stage = workshop.stages.get(occasion.key);
    if (!stage) {
      stage = await runPasses(workshop, visit, (needs) => loadStage(workshop, occasion, needs));
      workshop.stages.set(occasion.key, stage, stageWeight(stage));
    }
    return new Job(stage, visit, occasion.view.now);
  }

  /** Runs work that uses pages, as often as it takes. By default, as part of the home page's HTML. */
  run<T>(work: (pass: RenderPass) => T, subject: Partial<Subject> = {}): Promise<Outcome<T>> {
    const batches = new TextBatches(async (requests) => {
      const handOver = (pass: RenderPass) => requests.map(({ page, part }) => pass.texts.of(page).handOver(part));
      return (await this.#run(handOver, subject, undefined)).value;
    });
    return this.#run(work, subject, batches);
  }

  async #run<T>(
    work: (pass: RenderPass) => T,
    subject: Partial<Subject>,
    batches: TextBatches | undefined,
  ): Promise<Outcome<T>> {
    const { project, workshop } = this.stage;
    const page = subject.page ?? project.defaultSite.Home();
    // Hugo renders the sitemap and its like along with HTML, so they link to pages' HTML.
    const html = page.site.config.outputFormats.get("html") as OutputFormat;
    const format = isStandalone(page.entry) ? html : (subject.format ?? html);
    const { pass, value } = await runPasses(workshop, this.visit, (needs) => {
      const pass = new RenderPass(this.stage, needs, this.#now, { page, format, pager: subject.pager ?? 1 });
      pass.texts.batches = batches;
      return { pass, value: pass.run(() => work(pass)) };
    });
    for (const warning of pass.warnings.values()) warnOnce(this.visit, warning);
    const assets = new Map(pass.effects.assets.map((asset) => [asset.path, asset]));
    return { value, isBrief: pass.effects.isBrief, assets: [...assets.values()], facts: pass.facts };
  }

  /** `prepare` may put values in the page's store before its layout runs. */
  render(subject: Subject, prepare?: (pass: RenderPass) => void): Promise<Outcome<Rendered>> {
    const { page, format, pager } = subject;
    return this.run((pass): Rendered => {
      const layout = layoutOf(this.stage.templates, page, format);
      const program = layout && this.stage.templates.page(layout);
      if (!program) return { text: "", pagers: undefined };
      if (page.IsPage()) this.#prefetch(pass, program);
      prepare?.(pass);
      const dot = page.entry.kind === "sitemapindex" ? new Sites(page.project.languageSites) : page;
      const text = pass.withDeferred(program.execute(dot, pass.contextFor(page.site)).text);
      if (this.keepsSummaries && page.IsPage()) pass.texts.of(page).keepSummary();
      this.stage.familiar.add(program);
      const { file } = targetOf(page.entry, page.site.config, format, pager > 1 ? pager : undefined);
      return { text: finish(text, page, format, file), pagers: pass.ownPager?.lastNumber };
    }, subject);
  }

  /**
   * Nearly every layout shows its page's text, so that is asked for first. A pass with placeholders is run only
   * to learn what else a layout needs, which for one that has run before is at hand already.
   */
  #prefetch({ page, texts, needs }: RenderPass, program: SiteProgram): void {
    const before = needs.misses;
    texts.prefetch(page);
    if (this.stage.project.readsDetails) page.Params();
    if (needs.misses !== before && this.stage.familiar.has(program)) throw pending;
  }

  /** The page that a static host serves at `file`, in place of a redirect to `page`. */
  async renderAlias(page: Page, format: OutputFormat, file: string): Promise<string> {
    const { templates } = this.stage;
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
    const { occasion, workshop } = this.stage;
    return { ...occasion.assetOwner, stored: workshop.storedAssets };
  }

  /** Must finish before the page that links them is sent, since the next request may reach another isolate. */
  async keepAssets(assets: readonly Asset[]): Promise<void> {
    const isInManifest = (asset: Asset) => JSON.stringify(this.stage.assets.get(asset.path)) === JSON.stringify(asset);
    await storeAssets(
      this.visit.storage,
      this.assetScope,
      assets.filter((asset) => !isInManifest(asset)),
    );
  }
}

function finish(text: string, { site: { config } }: Page, format: OutputFormat, file: string): string {
  const { type } = format.mediaType;
  const mended = /[/+]xml$/.test(type) ? wellFormed(text) : text;
  return minifyOutput(rewriteRootLinks(mended, config, format, file), type, config.minify);
}
