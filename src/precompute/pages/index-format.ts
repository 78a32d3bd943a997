import { decodeRecord, encodeRecord, type Versioned } from "../../storage/records.ts";
import type { BlobRef } from "../../storage/types.ts";
import { firstWhere } from "../../support/binary-search.ts";

/*
 * The index is one object: a line of JSON, then the rows of each table. A row is 16 bytes: a path's hash, an index
 * into the table's `objects`, an offset and a length. Rows are sorted by hash, so a reader searches them where they
 * lie. A path whose body lies apart from its record has a second row for the body.
 */

export const INDEX_KEY = "pages/v1/index";
const ROW_BYTES = 16;
const NEWLINE = 0x0a;

/** Where a stored answer is. */
export interface Location {
  readonly record: BlobRef;
  readonly body?: BlobRef | undefined;
}

/** A part of a table's inventory, with the hash that tells whether it must be written again. */
export interface Chunk {
  readonly hash: string;
  readonly ref: BlobRef;
}

export interface TableHead {
  /** From `tableId`. */
  readonly id: string;
  /** The shards of the tree that the rows are true for. */
  readonly tree: readonly BlobRef[];
  readonly objects: readonly string[];
  readonly inventory: readonly Chunk[];
  /** The packs that its inventory lies in or points into. */
  readonly packs: readonly string[];
  /** Nothing waits to be rendered. */
  readonly isDone: boolean;
  /** The site has more pages than are stored. */
  readonly isCut: boolean;
  /** Once it is done, and if its pages' classes were gathered: the blob id of the hugo_stats.json that lists them. */
  readonly statsId?: string | undefined;
  /** When the first page expires. */
  readonly expiresAt?: number | undefined;
  /** The pages that show remote files or a running clock: how many, and when the oldest was rendered. */
  readonly changing?: { readonly count: number; readonly oldest: number } | undefined;
}

/** The stored answers of one edition, and of every other that differs from it only in the text of pages. */
export interface Table extends TableHead {
  readonly rows: Uint8Array;
}

export interface PageIndex {
  /** That of the newest pointer that the writer had seen. */
  readonly sequence: number;
  /** The live edition's, and the next one's once that is near. */
  readonly tables: readonly Table[];
  /** The size of each pack that a table uses. */
  readonly packs: Readonly<Record<string, number>>;
}

interface StoredHead extends Versioned, Omit<PageIndex, "tables"> {
  readonly tables: readonly (TableHead & { readonly rowBytes: number })[];
}

export const EMPTY_INDEX: PageIndex = { sequence: 0, tables: [], packs: {} };

/** 48 bits, from two runs of FNV-1a. A record holds its path too, so a collision can only cause a miss. */
export function hashPath(path: string): number {
  let [high, low] = [0x811c9dc5, 0x9e3779b9];
  for (let at = 0; at < path.length; at++) {
    high = Math.imul(high ^ path.charCodeAt(at), 0x01000193);
    low = Math.imul(low ^ path.charCodeAt(at), 0x85ebca6b);
  }
  return (high >>> 0) * 0x10000 + (low >>> 16);
}

const viewOf = (rows: Uint8Array) => new DataView(rows.buffer, rows.byteOffset, rows.length);

export function encodeRows(locations: Iterable<readonly [path: string, Location]>): Pick<Table, "rows" | "objects"> {
  const byHash = new Map<number, Location>();
  for (const [path, location] of locations) if (!byHash.has(hashPath(path))) byHash.set(hashPath(path), location);
  const rows = new Uint8Array(2 * ROW_BYTES * byHash.size);
  const view = viewOf(rows);
  const objects = new Map<string, number>();
  let at = 0;
  for (const hash of Float64Array.from(byHash.keys()).sort()) {
    const { record, body } = byHash.get(hash) as Location;
    for (const [object, offset, length] of body ? [record, body] : [record]) {
      if (!objects.has(object)) objects.set(object, objects.size);
      view.setUint32(at, Math.floor(hash / 0x10000));
      view.setUint16(at + 4, hash % 0x10000);
      view.setUint16(at + 6, objects.get(object) as number);
      view.setUint32(at + 8, offset);
      view.setUint32(at + 12, length);
      at += ROW_BYTES;
    }
  }
  return { rows: rows.slice(0, at), objects: [...objects.keys()] };
}

export function locate({ rows, objects }: Table, path: string): Location | undefined {
  const view = viewOf(rows);
  const count = rows.length / ROW_BYTES;
  const hashAt = (row: number) => view.getUint32(row * ROW_BYTES) * 0x10000 + view.getUint16(row * ROW_BYTES + 4);
  const hash = hashPath(path);
  const refAt = (row: number): BlobRef | undefined => {
    if (row >= count || hashAt(row) !== hash) return undefined;
    const at = row * ROW_BYTES;
    return [objects[view.getUint16(at + 6)] as string, view.getUint32(at + 8), view.getUint32(at + 12)];
  };
  const first = firstWhere(count, (row) => hashAt(row) >= hash);
  const record = refAt(first);
  return record && { record, body: refAt(first + 1) };
}

/** A line of JSON, then some bytes. */
export function joinHead<Head extends Versioned>(head: Head, parts: readonly Uint8Array[]): Uint8Array {
  const all = [encodeRecord(head), Uint8Array.of(NEWLINE), ...parts];
  const joined = new Uint8Array(all.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of all) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

export function splitHead<Head extends Versioned>(bytes: Uint8Array, name: string): [Head, Uint8Array] {
  const end = bytes.indexOf(NEWLINE);
  return [decodeRecord<Head>(bytes.subarray(0, end), name), bytes.subarray(end + 1)];
}

export function encodeIndex({ tables, ...index }: PageIndex): Uint8Array {
  const heads = tables.map(({ rows, ...head }) => ({ ...head, rowBytes: rows.length }));
  return joinHead<StoredHead>(
    { version: 1, ...index, tables: heads },
    tables.map(({ rows }) => rows),
  );
}

export function decodeIndex(bytes: Uint8Array): PageIndex {
  const [{ sequence, packs, tables }, rest] = splitHead<StoredHead>(bytes, INDEX_KEY);
  let end = 0;
  const withRows = ({ rowBytes, ...head }: StoredHead["tables"][number]): Table => {
    end += rowBytes;
    return { ...head, rows: rest.subarray(end - rowBytes, end) };
  };
  return { sequence, packs, tables: tables.map(withRows) };
}
