import { createHash } from "node:crypto";
import type { Asset, CopyDates } from "../assets/index.ts";
import type { MadeBlob } from "../catalog/entry.ts";
import { type Branch, Outline } from "../catalog/outline.ts";
import type { CatalogShard } from "../catalog/shard.ts";
import { decodeCascade } from "../config/matcher.ts";
import type { StoredConfig } from "../config/open.ts";
import { fromStored, type Stored } from "../data/stored.ts";
import type { BlobRef, FileEntry, Release } from "../storage/types.ts";
import { SiteError } from "../support/error.ts";

/** A release's `site`: what an isolate needs before it reads anything else. */
export interface Manifest {
  readonly version: 1;
  readonly config: StoredConfig;
  readonly configId: string;
  readonly hugoOnly: boolean;
  /** Files that the tree lacks: the default theme's, and data files made from data. */
  readonly added: readonly FileEntry[];
  /** A hash of the configuration and of every file but the pages. */
  readonly sourcesId: string;
  /** A hash of the stylesheets that are made from the classes in use. Absent if the site has none. */
  readonly stylesId?: string | undefined;
  readonly templates: MadeBlob;
  /** A template asks for related content, so its index is worth fetching early and precomputing. */
  readonly usesRelated: boolean;
  /** The remote files that pages were made from. With newer copies, compiling again may give other pages. */
  readonly remoteCopies: CopyDates;
  readonly catalog: readonly CatalogShard[];
  /** A hash of all that the page tree is made from. An edit to a page's text leaves it as it was. */
  readonly catalogId: string;
  /** The list pages that have a cascade or a slug, which also reach pages that no file backs. */
  readonly cascades: readonly StoredBranch[];
  readonly compiledAt: number;
  /** The later moments at which a page appears or goes, in order. */
  readonly instants: readonly number[];
  /** The assets and facts, such as hashes, from a publish's sample renders. Most pages then need not store or load them. */
  readonly assets: readonly Asset[];
  readonly facts: Readonly<Record<string, unknown>>;
  /** A `RuleSummary`, if the site has rules for redirects or headers. */
  readonly rules?: unknown;
  /** The `BuildCache`, for the next publish and the search index. Stored format 1 fixes this field's name. */
  readonly ledger: BlobRef;
}

export interface StoredBranch extends Omit<Branch, "cascade"> {
  readonly cascade?: Stored;
}

export function manifestOf(release: Release): Manifest {
  const manifest = release.site as Manifest;
  if (manifest.version === 1) return manifest;
  throw new SiteError(`release ${release.id} was published by a newer Deckle; upgrade this one, or publish again`);
}

/** It is made from files alone. One that a template filled in may hold the text of pages. */
export const isFixed = ({ madeFrom, recipe }: Asset): boolean => madeFrom !== undefined || recipe.kind === "file";

/** A theme's stylesheet or script. Any other file may have been linked only by a page that is now hidden. */
export const outlastsPages = (asset: Asset): boolean => isFixed(asset) && /\/(css|javascript)$/.test(asset.mediaType);

export function outlineOf(branches: readonly StoredBranch[]): Outline {
  return new Outline(
    branches.map((branch) => ({ ...branch, cascade: decodeCascade(fromStored(branch.cascade ?? null)) })),
  );
}

/** A short hash of data, which may hold maps. */
export function digest(...parts: unknown[]): string {
  const json = JSON.stringify(parts, (_key, value: unknown) =>
    value instanceof Map ? [...value] : typeof value === "bigint" ? String(value) : value,
  );
  return createHash("sha1").update(json).digest("hex").slice(0, 24);
}
