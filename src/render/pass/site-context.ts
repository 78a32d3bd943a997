import type { AssetHost, Sources } from "../../assets/index.ts";
import { hostFolder } from "../../catalog/targets.ts";
import type { ModuleInfo, Mount, SiteConfig } from "../../config/types.ts";
import type { FunctionContext } from "../../functions/context.ts";
import { functions } from "../../functions/index.ts";
import type { TemplateFunction, TemplateState } from "../../go/template/index.ts";
import type { Time } from "../../go/time/time.ts";
import type { Value } from "../../go/values/value.ts";
import type { Site } from "../../objects/site/site.ts";
import type { Files, Needs } from "../../passes/needs.ts";
import type { Warn } from "../../support/error.ts";
import { readerName } from "../../tree/visibility/audience.ts";
import { resolvePartialName } from "./partial-names.ts";
import { runCachedPartial, runPartial } from "./partials.ts";
import type { RenderPass } from "./render-pass.ts";
import { executeAssetTemplate } from "./shared/asset-templates.ts";
import { visibleFiles } from "./visible-files.ts";

const LISTED_BYTES = 300;

/** What template functions see of a pass, in one language. */
export class SiteContext implements FunctionContext {
  readonly pass: RenderPass;
  readonly site: Site;
  readonly config: SiteConfig;
  readonly needs: Needs;
  readonly files: Files;
  readonly warn: Warn;
  readonly templateState: TemplateState;
  #assets: AssetHost | undefined;

  constructor(pass: RenderPass, site: Site) {
    this.pass = pass;
    this.site = site;
    this.config = site.config;
    this.needs = pass.needs;
    this.files = pass.files;
    this.warn = pass.warn;
    this.templateState = pass.templateState;
  }

  get hugo(): Value {
    return this.site.Hugo();
  }

  get page(): Value {
    const { sharing, effects, page } = this.pass;
    if (sharing.isRunning) return sharing.questions.page;
    effects.markImpure();
    return page;
  }

  get mounts(): readonly Mount[] {
    return this.pass.edition.project.config.mounts;
  }

  get modules(): readonly ModuleInfo[] {
    return this.pass.edition.project.config.modules;
  }

  get assets(): AssetHost {
    this.#assets ??= this.#assetHost();
    return this.#assets;
  }

  #assetHost(): AssetHost {
    const { edition, effects, facts } = this.pass;
    const { editionKey } = edition;
    const folder = hostFolder(this.config);
    const sourcesThrough = (needs: Needs): Sources => {
      const files = visibleFiles(editionKey.files(needs), edition.project.pageTree);
      return { files, assets: editionKey.settings.mounts.view(files, "assets") };
    };
    return {
      files: this.files,
      assets: editionKey.settings.mounts.view(this.files, "assets"),
      sourcesThrough,
      config: this.config,
      needs: this.needs,
      warn: this.warn,
      toolchain: edition.caches.toolchain,
      // Other readers see other files, since some may belong to private pages.
      sourcesId: editionKey.manifest.sourcesId + (editionKey.isPublic ? "" : ` ${readerName(editionKey.view)}`),
      executeTemplate: (file, source, dot) => executeAssetTemplate(this, file, source, dot),
      publish: (asset) => effects.assets.push(folder ? { ...asset, path: `${folder.slice(1)}/${asset.path}` } : asset),
      readRemote: () => effects.readRemote(),
      listOnce: (key, make) => this.pass.remember(key, make, ({ length }) => length * LISTED_BYTES),
      recall: (key) => editionKey.manifest.facts[key],
      remember: (key, fact) => facts.set(key, fact),
    };
  }

  now(): Time {
    return this.pass.now();
  }

  random(): number {
    return this.pass.random();
  }

  count(): number {
    return this.pass.count();
  }

  fail(message: string): void {
    this.pass.fail(message);
  }

  defer(key: string | undefined, run: () => string): string {
    return this.pass.defer(key, run);
  }

  translate(id: string, argument: Value): string {
    const { edition } = this.pass;
    const execute = (source: string, dot: Value) =>
      edition.templates.inline(`i18n (${id})`, source).execute(dot, this).text;
    return edition.translator(this.site).translate(id, argument, execute, this.warn);
  }

  markdownify(text: string): string {
    return this.pass
      .once(`markdownify ${this.site.key}`, () => this.pass.texts.blank(this.site.Home()))
      .renderString(text);
  }

  partial(name: string, dot: Value): Value {
    return runPartial(this, resolvePartialName(this.pass, name), dot);
  }

  partialCached(name: string, dot: Value, variants: readonly Value[]): Value {
    return runCachedPartial(this, resolvePartialName(this.pass, name), dot, variants);
  }

  templateExists(name: string): boolean {
    return this.pass.edition.templates.exists(name);
  }

  findFunction(name: string): TemplateFunction<FunctionContext> | undefined {
    return functions.get(name);
  }
}
