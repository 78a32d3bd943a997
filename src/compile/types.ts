import type { HiddenPage, Problem } from "../render/types.ts";
import type { BlobWriter, Release, ReleaseOptions, Storage, Tree } from "../storage/types.ts";

export interface CompileOptions extends ReleaseOptions {
  /** Leaves out the default theme and everything else that Deckle adds. */
  readonly hugoOnly?: boolean;
}

/** One bounded step of turning a tree into a release's `site`. */
export interface CompileRequest {
  readonly tree: Tree;
  readonly options: CompileOptions;
  readonly previous: Release | undefined;
  /** The classes of the rendered pages, for `hugo_stats.json`. Without them, the previous release's file is kept. */
  readonly classes?: readonly string[] | undefined;
  /** The caller will render every output, as a build does, so few need be tried now. */
  readonly willRenderAll?: boolean;
  /** What the last step returned, as JSON. */
  readonly progress: unknown;
  readonly storage: Storage;
  readonly writer: BlobWriter;
  readonly now: number;
}

/** What a release takes away from the one before it. */
export interface Losses {
  /** Those of pages that the public saw, and at which there is now neither a page nor an alias. */
  readonly urls: readonly string[];
  /** The files of pages that have gone, and were private or may have become so. */
  readonly withdrawnFiles: readonly string[];
  readonly replacesPagesWithNone: boolean;
}

export type CompileStep =
  | {
      readonly done: false;
      readonly progress: unknown;
      readonly objects: string[];
      readonly share: number;
      /** It was spent on downloads. */
      readonly hasFetched?: true;
    }
  | {
      readonly done: true;
      readonly site: unknown;
      /** Set if modules or packages were added to the site's files. */
      readonly tree?: Tree | undefined;
      readonly objects: string[];
      readonly warnings: Problem[];
      readonly hidden: HiddenPage[];
      readonly losses: Losses;
    };
