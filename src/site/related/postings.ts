import { createHash } from "node:crypto";
import type { RelatedConfig } from "../../config/types.ts";
import type { Need } from "../../store/types.ts";
import { pending } from "../../values/error.ts";
import { Page } from "../page.ts";
import type { Project } from "../project.ts";
import { keywordsOf } from "./keywords.ts";

/** For each configured index, the ids of the pages that have each keyword. It covers the whole edition. */
export type Postings = readonly ReadonlyMap<string, readonly number[]>[];

interface StoredPostings {
  readonly version: 1;
  readonly indices: [keyword: string, ids: readonly number[]][][];
}

const names = new WeakMap<RelatedConfig, string>();

function nameOf(project: Project, config: RelatedConfig): string {
  if (!names.has(config)) names.set(config, createHash("sha1").update(JSON.stringify(config.indices)).digest("hex"));
  return `related/${project.structure.key}/${names.get(config)}`;
}

/** Where the scheduled job keeps the postings, if it does for this audience. */
export function postingsKey(project: Project, config: RelatedConfig): string | undefined {
  return project.resultPrefix && project.resultPrefix + nameOf(project, config);
}

export function storedPostingsNeed(key: string): Need<Postings | undefined> {
  return {
    key,
    load: async ({ precomputed }) => {
      const bytes = await precomputed.get(key);
      const stored = bytes && (JSON.parse(new TextDecoder().decode(bytes)) as StoredPostings);
      return stored?.version === 1 ? stored.indices.map((entries) => new Map(entries)) : undefined;
    },
  };
}

export function encodePostings(postings: Postings): Uint8Array {
  const stored: StoredPostings = { version: 1, indices: postings.map((index) => [...index]) };
  return new TextEncoder().encode(JSON.stringify(stored));
}

/** The job's result if there is one, and else the same made now. Undefined while either waits for storage. */
export function postingsFor(project: Project, config: RelatedConfig): Postings | undefined {
  const { needs } = project.rendering;
  const key = postingsKey(project, config);
  const before = needs.misses;
  try {
    return project.structure.index(nameOf(project, config), () => {
      const stored = key === undefined ? undefined : needs.require(storedPostingsNeed(key));
      const postings = stored ?? buildPostings(project, config);
      if (needs.misses !== before) throw pending;
      return postings;
    });
  } catch (error) {
    if (error !== pending) throw error;
    return undefined;
  }
}

function buildPostings(project: Project, config: RelatedConfig): Postings {
  const postings = config.indices.map(() => new Map<string, number[]>());
  for (const [id, entry] of project.structure.entries.entries()) {
    // Not through the project, which would keep an object for every page of the site.
    const page = new Page(project.siteOf(entry), id);
    for (const [number, index] of config.indices.entries()) {
      const byKeyword = postings[number] as Map<string, number[]>;
      for (const keyword of index.weight === 0 ? [] : keywordsOf(page, index)) {
        const ids = byKeyword.get(keyword);
        if (ids) ids.push(id);
        else byKeyword.set(keyword, [id]);
      }
    }
  }
  return postings;
}
