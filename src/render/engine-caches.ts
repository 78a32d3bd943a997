import type { AssetRecord, Toolchain } from "../assets/index.ts";
import { RowCache } from "../catalog/row-cache.ts";
import { Mounts } from "../config/mounts.ts";
import { openConfig } from "../config/open.ts";
import type { ProjectConfig } from "../config/types.ts";
import type { NeedCache } from "../passes/runner.ts";
import { Lru } from "../support/lru.ts";
import { WeakCache } from "../support/weak-cache.ts";
import type { PageTree } from "../tree/page-tree.ts";
import type { LoadedEdition } from "./loaded-edition.ts";
import type { Manifest } from "./manifest.ts";
import { Fragments } from "./pass/fragments.ts";
import type { Templates } from "./templates.ts";

const MEGABYTE = 1024 * 1024;
/** The files that are held give way to a large site's catalog, at this many bytes for each page. */
const [NEEDS_ROOM, LEAST_NEEDS_ROOM, NEEDS_ROOM_FOR_A_PAGE] = [16 * MEGABYTE, 5 * MEGABYTE, 110];
/** Half of the time for which `collectDerived` leaves an unused result. */
const LONGEST_REMEMBERED = 12 * 3_600_000;

/** Counted in pages. An edition weighs at least a tenth of it, so a small site keeps ten and the largest keeps one. */
const EDITION_ROOM = 40_000;
/** An output that holds this much text leaves no room for other editions. */
const LONG_OUTPUT_BYTES = 8 * MEGABYTE;

export interface Settings {
  readonly config: ProjectConfig;
  readonly mounts: Mounts;
}

/** What an engine keeps between requests. All of it is finished data, and all of it is bounded. */
export class EngineCaches {
  readonly toolchain: Toolchain;
  readonly needs: NeedCache = new Lru(NEEDS_ROOM);
  /** Summaries and cached partials. */
  readonly fragments: Fragments;
  readonly storedAssets = new Lru<AssetRecord>(MEGABYTE);
  readonly editions = new Lru<LoadedEdition>(EDITION_ROOM);
  readonly pageTrees = new WeakCache<PageTree>();
  readonly rows = new RowCache();
  readonly templates = new WeakCache<Templates>();
  #renewedAt = Date.now();
  readonly #settings = new Lru<Settings>(8);

  constructor(toolchain: Toolchain, fragmentMegabytes: number) {
    this.fragments = new Fragments(fragmentMegabytes * MEGABYTE, toolchain.memory);
    this.toolchain = toolchain;
    toolchain.memory.addCache("needs", this.needs);
  }

  /** Forgets what it knows of derived results, before garbage collection may have deleted one that nothing uses. */
  expire(): void {
    if (Date.now() - this.#renewedAt < LONGEST_REMEMBERED) return;
    this.#renewedAt = Date.now();
    for (const cache of [this.needs, this.storedAssets]) cache.clear();
  }

  keepEdition(edition: LoadedEdition): void {
    const pages = edition.project.pageTree.entries.length;
    this.editions.set(edition.editionKey.id, edition, Math.min(EDITION_ROOM, Math.max(EDITION_ROOM / 10, pages)));
    this.needs.resize(Math.max(LEAST_NEEDS_ROOM, NEEDS_ROOM - pages * NEEDS_ROOM_FOR_A_PAGE));
  }

  /** For an output of this edition that holds so many bytes of text. */
  makeRoom(edition: LoadedEdition, bytes: number): void {
    this.toolchain.memory.makeRoom(bytes);
    if (bytes < LONG_OUTPUT_BYTES) return;
    this.editions.clear();
    this.keepEdition(edition);
  }

  settings(manifest: Pick<Manifest, "config" | "configId">, baseUrl?: string): Settings {
    const key = `${manifest.configId} ${baseUrl}`;
    let settings = this.#settings.get(key);
    if (!settings) {
      const config = openConfig(manifest.config, baseUrl);
      settings = { config, mounts: new Mounts(config) };
      this.#settings.set(key, settings);
    }
    return settings;
  }
}
