import type { Bucket } from "../../storage/bucket.ts";
import { packReader } from "../../storage/packs.ts";
import type { Release } from "../../storage/types.ts";
import { IndexCache } from "./index-cache.ts";
import { Inventory } from "./inventory.ts";
import { changesSince, tableId } from "./validity.ts";

const MOST_REPORTED = 100;

/** How far the job is with the live edition's pages, and what it found wrong. */
export interface PagesReport {
  /** How many of the URLs known so far have been rendered. The total grows as lists and assets are found. */
  readonly done: number;
  readonly total: number;
  /** The site has more pages than are stored. */
  readonly isCut: boolean;
  readonly failedCount: number;
  readonly failed: readonly { readonly url: string; readonly message: string }[];
  readonly brokenLinkCount: number;
  /** Each with the first page that has it, and how many do. */
  readonly brokenLinks: readonly { readonly link: string; readonly page: string; readonly pages: number }[];
}

const urlOf = (path: string): string => path.replace(/\/index\.html$/, "/");

/** The inventory as it applies to a release now, or undefined if the job has not begun on that. */
export async function currentInventory(bucket: Bucket, release: Release, now: number) {
  const { index } = await new IndexCache().read(bucket);
  const table = index.tables.find(({ id }) => id === tableId(release, now));
  if (!table) return undefined;
  const blobs = packReader(bucket);
  const [inventory, changes] = await Promise.all([
    Inventory.read(blobs, table.inventory),
    changesSince(blobs, table.tree, release.tree),
  ]);
  inventory.invalidate(changes, now);
  return { inventory, isCut: table.isCut };
}

export async function reportPages(bucket: Bucket, release: Release, now: number): Promise<PagesReport> {
  const { inventory = new Inventory([]), isCut = false } = (await currentInventory(bucket, release, now)) ?? {};
  const all = [...inventory.pages, ...inventory.linkedAssets()];
  const done = all.filter(({ isDue }) => !isDue);
  const failed = done.flatMap(({ path, error }) => (error ? { url: urlOf(path), message: error } : []));
  const broken = new Map<string, { link: string; page: string; pages: number }>();
  for (const { path, brokenLinks = [] } of done) {
    // Another page may publish what this one only names.
    for (const link of brokenLinks.filter((link) => !inventory.items.get(link)?.copy)) {
      const use = broken.get(link) ?? { link, page: urlOf(path), pages: 0 };
      broken.set(link, { ...use, pages: use.pages + 1 });
    }
  }
  return {
    done: done.length,
    total: all.length,
    isCut,
    failedCount: failed.length,
    failed: failed.slice(0, MOST_REPORTED),
    brokenLinkCount: broken.size,
    brokenLinks: [...broken.values()].slice(0, MOST_REPORTED),
  };
}
