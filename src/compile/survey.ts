import { readDates } from "../catalog/dates.ts";
import { inFrontMatter } from "../catalog/field-error.ts";
import { trimSlug } from "../catalog/front-matter.ts";
import { ADAPTED_RANK, type ContentFile, fileRank, type Indexer } from "../catalog/indexer.ts";
import { branchKind } from "../catalog/kinds.ts";
import { bundleType, lastPart, normalisePath, spelledPagePath } from "../catalog/logical-path.ts";
import type { Placement } from "../catalog/placement.ts";
import type { IndexSettings } from "../catalog/settings.ts";
import { decodeCascade } from "../config/matcher.ts";
import { splitFrontMatter } from "../data/front-matter.ts";
import { toParams } from "../data/params.ts";
import { fromStored, type Stored, toStored } from "../data/stored.ts";
import { decodeText } from "../data/text.ts";
import { tryText } from "../go/values/cast.ts";
import type { Params } from "../go/values/value.ts";
import { digest, outlineOf, type StoredBranch } from "../render/manifest.ts";
import { isBookkeeping } from "../storage/reserved-paths.ts";
import type { BlobReader, FileEntry } from "../storage/types.ts";

/** What one shard of the tree means for the others. */
export interface Survey {
  readonly branches: readonly FoundBranch[];
  readonly adapters: readonly ContentFile[];
  /** A hash of its files that are not pages, or "" if it has none. */
  readonly sourcesId: string;
}

/** A list page whose sites are not yet known, since a cascade from above may set them. */
export interface FoundBranch extends Omit<StoredBranch, "site">, Placement {
  readonly sites?: Stored;
  /** Of two for one path and site, that of the lower rank counts. */
  readonly rank: number;
}

export function branchOf(path: string, file: ContentFile, frontMatter: Params, datedSlug?: string): FoundBranch {
  const { matrix, complements } = file;
  const rank = file.role === "adapter" ? ADAPTED_RANK : fileRank(file);
  const slug = trimSlug(frontMatter.get("slug") ?? "") || datedSlug;
  const label = slug || tryText(frontMatter.get("title")) || "";
  const stored = (key: string) => (frontMatter.get(key) ? toStored(frontMatter.get(key) ?? null) : undefined);
  // A fault in it is met here, where its file is known.
  decodeCascade(frontMatter.get("cascade"));
  return { path, label, slug, cascade: stored("cascade"), matrix, complements, sites: stored("sites"), rank };
}

/** One branch for each site that each list page is in. */
export function placeBranches(found: readonly FoundBranch[], indexer: Indexer): StoredBranch[] {
  const placing: StoredBranch[] = [];
  const taken = new Set<string>();
  let outline = outlineOf(placing);
  return found
    .toSorted((a, b) => a.path.length - b.path.length || a.rank - b.rank)
    .flatMap(({ matrix, complements, sites, rank, ...branch }) => {
      const page = { path: branch.path, kind: branchKind(branch.path, indexer.settings[0] as IndexSettings) };
      const placement = indexer.placePage({ matrix, complements }, fromStored(sites ?? null), outline, page);
      // One that is displaced is in no site, so that only what crosses sites, such as privacy, reaches its pages.
      const placed = indexer.sitesOf(placement).map((site) => {
        const isDisplaced = taken.has(`${site}${branch.path}`);
        taken.add(`${site}${branch.path}`);
        return { ...branch, site: isDisplaced ? -1 : site };
      });
      if (decodeCascade(fromStored(branch.cascade ?? null)).some(({ values }) => values.has("sites"))) {
        placing.push(...placed);
        outline = outlineOf(placing);
      }
      return placed;
    });
}

/** Reads only the list pages, whose front matter alone reaches other files. */
export async function survey(entries: readonly FileEntry[], indexer: Indexer, blobs: BlobReader): Promise<Survey> {
  const classified = entries.map((entry) => ({ entry, ...indexer.classify(entry.path) }));
  const lists = classified.flatMap(({ entry, content }) =>
    content
      .filter(({ role, name }) => role === "page" && bundleType(name) === "branch")
      .map((file) => ({ entry, file })),
  );
  const branches = await Promise.all(
    lists.map(async ({ entry, file }) => {
      const text = decodeText(await blobs.read(entry.ref));
      const frontMatter = toParams(splitFrontMatter(text, entry.path).data);
      const path = normalisePath(spelledPagePath(file.name));
      return inFrontMatter(entry.path, text, () => {
        const settings = indexer.settings[indexer.sitesOf(file)[0] as number] as IndexSettings;
        return branchOf(path, file, frontMatter, readDates(frontMatter, lastPart(file.name.folder), settings).slug);
      });
    }),
  );
  const sources = classified
    .filter(({ entry, isSource }) => isSource && !isBookkeeping(entry.path))
    .map(({ entry }) => [entry.path, entry.id]);
  return {
    branches,
    adapters: classified.flatMap(({ content }) => content.filter(({ role }) => role === "adapter")),
    sourcesId: sources.length === 0 ? "" : digest(sources),
  };
}
