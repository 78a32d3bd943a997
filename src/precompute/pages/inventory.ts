import { hash } from "node:crypto";
import type { Asset } from "../../assets/index.ts";
import { decodeRecord, encodeRecord, type Versioned } from "../../storage/records.ts";
import type { BlobReader, BlobWriter } from "../../storage/types.ts";
import { type Chunk, encodeRows, hashPath, type Location, type Table } from "./index-format.ts";
import { type Changes, type FileHashes, isAffected } from "./record.ts";

/** Stored bytes, with the hash that tells whether a new render must be written. */
export interface Copy extends Location {
  readonly hash: string;
}

/** What the job knows of one path. */
export interface Item {
  /** As in its record. */
  readonly path: string;
  /** It must be rendered before its copy, if it has one, is served again. */
  isDue?: true | undefined;
  /** The table before had this path. It is kept only for its copy, in case rendering finds the path again. */
  isSpare?: true | undefined;
  copy?: Copy | undefined;
  files?: FileHashes | undefined;
  expiresAt?: number | undefined;
  /** When it was rendered, if it shows remote files or a running clock, or has failed and is to be tried again. */
  changingSince?: number | undefined;
  /** The hashes of the paths of the generated assets that it links. */
  assets?: readonly number[] | undefined;
  error?: string | undefined;
  brokenLinks?: readonly string[] | undefined;
  /** How often it was asked for, if that is why it is stored. */
  reads?: number | undefined;
  /** Set for a generated asset. Its `isDue` means that only its recipe is stored so far. */
  asset?: Asset | undefined;
}

interface StoredChunk extends Versioned {
  readonly items: readonly Item[];
  readonly classes?: readonly string[];
}

/** An edit rewrites only the chunks that hold what it changed. */
const ITEMS_IN_A_CHUNK = 256;

export const hashBytes = (bytes: Uint8Array): string => hash("sha1", bytes, "base64url").slice(0, 16);

/** The job's side of a table: every path, in the order of rendering, with what it read. Readers need only the rows. */
export class Inventory {
  readonly items: Map<string, Item>;
  /** Those of the pages rendered so far, if a stylesheet is made from them. */
  readonly classes: Set<string>;

  constructor(items: readonly Item[], classes: readonly string[] = []) {
    this.classes = new Set(classes);
    this.items = new Map(items.map((item) => [item.path, item]));
  }

  static async read(blobs: BlobReader, chunks: readonly Chunk[]): Promise<Inventory> {
    const read = async ({ ref }: Chunk) => decodeRecord<StoredChunk>(await blobs.read(ref), "A list of pages");
    const stored = await Promise.all(chunks.map(read));
    return new Inventory(
      stored.flatMap(({ items }) => items),
      stored.flatMap(({ classes = [] }) => classes),
    );
  }

  /** Everything but generated assets and spares. */
  get pages(): Item[] {
    return [...this.items.values()].filter(({ asset, isSpare }) => !asset && !isSpare);
  }

  /** Makes due the pages that read a changed file, or whose time is up. */
  invalidate(changes: Changes, now: number): void {
    for (const item of this.pages) {
      if (isAffected(item.files, changes) || (item.expiresAt ?? Infinity) <= now) item.isDue = true;
    }
  }

  /** The generated assets that may be served: those that a page which is not due links. */
  linkedAssets(): Item[] {
    const linked = new Set<number>();
    for (const { isDue, assets = [] } of this.pages) if (!isDue) for (const asset of assets) linked.add(asset);
    return [...this.items.values()].filter(({ asset, path }) => asset && linked.has(hashPath(path)));
  }

  /** Call it only when no page is due, since one that is may link the same assets again. */
  dropUnused(): void {
    const linked = new Set(this.linkedAssets());
    for (const item of this.items.values())
      if (item.isSpare || (item.asset && !linked.has(item))) this.items.delete(item.path);
  }

  rows(): Pick<Table, "rows" | "objects"> {
    const served = [...this.pages.filter(({ isDue }) => !isDue), ...this.linkedAssets()];
    return encodeRows(served.flatMap(({ path, copy }) => (copy ? [[path, copy] as const] : [])));
  }

  write(writer: BlobWriter, stored: readonly Chunk[]): Chunk[] {
    const known = new Map(stored.map((chunk) => [chunk.hash, chunk]));
    const items = [...this.items.values()];
    const chunks = Array.from({ length: Math.ceil(items.length / ITEMS_IN_A_CHUNK) }, (_, at): StoredChunk => {
      return { version: 1, items: items.slice(at * ITEMS_IN_A_CHUNK, (at + 1) * ITEMS_IN_A_CHUNK) };
    });
    if (this.classes.size > 0) chunks.push({ version: 1, items: [], classes: [...this.classes] });
    return chunks.map((chunk) => {
      const bytes = encodeRecord(chunk);
      const hash = hashBytes(bytes);
      return known.get(hash) ?? { hash, ref: writer.add(bytes) };
    });
  }
}
