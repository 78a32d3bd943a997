import { FileTable } from "../storage/file-table.ts";
import { byPath, shardIndexOf } from "../storage/shards.ts";
import type { BlobRef, FileEntry, Tree, TreeShard } from "../storage/types.ts";
import type { Files, Need, Needs } from "./needs.ts";

const shardNeed = (shard: TreeShard): Need<FileTable> => ({
  // The place is in the key because entries point into packs, which differ between uploads of equal files.
  key: `tree/${shard.id}/${shard.ref[0]}`,
  load: async ({ blobs }) => new FileTable(await blobs.readShard(shard)),
  loadNow({ blobs }) {
    const files = blobs.readShardNow(shard);
    return files && new FileTable(files);
  },
  weigh: (table) => table.bytes,
});

/** How a need is met from one blob. */
export const fromBlob = <T>(ref: BlobRef, decode: (bytes: Uint8Array) => T): Pick<Need<T>, "load" | "loadNow"> => ({
  load: async ({ blobs }) => decode(await blobs.read(ref)),
  loadNow({ blobs }) {
    const bytes = blobs.readNow(ref);
    return bytes && decode(bytes);
  },
});

export const bytesNeed = (entry: Pick<FileEntry, "id" | "ref">): Need<Uint8Array> => ({
  key: `blob/${entry.id}`,
  load: ({ blobs }) => blobs.read(entry.ref),
  loadNow: ({ blobs }) => blobs.readNow(entry.ref),
  weigh: (bytes) => bytes.length,
});

/** The paths under a folder are those from its prefix up to, but without, its end. */
function rangeOf(folder: string): [prefix: string, end: string] {
  return folder === "" ? ["", "\uffff"] : [`${folder}/`, `${folder}0`];
}

/** A tree's files, loading only the shards that a question touches. */
export class TreeFiles implements Files {
  readonly #tree: Tree;
  readonly #needs: Needs;
  readonly #added: readonly FileEntry[];

  /** `added` are files that compiling made, and that the tree does not have. */
  constructor(tree: Tree, needs: Needs, added: readonly FileEntry[] = []) {
    this.#tree = tree;
    this.#needs = needs;
    this.#added = added;
  }

  get(path: string): FileEntry | undefined {
    return this.#needs.complete(() => this.peek(path));
  }

  /** As `get`, but gives undefined while the shard is on its way. */
  peek(path: string): FileEntry | undefined {
    const added = this.#added.find((entry) => entry.path === path);
    const shard = this.#tree[shardIndexOf(this.#tree, path)];
    if (added || !shard) return added;
    return this.#needs.want(shardNeed(shard))?.get(path);
  }

  list(folder: string): FileEntry[] {
    const [prefix, end] = rangeOf(folder);
    const found = this.#between(prefix, end, () => true);
    const added = this.#added.filter((entry) => entry.path.startsWith(prefix));
    return added.length === 0 ? found : [...found, ...added].sort(byPath);
  }

  children(folder: string): { name: string; isFolder: boolean }[] {
    const [prefix, end] = rangeOf(folder);
    const childOf = (path: string) => /^[^/]*\/?/.exec(path.slice(prefix.length))?.[0];
    // A shard that lies wholly in the subfolder where the next one begins has nothing new to say.
    const entries = this.#between(prefix, end, (shard, next) => {
      const isInside = shard.firstPath.startsWith(prefix) && next?.firstPath.startsWith(prefix);
      return !isInside || childOf(shard.firstPath) !== childOf(next?.firstPath ?? "");
    });
    const paths = [...entries, ...this.#added].map((entry) => entry.path).filter((path) => path.startsWith(prefix));
    return [...new Set(paths.map((path) => childOf(path) ?? ""))]
      .map((child) => ({ name: child.replace(/\/$/, ""), isFolder: child.endsWith("/") }))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  read(entry: FileEntry): Uint8Array {
    return this.#needs.require(bytesNeed(entry));
  }

  want(entry: FileEntry): Uint8Array | undefined {
    return this.#needs.want(bytesNeed(entry));
  }

  #between(start: string, end: string, isUseful: (shard: TreeShard, next?: TreeShard) => boolean): FileEntry[] {
    const shards: TreeShard[] = [];
    for (let at = shardIndexOf(this.#tree, start); ; at++) {
      const shard = this.#tree[at];
      if (!shard || shard.firstPath >= end) break;
      if (isUseful(shard, this.#tree[at + 1])) shards.push(shard);
    }
    return this.#needs.complete(() =>
      shards.flatMap((shard) => this.#needs.want(shardNeed(shard))?.between(start, end) ?? []),
    );
  }
}
