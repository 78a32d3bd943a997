import type { AssetHost } from "../../assets/index.ts";
import type { OutputFormat } from "../../config/types.ts";
import { TemplateState } from "../../go/template/index.ts";
import { RunningTime } from "../../go/time/running-time.ts";
import type { Time } from "../../go/time/time.ts";
import type { Scratch } from "../../go/values/scratch.ts";
import type { Value } from "../../go/values/value.ts";
import type { Pager } from "../../objects/lists/pager.ts";
import { Page } from "../../objects/page/page.ts";
import type { PageText, Rendering } from "../../objects/rendering.ts";
import type { Site } from "../../objects/site/site.ts";
import type { Files, Needs } from "../../passes/needs.ts";
import type { TreeFiles } from "../../passes/tree-files.ts";
import type { FileEntry } from "../../storage/types.ts";
import { type Position, SiteError, type Warn } from "../../support/error.ts";
import { getOrMake } from "../../support/memo.ts";
import type { LoadedEdition } from "../loaded-edition.ts";
import type { Problem } from "../types.ts";
import { Effects, type StoreOwner } from "./effects.ts";
import { layoutOf, layoutQuery } from "./layout-query.ts";
import { PageStore } from "./page-store.ts";
import { PageTexts } from "./page-texts.ts";
import { generatorFor } from "./random.ts";
import { type Outcome, Sharing, storeName } from "./shared/sharing.ts";
import { weightOf } from "./shared/values.ts";
import { SiteContext } from "./site-context.ts";
import { readData } from "./site-data.ts";
import { visibleFiles } from "./visible-files.ts";
import { mayBePage, watchedFiles } from "./watched-files.ts";

/** One output of one page. */
export interface Subject {
  readonly page: Page;
  readonly format: OutputFormat;
  /** Which page of its list, from 1. */
  readonly pager: number;
}

const DEFERRED = /__deferred_(\d+)__/g;

/** Everything that lasts for one run of a template. A pass that missed something is thrown away whole. */
export class RenderPass implements Rendering {
  readonly edition: LoadedEdition;
  readonly needs: Needs;
  /** Without those of the private pages that this reader cannot see. */
  readonly files: Files;
  readonly page: Page;
  readonly format: OutputFormat;
  readonly currentSite: Site;
  readonly effects: Effects;
  /** The instant that the render is for. */
  readonly millis: number;
  readonly texts = new PageTexts(this);
  readonly templateState = new TemplateState();
  readonly sharing = new Sharing(this);
  /** By name and variants. */
  readonly cachedPartials = new Map<string, Outcome<Value>>();
  readonly warnings: Map<string, Problem>;
  facts: Map<string, unknown>;
  /** The pass that made the page's first output, if that has just ended. */
  finishedFirst: RenderPass | undefined;
  readonly #allFiles: TreeFiles;
  readonly #pagerNumber: number;
  readonly #made = new Map<unknown, unknown>();
  readonly #pagers = new Map<Page, Pager>();
  readonly #deferred: (() => string)[] = [];
  #beginning: Subject | undefined;
  #failure: SiteError | undefined;
  #pagerReads = 0;
  #count = 0;
  #generator: (() => number) | undefined;

