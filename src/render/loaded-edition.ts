import type { Asset, AssetScope } from "../assets/index.ts";
import type { Rows } from "../catalog/shard.ts";
import { formatsOf, targetOf } from "../catalog/targets.ts";
import { splitBaseUrl } from "../config/urls.ts";
import { neededTables, Translator } from "../functions/translator.ts";
import type { Value } from "../go/values/value.ts";
import { Project } from "../objects/project.ts";
import type { Site } from "../objects/site/site.ts";
import type { Needs } from "../passes/needs.ts";
import { TreeFiles } from "../passes/tree-files.ts";
import type { Release } from "../storage/types.ts";
import { pending } from "../support/error.ts";
import { getOrMake } from "../support/memo.ts";
import { PageTree } from "../tree/page-tree.ts";
import { isAnyVisitor, readerName, rulesFor } from "../tree/visibility/audience.ts";
import type { VisibilityRules } from "../tree/visibility/rules.ts";
import { BUILD_ID } from "./build.generated.ts";
import { editionSpan } from "./edition-span.ts";
import type { EngineCaches, Settings } from "./engine-caches.ts";
import { digest, type Manifest, manifestOf, outlastsPages, outlineOf } from "./manifest.ts";
import type { OutputRoute } from "./routes.ts";
import { bundleNeed, type SiteProgram, Templates } from "./templates.ts";
import type { View } from "./types.ts";

/** Begins the id of a release that is being tried out, and has no stored results. */
export const TRIAL = "trial-";

/** The name of the fact that the result of an asset's template is worth looking for in storage. */
export const costlyFact = (file: string): string => `costly/${file}`;

/** What names an edition, and can be worked out without storage. */
export class EditionKey {
  readonly release: Release;
  readonly manifest: Manifest;
  readonly view: View;
  readonly settings: Settings;
  /** When this edition began and when it ends. */
  readonly startedAt: number;
  readonly endsAt: number;
  /** Differs whenever any URL's bytes may. */
  readonly id: string;
  /** How many editions of the release came before it. */
  readonly #number: number;
  /** Names who is reading. It is "public" only for any visitor to the site's own URLs. */
  readonly #reader: string;

  constructor(caches: EngineCaches, release: Release, view: View) {
    this.release = release;
    this.manifest = manifestOf(release);
    this.view = view;
    this.settings = caches.settings(this.manifest, view.baseUrl);
    const { number: passed, startedAt, endsAt } = editionSpan(this.manifest, view.now);
    this.startedAt = startedAt;
    this.endsAt = endsAt;
    const { baseUrl, alsoShow, withheld = [] } = view;
    const variant = baseUrl === undefined && alsoShow === undefined ? "" : `-${digest(baseUrl, alsoShow, ...withheld)}`;
    this.#number = passed;
    this.#reader = view.audience + variant;
    this.id = `${release.id}/${passed}-${this.#reader}`;
  }

  /** Whether this is what any visitor sees. */
  get isPublic(): boolean {
    return isAnyVisitor(this.view);
  }

  /** The base URL's path, decoded and without its last slash. */
  get basePath(): string {
    return decodeURI(splitBaseUrl(this.settings.config.defaultSite.baseURL).path).replace(/\/$/, "");
  }

  /** Whose generated assets these are. No reader finds another's, and no edition shows what the next one made. */
  get assetOwner(): Pick<AssetScope, "edition" | "audience"> {
    const { id } = this.release;
    return { edition: this.#number === 0 ? id : `${id}/${this.#number}`, audience: this.#reader };
  }

  /** The manifest's assets were made for the public, from the pages that it saw when the release was published. */
  get knownAssets(): readonly Asset[] {
    const { assets } = this.manifest;
    return this.#number === 0 && this.#reader === "public" ? assets : assets.filter(outlastsPages);
  }

  get rules(): VisibilityRules {
    const { sites, defaultSite } = this.settings.config;
    return rulesFor(this.view, this.startedAt, (entry) => {
      const config = sites[entry.site] ?? defaultSite;
      return formatsOf(entry, config).map((format) => this.basePath + targetOf(entry, config, format).link);
    });
  }

  files(needs: Needs): TreeFiles {
    return new TreeFiles(this.release.tree, needs, this.manifest.added);
  }
}

/** An edition that is loaded and ready to render. It outlives requests, so it holds nothing of any one. */
export class LoadedEdition {
  readonly caches: EngineCaches;
  /** Later requests share this key, so do not read the time from its `view.now`: use the Renderer's clock. */
  readonly editionKey: EditionKey;
  readonly project: Project;
  readonly templates: Templates;
  /** Those that are known to be stored, by path. */
  readonly assets: ReadonlyMap<string, Asset>;
  /** Whether one page of each layout has been rendered here, to learn which assets the theme makes. */
  hasSoughtAssets = false;
  /** Layouts that have run once. Their files are cached, so the pass that discovers them can be skipped. */
  readonly warmLayouts = new Set<SiteProgram>();
  /** The files of the assets' templates whose results took long enough to be stored for other isolates. */
  readonly costlyTemplates = new Set<string>();
  aliases: ReadonlyMap<string, OutputRoute> | undefined;
  data: Value | undefined;
  readonly #translators = new Map<Site, Translator>();
  #contentId: string | undefined;

