import type { Asset, AssetScope } from "../assets/index.ts";
import type { Entry } from "../catalog/entry.ts";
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
import { firstWhere } from "../support/binary-search.ts";
import { pending } from "../support/error.ts";
import { getOrMake } from "../support/memo.ts";
import { Structure } from "../tree/page-tree.ts";
import type { Sight } from "../tree/visibility.ts";
import { EDITION_ROOM, type Settings, type Workshop } from "./engine-caches.ts";
import { digest, type Manifest, manifestOf, outlastsPages, outlineOf } from "./manifest.ts";
import type { OutputRoute } from "./routes.ts";
import { bundleNeed, type SiteProgram, Templates } from "./templates.ts";
import type { View } from "./types.ts";

/** Begins the id of a release that is being tried out, and has no stored results. */
export const REHEARSAL = "rehearsal-";

/** What names an edition, and can be worked out without storage. */
export class Occasion {
  readonly release: Release;
  readonly manifest: Manifest;
  readonly view: View;
  readonly settings: Settings;
  /** When this edition began and when it ends. */
  readonly startedAt: number;
  readonly endsAt: number;
  readonly key: string;
  /** How many editions of the release came before it. */
  readonly #number: number;
  /** Names who is reading. It is "public" only for any visitor to the site's own URLs. */
  readonly #reader: string;

  constructor(workshop: Workshop, release: Release, view: View) {
    this.release = release;
    this.manifest = manifestOf(release);
    this.view = view;
    this.settings = workshop.settings(this.manifest, view.baseUrl);
    const { instants, compiledAt } = this.manifest;
    const passed = firstWhere(instants.length, (at) => (instants[at] as number) > view.now);
    this.startedAt = instants[passed - 1] ?? compiledAt;
    this.endsAt = instants[passed] ?? Number.POSITIVE_INFINITY;
    const variant =
      view.baseUrl === undefined && view.alsoShow === undefined ? "" : `-${digest(view.baseUrl, view.alsoShow)}`;
    this.#number = passed;
    this.#reader = view.audience + variant;
    this.key = `${release.id}/${passed}-${this.#reader}`;
  }

  /** Whether this is what any visitor sees. */
  get isPublic(): boolean {
    return this.view.audience === "public" && this.view.alsoShow === undefined;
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

  get sight(): Sight {
    const { audience, alsoShow } = this.view;
    const isShared = (entry: Entry) => {
      const config = this.settings.config.sites[entry.site] ?? this.settings.config.defaultSite;
      return formatsOf(entry, config).some(
        (format) => this.basePath + targetOf(entry, config, format).link === alsoShow,
      );
    };
    return {
      at: this.startedAt,
      showsUnpublished: audience !== "public",
      showsPrivate: audience === "owner",
      showsExpired: audience === "owner",
      isShared: alsoShow === undefined ? undefined : isShared,
    };
  }

  files(needs: Needs): TreeFiles {
    return new TreeFiles(this.release.tree, needs, this.manifest.added);
  }
}

/** An edition that is loaded and ready to render. It outlives requests, so it holds nothing of any one. */
export class Stage {
  readonly workshop: Workshop;
  /** That of the request that loaded it. Its clock is stale. */
  readonly occasion: Occasion;
  readonly project: Project;
  readonly templates: Templates;
  /** Those that are known to be stored, by path. */
  readonly assets: ReadonlyMap<string, Asset>;
  /** Whether one page of each layout has been rendered here, to learn which assets the theme makes. */
  hasSoughtAssets = false;
  /** The layouts that have run here. */
  readonly familiar = new Set<SiteProgram>();
  aliases: ReadonlyMap<string, OutputRoute> | undefined;
  data: Value | undefined;
  readonly #translators = new Map<Site, Translator>();

  constructor(workshop: Workshop, occasion: Occasion, structure: Structure, templates: Templates) {
    this.workshop = workshop;
    this.occasion = occasion;
    this.templates = templates;
    const { release, settings } = occasion;
    this.project = new Project(
      settings.config,
      structure,
      occasion.isPublic && !release.id.startsWith(REHEARSAL) ? `${release.id}/` : undefined,
    );
    this.assets = new Map(occasion.knownAssets.map((asset) => [asset.path, asset]));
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

/** Loads the catalog's rows and the templates in one round, reusing whatever the isolate has of them. */
export function loadStage(workshop: Workshop, occasion: Occasion, needs: Needs): Stage {
  const { manifest, settings, view, endsAt } = occasion;
  const templatesKey = `${manifest.templates.id} ${manifest.configId}`;
  let templates = workshop.templates.get(templatesKey);
  const bundle = templates?.bundle ?? needs.want(bundleNeed(manifest.templates));
  // Two releases with one catalog show the same pages for as long as they await the same instant.
  const key = digest(manifest.catalogId, endsAt, view.audience, view.alsoShow);
  const structure =
    workshop.structures.get(key) ?? workshop.structures.set(key, buildStructure(workshop, occasion, key, needs));
  if (!bundle) throw pending;
  templates ??= workshop.templates.set(templatesKey, new Templates(bundle, settings.config));
  return new Stage(workshop, occasion, structure, templates);
}

export const stageWeight = (stage: Stage): number =>
  Math.min(EDITION_ROOM, Math.max(EDITION_ROOM / 10, stage.project.structure.entries.length));

function buildStructure(workshop: Workshop, occasion: Occasion, key: string, needs: Needs): Structure {
  const shards = occasion.manifest.catalog.map((shard) => workshop.rows.want(shard, needs));
  if (shards.includes(undefined)) throw pending;
  return new Structure(
    key,
    shards as Rows[],
    occasion.settings.config,
    outlineOf(occasion.manifest.cascades),
    occasion.sight,
  );
}