  /** A pass that runs inside another reports to that one what it read, published and warned of. */
  constructor(edition: LoadedEdition, needs: Needs, now: number, subject: Subject, outer?: RenderPass) {
    const { page, format, pager } = subject;
    const effects = outer?.effects ?? new Effects(needs);
    this.warnings = outer?.warnings ?? new Map();
    this.facts = outer?.facts ?? new Map();
    this.edition = edition;
    this.needs = needs;
    this.#allFiles = edition.editionKey.files(needs);
    this.files = watchedFiles(visibleFiles(this.#allFiles, edition.project.pageTree), edition.project.config, effects);
    this.page = page;
    this.format = format;
    this.currentSite = page.site;
    this.effects = effects;
    this.#beginning = firstOutput(subject);
    this.#pagerNumber = pager;
    this.millis = now;
  }

  /** Runs work with this pass as the one that pages answer to, and raises what `errorf` reported. */
  run<T>(work: () => T): T {
    try {
      const result = this.edition.project.during(this, work);
      if (this.#failure) throw this.#failure;
      return result;
    } catch (error) {
      // A template goes on after `errorf`, and often fails for the very reason that it reported.
      throw error instanceof SiteError ? (this.#failure ?? error) : error;
    }
  }

  readonly warn: Warn = (message, position) => {
    if (!this.warnings.has(message)) this.warnings.set(message, { message, position });
  };

  fail(message: string, position?: Position): void {
    const file = this.templateState.running.at(-1)?.file;
    this.effects.markImpure();
    this.#failure ??= new SiteError(message, position ?? (file === undefined ? undefined : { file }));
  }

  get assets(): AssetHost {
    return this.contextFor(this.currentSite).assets;
  }

  get linkFormat(): OutputFormat {
    return this.texts.linkFormat;
  }

  get markupScope(): string {
    return this.texts.scope;
  }

  /** The pager of the page being rendered, if its layout asked for one. */
  get ownPager(): Pager | undefined {
    return this.#pagers.get(this.page);
  }

  once<T>(key: unknown, make: () => T): T {
    return getOrMake(this.#made, key, make) as T;
  }

  /**
   * Hugo makes a page's outputs in turn, and they share its state. A later output that wants some of that state
   * runs the first one again to find it.
   */
  get #first(): RenderPass | undefined {
    const subject = this.#beginning;
    if (!subject) return undefined;
    return this.once("first output", () => {
      const pass = new RenderPass(this.edition, this.needs, this.millis, subject, this);
      const layout = layoutOf(this.edition.templates, subject.page, subject.format);
      const program = layout && this.edition.templates.page(layout);
      pass.run(() => program?.execute(subject.page, pass.contextFor(subject.page.site)));
      return pass;
    });
  }

  /** A pass for one page's text alone, with stores of its own. */
  forText(page: Page, format: OutputFormat): RenderPass {
    const pass = new RenderPass(this.edition, this.needs, this.millis, { page, format, pager: 1 }, this);
    pass.#beginning = undefined;
    return pass;
  }

  settled<T>(page: Page, key: string, make: () => T): T {
    this.effects.markImpure();
    if (!page.equals(this.page)) return make();
    return this.once(key, () => {
      const { finishedFirst } = this;
      if (!finishedFirst) return (this.#first ?? this).once(key, make);
      return finishedFirst.#made.has(key) ? (finishedFirst.#made.get(key) as T) : make();
    });
  }

  /** A cached partial that depends on the pager gives what it gave on the list's first page, if that called it too. */
  fromFirstPager(key: string, make: () => Outcome<Value>): Outcome<Value> {
    const before = this.#pagerReads;
    const own = make();
    if (this.#pagerNumber === 1 || this.#pagerReads === before) return own;
    const finished = this.finishedFirst?.cachedPartials.get(key);
    if (this.finishedFirst && (!finished || weightOf(finished.value) < Infinity)) return finished ?? own;
    return this.#first?.cachedPartials.get(key) ?? own;
  }

  /** Makes a value once for an edition, unless making it used this pass's own state. `weigh` gives its bytes. */
  remember<T>(name: string, make: () => T, weigh: (value: T) => number): T {
    const { caches, editionKey } = this.edition;
    const key = `${editionKey.id} ${name}`;
    const found = caches.fragments.get<T>(key, this.millis);
    if (found) return this.effects.replay(found);
    const made = this.effects.watch(make);
    if (made.isPure) caches.fragments.set(key, made, weigh(made.value), this.millis);
    return made.value;
  }

  contextFor(site: Site): SiteContext {
    return this.once(site, () => new SiteContext(this, site));
  }

  text(page: Page, scope?: string): PageText {
    return this.texts.of(page, scope, this.sharing.isApart(page));
  }

  surelyHasContent(page: Page): boolean {
    return this.texts.surelyHasContent(page, this.sharing.isApart(page));
  }

  rawContent(page: Page): string {
    return this.texts.source(page).text;
  }

  view(page: Page, name: string, dot: Value = page): string {
    const { templates } = this.edition;
    const layout = templates.index.view(name, layoutQuery(page, this.format));
    const program = layout && templates.page(layout);
    if (program) return program.execute(dot, this.contextFor(page.site)).text;
    this.warn(`there is no layout "${name}" for .Render to use; add layouts/${name}.html`);
    return "";
  }

  file(path: string): FileEntry | undefined {
    const entry = this.#allFiles.peek(path);
    if (entry && mayBePage(this.edition.project.config, path)) this.effects.readFiles([path]);
    return entry;
  }

  data(): Value {
    const { edition, files } = this;
    edition.data ??= readData(edition.editionKey.settings.mounts.view(files, "data"), files, this.warn);
    return edition.data;
  }

  store(owner: StoreOwner): Scratch {
    const own = () => this.#ownStore(owner instanceof Page ? owner.Page() : owner);
    return this.sharing.templateStore(owner, own) ?? own();
  }

  /** Looks without running any layout, or any text that the pass has not asked about. Null names the store of the page that is being rendered. */
  storeHolds(name: string | null, key: string): boolean {
    this.texts.runSkipped();
    const store = this.#made.get(name ?? storeName(this.page)) as Scratch | undefined;
    return store !== undefined && store.held(key) !== null;
  }

  #ownStore(owner: StoreOwner): Scratch {
    this.effects.noteRepeatableUse();
    return this.once(storeName(owner), () => {
      // A later page of a list runs the same layout, which sets the same values again.
      const isLaterOutput = this.format.name !== this.#beginning?.format.name;
      const beforeReading = () => (owner instanceof Page && this.texts.isMakingText) || this.texts.runSkipped();
      if (!(owner instanceof Page)) {
        const store = new PageStore(owner, this.effects, beforeReading, undefined, (key) =>
          isLaterOutput ? this.#inherit(owner, key) : null,
        );
        // A theme can then mark scheduled pages without reading `now`, which would keep public pages from the cache.
        if (owner === "hugo" && !this.edition.editionKey.isPublic) store.Set("showsHidden", true);
        return store;
      }
      const renderText = () => this.texts.of(owner).isBusy || this.texts.of(owner).content;
      const inherits = owner === this.page && isLaterOutput;
      const setsState = this.edition.templates.bundle.contentSetsState;
      return new PageStore(owner, this.effects, beforeReading, setsState ? renderText : undefined, (key) =>
        inherits && !this.texts.of(owner).isBusy ? this.#inherit(owner, key) : null,
      );
    });
  }

  /** What the page's first output left in a store. That is run again unless its finished pass can tell. */
  #inherit(owner: StoreOwner, key: Value): Value {
    const finished = this.finishedFirst;
    if (finished) {
      const value = (finished.#made.get(storeName(owner)) as Scratch | undefined)?.held(key) ?? null;
      const hasText = owner instanceof Page && this.edition.templates.bundle.contentSetsState;
      const mayYetBeSet = value === null && hasText && !finished.texts.of(owner).wasMade;
      if (!mayYetBeSet && weightOf(value) < Infinity) return value;
    }
    return this.#first?.store(owner).Get(key) ?? null;
  }

  /** Whether this finished pass has left what running it as the first output of a later one would. */
  isFirstOutputOf(later: Subject): boolean {
    const first = firstOutput(later);
    const isSame = first?.page === this.page && first.format === this.format && this.#pagerNumber === 1;
    return isSame && !this.hasDeferred && !this.texts.hasSkipped;
  }

  pager(page: Page, make: (number: number) => Pager): Pager {
    this.effects.markImpure();
    this.#pagerReads++;
    return getOrMake(this.#pagers, page, () => make(page === this.page ? this.#pagerNumber : 1));
  }

  now(): Time {
    return new RunningTime(this.millis, this.effects);
  }

  count(): number {
    this.effects.markImpure();
    return ++this.#count;
  }

  random(): number {
    // A cached partial may be skipped, which would shift the text's later numbers.
    const ofText = this.sharing.isRunning ? undefined : this.texts.generator;
    if (ofText) return ofText();
    this.effects.markImpure();
    this.#generator ??= generatorFor(this.page.entry.path);
    return this.#generator();
  }

  defer(key: string | undefined, run: () => string): string {
    this.effects.markImpure();
    const add = () => `__deferred_${this.#deferred.push(run) - 1}__`;
    return key === undefined ? add() : this.once(`deferred ${key}`, add);
  }

  get hasDeferred(): boolean {
    return this.#deferred.length > 0;
  }

  /** Runs the blocks of `templates.Defer`, now that the rest of the page has run. */
  withDeferred(text: string): string {
    if (!this.hasDeferred) return text;
    return text.replace(DEFERRED, (mark, number: string) =>
      this.once(mark, () => this.#deferred[Number(number)]?.() ?? mark),
    );
  }
}

/** The output that Hugo makes first of a page, unless that is the subject itself. */
function firstOutput({ page, format, pager }: Subject): Subject | undefined {
  const first = page.formats.find(({ name }) => name === "html") ?? format;
  return first.name === format.name && pager === 1 ? undefined : { page, format: first, pager: 1 };
}
