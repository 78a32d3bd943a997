import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, type Stats, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { IdCache } from "../../folder/scan.ts";
import { cacheFolder } from "../local/user-folders.ts";

/** A path, its size, times of change and inode, and its blob id. */
type Row = [path: string, size: number, modified: number, changed: number, inode: number, id: string];

function readRows(file: string): Row[] {
  try {
    const { version, rows } = JSON.parse(readFileSync(file, "utf8"));
    return version === 1 && rows.every(Array.isArray) ? rows : [];
  } catch {
    return [];
  }
}

/** A file written twice within one tick of the file system's clock would look unchanged. */
function hasSettled({ ctimeMs }: Stats, now: number): boolean {
  return now - ctimeMs > (ctimeMs % 10 === 0 ? 2000 : 50);
}

/** The blob ids of a folder's files, kept in the user's cache folder. Losing it costs only time. */
export function openIdCache(dir: string): IdCache & { save(): void } {
  const name = createHash("sha256").update(resolve(dir)).digest("hex").slice(0, 24);
  const file = join(cacheFolder(), `${name}.json`);
  const known = new Map(readRows(file).map((row) => [row[0], row]));
  const openedAt = Date.now();
  const rows: Row[] = [];
  let computed = 0;
  return {
    idOf(path, stats, compute) {
      const { size, mtimeMs, ctimeMs, ino } = stats;
      const row = known.get(path);
      const isCurrent = row?.[1] === size && row[2] === mtimeMs && row[3] === ctimeMs && row[4] === ino;
      if (!isCurrent) computed++;
      const id = isCurrent ? row[5] : compute();
      if (hasSettled(stats, openedAt)) rows.push([path, size, mtimeMs, ctimeMs, ino, id]);
      return id;
    },
    save() {
      // Hashing a few files again is quicker than writing every row.
      if (computed <= rows.length / 200) return;
      try {
        mkdirSync(dirname(file), { recursive: true });
        writeFileSync(`${file}.${process.pid}`, JSON.stringify({ version: 1, rows }));
        renameSync(`${file}.${process.pid}`, file);
      } catch {
        // A read-only home, as in some CI.
      }
    },
  };
}
