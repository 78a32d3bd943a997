import { splitFrontMatter } from "../../formats/front-matter.ts";
import { toParams } from "../../formats/params.ts";
import { toStored } from "../../formats/stored.ts";
import { decodeText } from "../../formats/text.ts";
import { trimSlug } from "../../site/catalog/front-matter.ts";
import type { ContentFile, Indexer } from "../../site/catalog/indexer.ts";
import { normalisePath, spelledPagePath } from "../../site/catalog/logical-path.ts";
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

export function branchesOf(path: string, sites: readonly number[], frontMatter: Params): StoredBranch[] {
  const slug = trimSlug(frontMatter.get("slug") ?? "") || undefined;
  const label = slug || tryText(frontMatter.get("title")) || "";
  const cascade = frontMatter.get("cascade") ?? null;
  return sites.map((site) => ({ path, site, label, slug, cascade: cascade === null ? undefined : toStored(cascade) }));
}

/** Reads only the list pages, whose front matter alone reaches other files. */
export async function survey(entries: readonly FileEntry[], indexer: Indexer, blobs: BlobReader): Promise<Survey> {
  const classified = entries.map((entry) => ({ entry, ...indexer.classify(entry.path) }));
  const lists = classified.flatMap(({ entry, content }) =>
    content.filter(({ role, name }) => role === "page" && name.name === "_index").map((file) => ({ entry, file })),
  );
  const branches = await Promise.all(
    lists.map(async ({ entry, file }) => {
      const frontMatter = toParams(splitFrontMatter(decodeText(await blobs.read(entry.ref)), entry.path).data);
      return branchesOf(
        normalisePath(spelledPagePath(file.name)),
        indexer.sitesOf(indexer.place(file, frontMatter.get("sites"))),
        frontMatter,
      );
    }),
  );
  const sources = classified.filter(({ isSource }) => isSource).map(({ entry }) => [entry.path, entry.id]);
  return {
    branches: branches.flat(),
    adapters: classified.flatMap(({ content }) => content.filter(({ role }) => role === "adapter")),
    sourcesId: sources.length === 0 ? "" : digest(sources),
  };
}
