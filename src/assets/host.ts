import type { MountedFiles } from "../config/mounts.ts";
import type { MediaType, SiteConfig } from "../config/types.ts";
import type { Value } from "../go/values/value.ts";
import type { Files, Needs } from "../passes/needs.ts";
import type { FileEntry } from "../storage/types.ts";
import type { Warn } from "../support/error.ts";
import type { Body } from "./body.ts";
import type { ImagePlan } from "./images/plan.ts";
import type { Toolchain } from "./toolchain.ts";

export interface Sources {
  /** From the site's root, where `node_modules` and `tsconfig.json` are. */
  readonly files: Files;
  readonly assets: MountedFiles;
}

/** What resources need from one pass of one render. They hold on to it, and so must not outlive the pass. */
export interface AssetHost extends Sources {
  /** Its `baseURL` begins every link. */
  readonly config: SiteConfig;
  readonly needs: Needs;
  readonly warn: Warn;
  readonly toolchain: Toolchain;
  /** Differs whenever the files or mounts do. A hash of the tree will do. */
  readonly sourcesId: string;
  /** The same files through other passes, for compilers, which run between this render's passes. */
  sourcesThrough(needs: Needs): Sources;
  /** Runs `source` as a text/template. `file` names it in errors. */
  executeTemplate(file: string, source: Body, dot: Value): Body;
  /** The page links this asset, which must be stored before the page is sent. Repeats are common. */
  publish(asset: Asset): void;
  /** The page shows something remote, which may change within an edition. */
  readRemote(): void;
  /** A fact that `remember` was given while the release was published. It saves a read. */
  recall(key: string): unknown;
  /** Offers a small JSON fact for the release's manifest. */
  remember(key: string, fact: unknown): void;
}

export type StoredRecipe =
  | { readonly kind: "file"; readonly file: FileEntry }
  /** Bytes in `Storage.derived`, by their SHA-256. */
  | { readonly kind: "stored"; readonly hash: string };

export type Recipe =
  | StoredRecipe
  /** `key` names the source and the plan. The pixels are made when they are first asked for. */
  | { readonly kind: "image"; readonly key: string; readonly plan: ImagePlan<StoredRecipe> };

/** A published resource. It is plain JSON. */
export interface Asset {
  /** Decoded, and from the base URL with no leading slash: "css/main.css". */
  readonly path: string;
  readonly mediaType: MediaType["type"];
  /** Its inputs are in its name, so it is shared between releases and may be cached for good. */
  readonly immutable: boolean;
  /** The page whose bundle it was made from. Serve it only to those who may see that page. */
  readonly bundle?: string;
  readonly recipe: Recipe;
}
