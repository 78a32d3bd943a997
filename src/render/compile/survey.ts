import { decodeCascade } from "../../config/matcher.ts";
import { splitFrontMatter } from "../../formats/front-matter.ts";
import { toParams } from "../../formats/params.ts";
import { toStored } from "../../formats/stored.ts";
import { decodeText } from "../../formats/text.ts";
import { readDates } from "../../site/catalog/dates.ts";
import { inFrontMatter } from "../../site/catalog/field-error.ts";
import { trimSlug } from "../../site/catalog/front-matter.ts";
import type { ContentFile, Indexer } from "../../site/catalog/indexer.ts";
import { bundleType, lastPart, normalisePath, spelledPagePath } from "../../site/catalog/logical-path.ts";
import type { IndexSettings } from "../../site/catalog/settings.ts";
import type { BlobReader, FileEntry } from "../../store/types.ts";
import { tryText } from "../../values/cast.ts";
import type { Params } from "../../values/value.ts";
import { digest, type StoredBranch } from "../manifest.ts";

/** What one shard of the tree means for the others. */
export interface Survey {
  readonly branches: readonly StoredBranch[];
  readonly adapters: readonly ContentFile[];
  /** A hash of its files that are not pages, or "" if it has none. */
  readonly sourcesId: string;
}

export function branchesOf(
  path: string,
  sites: readonly number[],
  frontMatter: Params,
  datedSlug?: string,
): StoredBranch[] {
  const slug = trimSlug(frontMatter.get("slug") ?? "") || datedSlug;
  const label = slug || tryText(frontMatter.get("title")) || "";
  const cascade = frontMatter.get("cascade") ?? null;
  // A fault in it is met here, where its file is known.
  decodeCascade(cascade);
  return sites.map((site) => ({ path, site, label, slug, cascade: cascade === null ? undefined : toStored(cascade) }));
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
        const sites = indexer.sitesOf(indexer.place(file, frontMatter.get("sites")));
        const settings = indexer.settings[sites[0] as number] as IndexSettings;
        return branchesOf(path, sites, frontMatter, readDates(frontMatter, lastPart(file.name.folder), settings).slug);
      });
    }),
  );
  const sources = classified.filter(({ isSource }) => isSource).map(({ entry }) => [entry.path, entry.id]);
  return {
    branches: branches.flat(),
    adapters: classified.flatMap(({ content }) => content.filter(({ role }) => role === "adapter")),
    sourcesId: sources.length === 0 ? "" : digest(sources),
  };
}
