import { Buffer } from "node:buffer";
import { byPath, type NamedBlob } from "../storage/shards.ts";
import { isLeftOut } from "../storage/site-files.ts";
import type { GitObjects } from "./objects.ts";
import { differingEntries } from "./trees.ts";

/** A file that changed is in both. */
export interface Edits {
  readonly before: NamedBlob[];
  readonly after: NamedBlob[];
}

const MOST_EDITS = 1000;
const NO_TREE = Buffer.alloc(0);
const PLAIN_NAME = /^[ -.0-~]+$/;

/**
 * The files that differ between two trees, without a look into folders that are the same. Undefined if only a listing
 * of everything can tell: for links, submodules, very many edits, and an added or removed name that may equal
 * another once composed.
 */
export function editsBetween(objects: GitObjects, from: string, to: string): Edits | undefined {
  const edits: Edits = { before: [], after: [] };
  const folders = new Map<string, { before?: string; after?: string }>([["", { before: from, after: to }]]);
  const read = (id: string | undefined): Buffer => (id ? objects.bytesOf(id) : NO_TREE);
  for (const [parent, trees] of folders) {
    const [before, after] = differingEntries(read(trees.before), read(trees.after));
    const namesOf = (entries: typeof before) => new Set(entries.map(({ name }) => name));
    const cameOrWent = namesOf(before).symmetricDifference(namesOf(after));
    if ([...cameOrWent].some((name) => !PLAIN_NAME.test(name))) return undefined;
    for (const side of ["before", "after"] as const) {
      const entries = side === "before" ? before : after;
      if (new Set(entries.map(({ name }) => name)).size < entries.length) return undefined;
      for (const { kind, name, id } of entries) {
        const path = parent + name;
        if (isLeftOut(path, name)) continue;
        if (kind === "file") edits[side].push({ path, id });
        else if (kind === "folder") folders.set(`${path}/`, { ...folders.get(`${path}/`), [side]: id });
        else return undefined;
      }
    }
    if (edits.before.length + edits.after.length + folders.size > MOST_EDITS) return undefined;
  }
  edits.after.sort(byPath);
  return edits;
}
