import { encodePostings, postingsFor, postingsKey } from "../objects/related/postings.ts";
import { manifestOf } from "../render/manifest.ts";
import type { TaskContext } from "./task.ts";

/** Stores the index that `.Related` reads, which otherwise each isolate builds from every page's front matter. */
export async function storeRelatedIndex({ release, edition, context }: TaskContext): Promise<boolean> {
  if (!manifestOf(release).usesRelated) return true;
  const { derived, precomputed } = context.storage;
  // The mark spares an idle job the loading of the catalog, and is not in KV, which may be late.
  const mark = `${edition.key}/has-related-index`;
  if (await derived.get(mark)) return true;
  const renderer = await edition.start(context);
  const { project } = renderer.edition;
  const configs = new Map(project.sites.map(({ config: { related } }) => [postingsKey(project, related), related]));
  for (const [key, config] of configs) {
    const { value: postings } = await renderer.run(() => postingsFor(project, config));
    if (key !== undefined && postings) await precomputed.put(key, encodePostings(postings));
  }
  await derived.put(mark, new Uint8Array());
  return false;
}
