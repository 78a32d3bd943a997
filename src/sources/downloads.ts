import { Buffer } from "node:buffer";
import { mayNamePackages, packageNamesIn } from "../folder/package-names.ts";
import type { GitAccess } from "../git/addresses.ts";
import { blobId } from "../storage/ids.ts";
import { writeTree } from "../storage/overlay.ts";
import { sortFiles } from "../storage/twins.ts";
import type { BlobWriter, FileEntry, ResultStore, Tree } from "../storage/types.ts";
import { SiteError } from "../support/error.ts";

/** How modules and packages are reached from where the engine runs. */
export interface Network {
  git(): GitAccess;
  /** npm's registry, for a package whose lock file and .npmrc name none. */
  registry(): Promise<string | undefined>;
  /** Outlasts the process. A Worker needs none, since each release takes over the last one's downloads. */
  readonly cache?: ResultStore | undefined;
}

/** A module or package, as the next publish finds it. */
export interface Download {
  readonly folder: string;
  /** Differs whenever its files may. */
  readonly key: string;
  readonly tree: Tree;
  /** The stored objects that its files lie in. */
  readonly objects: readonly string[];
  /** The npm packages that its files may name. */
  readonly names: readonly string[];
}

export const MOST_FILES = 30_000;
export const MOST_BYTES = 200 << 20;
const BYTES_BETWEEN_WRITES = 8 << 20;
const LARGEST_SCANNED_BYTES = 1 << 20;

export type NamedBytes = readonly [path: string, bytes: Uint8Array];

/** Stores files as they arrive. Their paths are from `folder`. */
export async function storeDownload(
  writer: BlobWriter,
  { folder, key }: Pick<Download, "folder" | "key">,
  contents: AsyncIterable<NamedBytes>,
): Promise<Download> {
  const [files, names] = [[] as FileEntry[], new Set<string>()];
  let [total, written] = [0, 0];
  for await (const [name, bytes] of contents) {
    const path = `${folder}/${name}`;
    total += bytes.length;
    if (files.push({ path, id: blobId(bytes), ref: writer.add(bytes) }) > MOST_FILES || total > MOST_BYTES) {
      throw new SiteError(
        `it has over ${MOST_FILES} files or ${MOST_BYTES >> 20} MiB. Commit the files that the site uses`,
      );
    }
    if (mayNamePackages(path) && bytes.length <= LARGEST_SCANNED_BYTES) {
      for (const found of packageNamesIn(path, Buffer.from(bytes).toString())) names.add(found);
    }
    if (total - written < BYTES_BETWEEN_WRITES) continue;
    await writer.flush();
    written = total;
  }
  const tree = writeTree(sortFiles(files).files, writer);
  await writer.flush();
  const objects = [...new Set([...files, ...tree].map(({ ref }) => ref[0]))];
  return { folder, key, tree, objects, names: [...names] };
}

/** Gives what `make` gave for the same key before, if there is a cache. */
export async function cached({ cache }: Network, key: string, make: () => Promise<Uint8Array>): Promise<Uint8Array> {
  const found = await cache?.get(key);
  if (found) return found;
  const bytes = await make();
  await cache?.put(key, bytes);
  return bytes;
}