  constructor(caches: EngineCaches, editionKey: EditionKey, pageTree: PageTree, templates: Templates) {
    this.caches = caches;
    this.editionKey = editionKey;
    this.templates = templates;
    const { release, settings } = editionKey;
    this.project = new Project(
      settings.config,
      pageTree,
      editionKey.isPublic && !release.id.startsWith(TRIAL) ? `${release.id}/` : undefined,
    );
    this.assets = new Map(editionKey.knownAssets.map((asset) => [asset.path, asset]));
  }

  /** Names all that a public render reads, and where it is stored. A release shares it with the trial before it. */
  get contentId(): string {
    const { release, manifest, endsAt } = this.editionKey;
    const { configId, sourcesId, catalogId, templates, added } = manifest;
    this.#contentId ??= digest(BUILD_ID, release.tree, added, configId, sourcesId, catalogId, templates.id, endsAt);
    return this.#contentId;
  }

  /** Names all that the pages' texts depend on, so that a release has those that its trial rendered. */
  get textsId(): string {
    return this.editionKey.isPublic ? this.contentId : this.editionKey.id;
  }

  translator(site: Site): Translator {
    return getOrMake(this.#translators, site, () => {
      const { locale } = this.project.config.defaultSite.language;
      const names = this.templates.bundle.translations.map(({ name }) => name);
      const tables = this.templates.translations(neededTables(names, site.config, locale));
      return new Translator(tables, site.config, locale);
    });
  }
}

const templatesKeyOf = ({ manifest }: EditionKey): string => `${manifest.templates.id} ${manifest.configId}`;
/** Two releases with one catalog show the same pages for as long as they await the same instant. */
const treeKeyOf = ({ manifest, endsAt, view }: EditionKey): string =>
  digest(manifest.catalogId, endsAt, readerName(view));

export const isLoaded = (caches: EngineCaches, editionKey: EditionKey): boolean =>
  Boolean(caches.templates.get(templatesKeyOf(editionKey)) && caches.pageTrees.get(treeKeyOf(editionKey)));

/** Loads the catalog's rows and the templates in one round, reusing whatever the isolate has of them. */
export function loadEdition(caches: EngineCaches, editionKey: EditionKey, needs: Needs): LoadedEdition {
  const { manifest, settings } = editionKey;
  const [templatesKey, key] = [templatesKeyOf(editionKey), treeKeyOf(editionKey)];
  let templates = caches.templates.get(templatesKey);
  const bundle = templates?.bundle ?? needs.want(bundleNeed(manifest.templates));
  const pageTree =
    caches.pageTrees.get(key) ?? caches.pageTrees.set(key, buildPageTree(caches, editionKey, key, needs));
  if (!bundle) throw pending;
  templates ??= caches.templates.set(templatesKey, new Templates(bundle, settings.config));
  return new LoadedEdition(caches, editionKey, pageTree, templates);
}

function buildPageTree(caches: EngineCaches, editionKey: EditionKey, key: string, needs: Needs): PageTree {
  const shards = editionKey.manifest.catalog.map((shard) => caches.rows.want(shard, needs));
  if (shards.includes(undefined)) throw pending;
  const { manifest, settings, rules, endsAt, view } = editionKey;
  // The newest tree that differs from this one in its rows alone is found under this key.
  const kin = digest(manifest.configId, manifest.cascades, endsAt, readerName(view));
  const [outline, earlier] = [outlineOf(manifest.cascades), caches.pageTrees.get(kin)];
  return caches.pageTrees.set(kin, new PageTree(key, shards as Rows[], settings.config, outline, rules, earlier));
}
