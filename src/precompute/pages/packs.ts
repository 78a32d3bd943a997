import type { Bucket } from "../../storage/bucket.ts";
import { newObject, PACKS, packReader, packWriter, STORED_PAGES } from "../../storage/packs.ts";
import type { BlobRef, BlobWriter } from "../../storage/types.ts";
import type { LongBody } from "../../support/long-body.ts";
import type { Chunk, PageIndex } from "./index-format.ts";
import type { Inventory } from "./inventory.ts";

const UNWRITTEN_BYTES = 2 << 20;
/** Packs are compacted once they hold this much that is not in use, and a quarter as much as is. */
const TOLERATED_WASTE = 8 << 20;
const MOST_PACKS = 400;
const MOVED_IN_A_STEP = 8 << 20;
/** Far longer than a step may take between writing a pack and naming it in the index. */
const ABANDONED_AFTER = 3_600_000;
const TIME_DIGITS = 9;

const timeOf = (object: string): number => Number.parseInt(object.slice(STORED_PAGES.length).slice(0, TIME_DIGITS), 36);

/** The packs that hold stored pages and inventories, as one step of the job sees and adds to them. */
export class PagePacks implements BlobWriter {
  /** How many bytes this step has added. */
  written = 0;
  readonly #bucket: Bucket;
  readonly #owner: string;
  readonly #writer: BlobWriter;
  readonly #stored: PageIndex["packs"];
  readonly #added = new Map<string, number>();
  #flushed = 0;

  constructor(bucket: Bucket, stored: PageIndex["packs"], now: number) {
    this.#bucket = bucket;
    this.#stored = stored;
    this.#owner = STORED_PAGES + now.toString(36).padStart(TIME_DIGITS, "0");
    this.#writer = packWriter(bucket, this.#owner);
  }

  add(bytes: Uint8Array): BlobRef {
    const ref = this.#writer.add(bytes);
    this.#added.set(ref[0], ref[1] + ref[2]);
    this.written += bytes.length;
    return ref;
  }

  /** Streams a body into a pack of its own. */
  async addLong(body: LongBody): Promise<BlobRef> {
    const object = newObject(this.#owner);
    this.#added.set(object, body.length);
    this.written += body.length;
    await this.#bucket.putStream(PACKS + object, body, body.length);
    return [object, 0, body.length];
  }

  /** False for a file of the site, which a stored answer points to where it is. */
  holds([object]: BlobRef): boolean {
    return object.startsWith(STORED_PAGES);
  }

  flush(): Promise<void> {
    this.#flushed = this.written;
    return this.#writer.flush();
  }

  async flushIfFull(): Promise<void> {
    if (this.written - this.#flushed >= UNWRITTEN_BYTES) await this.flush();
  }

  /** How many bytes of each pack an inventory uses. */
  usage(inventory: Inventory, chunks: readonly Chunk[]): Map<string, number> {
    const used = new Map<string, number>();
    const count = (ref: BlobRef | undefined) => {
      if (ref && this.holds(ref)) used.set(ref[0], (used.get(ref[0]) ?? 0) + ref[2]);
    };
    for (const { ref } of chunks) count(ref);
    for (const { copy } of inventory.items.values()) for (const ref of [copy?.record, copy?.body]) count(ref);
    return used;
  }

  /** Copies what is in use out of some of the emptiest packs, if that is due. Gives the packs that it emptied. */
  async compact(inventory: Inventory, chunks: readonly Chunk[]): Promise<Set<string>> {
    const usage = [...this.usage(inventory, chunks)].filter(([object]) => object in this.#stored);
    const sizeOf = (object: string) => this.#stored[object] as number;
    const used = usage.reduce((sum, [, bytes]) => sum + bytes, 0);
    const waste = usage.reduce((sum, [object, bytes]) => sum + sizeOf(object) - bytes, 0);
    const emptied = new Set<string>();
    const hasTooMany = usage.length > MOST_PACKS + used / UNWRITTEN_BYTES;
    if (waste <= Math.max(TOLERATED_WASTE, used / 4) && !hasTooMany) return emptied;
    let moved = 0;
    for (const [object, bytes] of usage.sort(([a, inA], [b, inB]) => inA / sizeOf(a) - inB / sizeOf(b))) {
      if (moved > MOVED_IN_A_STEP || (!hasTooMany && bytes > 0.8 * sizeOf(object))) break;
      if (bytes === sizeOf(object) && bytes > UNWRITTEN_BYTES / 4) continue;
      emptied.add(object);
      moved += bytes;
    }
    const { read } = packReader(this.#bucket);
    const move = async (ref: BlobRef) => (emptied.has(ref[0]) ? this.add(await read(ref)) : ref);
    const moving = [...inventory.items.values()].filter(
      ({ copy }) => copy && (emptied.has(copy.record[0]) || (copy.body && emptied.has(copy.body[0]))),
    );
    await Promise.all(
      moving.map(async (item) => {
        const { copy } = item;
        if (copy)
          item.copy = { hash: copy.hash, record: await move(copy.record), body: copy.body && (await move(copy.body)) };
      }),
    );
    return emptied;
  }

  /** The sizes of some packs, for the index. */
  sizes(objects: Iterable<string>): PageIndex["packs"] {
    return Object.fromEntries(
      [...objects].map((object) => [object, this.#added.get(object) ?? this.#stored[object] ?? 0]),
    );
  }

  /** For a step that lost the race for the index. */
  discard(): Promise<void> {
    return this.#delete([...this.#added.keys()]);
  }

  /** A reader that still has the old index then finds a pack missing, and reads the index again. */
  deleteAllBut(kept: PageIndex["packs"]): Promise<void> {
    return this.#delete([...Object.keys(this.#stored), ...this.#added.keys()].filter((object) => !(object in kept)));
  }

  /** Deletes what steps that were cut short left behind. */
  async sweep(kept: PageIndex["packs"], now: number): Promise<void> {
    const objects = (await this.#bucket.list(PACKS + STORED_PAGES)).map((key) => key.slice(PACKS.length));
    await this.#delete(objects.filter((object) => !(object in kept) && now - timeOf(object) > ABANDONED_AFTER));
  }

  #delete(objects: readonly string[]): Promise<void> {
    return this.#bucket.delete(objects.map((object) => PACKS + object));
  }
}
