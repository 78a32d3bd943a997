import type { Bucket } from "../../storage/bucket.ts";
import { randomHex } from "../../storage/ids.ts";
import { encodeRecord, readRecord, type Versioned } from "../../storage/records.ts";
import type { Inventory } from "./inventory.ts";
import { MOST_READ } from "./limits.ts";

const REPORTS = "pages/v1/reads/";
const REPORTS_IN_A_STEP = 50;
const REPORT_EVERY = 10 * 60_000;
const MOST_COUNTED = 2000;

interface Report extends Versioned {
  readonly reads: Readonly<Record<string, number>>;
}

/** Counts an isolate's answers for pages that are not stored, on a site that is too large to store whole. */
export class ReadCounter {
  readonly #counts = new Map<string, number>();
  #reportedAt = Date.now();

  count(path: string): void {
    const count = this.#counts.get(path) ?? 0;
    if (count > 0 || this.#counts.size < MOST_COUNTED) this.#counts.set(path, count + 1);
  }

  /** Leaves a report for the job, at most every ten minutes. A crawler's single visits are left out. */
  report(bucket: Bucket): Promise<void> | undefined {
    if (Date.now() - this.#reportedAt < REPORT_EVERY) return undefined;
    const repeated = [...this.#counts].filter(([, count]) => count > 1);
    this.#counts.clear();
    this.#reportedAt = Date.now();
    if (repeated.length === 0) return undefined;
    return bucket.put(
      REPORTS + randomHex(8),
      encodeRecord<Report>({ version: 1, reads: Object.fromEntries(repeated) }),
    );
  }
}

export const listReports = async (bucket: Bucket): Promise<string[]> =>
  (await bucket.list(REPORTS)).slice(0, REPORTS_IN_A_STEP);

/** Adds the reported pages to an inventory. Earlier counts fade, so that pages which are no longer read give way. */
export async function addMostRead(bucket: Bucket, inventory: Inventory, keys: readonly string[]): Promise<void> {
  const { items } = inventory;
  const reports = await Promise.all(keys.map((key) => readRecord<Report>(bucket, key)));
  for (const [path, count] of reports.flatMap((report) => Object.entries(report?.reads ?? {}))) {
    const item = items.get(path) ?? { path, isDue: true, reads: 0 };
    if (item.reads !== undefined) items.set(path, Object.assign(item, { reads: item.reads + count }));
  }
  const ranked = inventory.pages.filter(({ reads }) => reads).sort((a, b) => (b.reads ?? 0) - (a.reads ?? 0));
  if (ranked.length <= MOST_READ) return;
  for (const [rank, item] of ranked.entries()) {
    if (rank < MOST_READ) item.reads = Math.max(1, Math.floor(0.9 * (item.reads ?? 0)));
    else items.delete(item.path);
  }
}
