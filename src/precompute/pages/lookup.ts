import type { Bucket } from "../../storage/bucket.ts";
import { packReader } from "../../storage/packs.ts";
import type { BlobRef, Release } from "../../storage/types.ts";
import { type Location, locate, type PageIndex, splitHead, type Table } from "./index-format.ts";
import { Inventory } from "./inventory.ts";
import { LARGEST_INLINE_BODY } from "./limits.ts";
import { type Changes, isAffected, type PageRecord } from "./record.ts";
import { changesSince, isSameTree, tableId } from "./validity.ts";

export interface StoredPage {
  readonly record: PageRecord;
  /** A large body is left in storage. */
  readonly body: Uint8Array | BlobRef;
}

/** What a static host would call the file at a URL's path. */
export const fileOfPath = (path: string): string => (path.endsWith("/") ? `${path}index.html` : path);

/**
 * One table, as it applies to the live release. The two differ between a publish and the job's next step, and then
 * an answer holds if it read none of the files that changed. It keeps plain data only, so requests share it.
 */
export class StoredPages {
  readonly table: Table;
  readonly #release: Release;
  #changes: Changes | undefined;
  #linkedAssets: ReadonlySet<string> | undefined;

  private constructor(table: Table, release: Release) {
    this.table = table;
    this.#release = release;
    if (isSameTree(table.tree, release.tree)) this.#changes = new Set();
  }

  static of(index: PageIndex, release: Release, now: number): StoredPages | undefined {
    const id = tableId(release, now);
    const table = index.tables.find((table) => table.id === id);
    return table && new StoredPages(table, release);
  }

  /** Whether the job has nothing more to add for this release. */
  get isSettled(): boolean {
    return this.table.isDone && isSameTree(this.table.tree, this.#release.tree);
  }

  locate(path: string): Location | undefined {
    return locate(this.table, fileOfPath(path));
  }

  /** Takes one wait for storage. Undefined if the answer no longer holds. Throws if its pack has been deleted. */
  async read(bucket: Bucket, path: string, at: Location, now: number): Promise<StoredPage | undefined> {
    const blobs = packReader(bucket);
    const [bytes, apart, changes] = await Promise.all([
      blobs.read(at.record),
      at.body && at.body[2] <= LARGEST_INLINE_BODY ? blobs.read(at.body) : at.body,
      this.#changes ?? changesSince(blobs, this.table.tree, this.#release.tree),
    ]);
    this.#changes = changes;
    const [record, inline] = splitHead<PageRecord>(bytes, path);
    const hasExpired = (record.expiresAt ?? Infinity) <= now;
    if (record.path !== fileOfPath(path) || hasExpired || isAffected(record.files, changes)) return undefined;
    const mayBeUnlinked = record.isGenerated && (changes === "many" || changes.size > 0);
    if (mayBeUnlinked && !(await this.#linked(bucket, changes, now)).has(record.path)) return undefined;
    return { record, body: apart ?? inline };
  }

  async #linked(bucket: Bucket, changes: Changes, now: number): Promise<ReadonlySet<string>> {
    if (this.#linkedAssets) return this.#linkedAssets;
    const inventory = await Inventory.read(packReader(bucket), this.table.inventory);
    inventory.invalidate(changes, now);
    this.#linkedAssets = new Set(inventory.linkedAssets().map(({ path }) => path));
    return this.#linkedAssets;
  }
}
