import { Buffer } from "node:buffer";
import { addClasses } from "../../assets/css/used-classes.ts";
import type { Asset } from "../../assets/index.ts";
import { isNamedAsFeed } from "../../feeds/names.ts";
import { manifestOf } from "../../render/manifest.ts";
import { servedDocument, servedFile } from "../../render/served.ts";
import type { Output } from "../../render/types.ts";
import {
  isShortList,
  LONGEST_SHORT_LIST,
  type Prerendered,
  prefetchSources,
  prerender,
  prerenderAsset,
} from "../../routing/prerender.ts";
import { OWN_OBJECT_BYTES } from "../../storage/packs.ts";
import type { BlobRef } from "../../storage/types.ts";
import { isPassing, SiteError } from "../../support/error.ts";
import { LongBody } from "../../support/long-body.ts";
import type { TaskContext } from "../task.ts";
import { hashPath, joinHead } from "./index-format.ts";
import { hashBytes, type Inventory, type Item } from "./inventory.ts";
import { LARGEST_INLINE_BODY, MOST_ITEMS, MOST_PAGES } from "./limits.ts";
import { LinkChecker } from "./links.ts";
import type { PagePacks } from "./packs.ts";
import type { PageRecord, StoredAnswer } from "./record.ts";

/** A step ends once its work adds up to this. A page costs 1. */
const WORK_IN_A_STEP = 500;
/** An asset costs a read from storage, and an image may cost a transformation too. */
const ASSET_WORK = 2;
const IMAGE_WORK = 20;
const BYTES_IN_A_STEP = 16 << 20;
const TIME_FOR_A_STEP = 5000;
const PAGES_READ_AHEAD = 100;
/** Each list waits for the texts that it shows, so several are rendered at once. Workers allow six connections. */
const LISTS_AT_ONCE = 6;
const PAGES_BETWEEN_PAUSES = 10;
/** A Worker's clock stands still while it computes, so a page's length stands for the time that it took. */
const TEXT_BETWEEN_PAUSES = 200_000;

type Conditions = Omit<PageRecord, "version" | "path" | "answer">;

const finite = (instant: number): number | undefined => (instant === Infinity ? undefined : instant);

/** Renders some of an inventory's items, and writes those whose bytes have changed. */
export class Batch {
  readonly #work: TaskContext;
  readonly #inventory: Inventory;
  readonly #packs: PagePacks;
  readonly #links: LinkChecker;
  readonly #deadline: number;
  readonly #staleBefore: number;
  /** Two pages may make different assets under one path. The first settles it. */
  readonly #offered = new Set<string>();
  /** The renders that have begun ahead of their turn. */
  readonly #begun = new Map<Item, Promise<Prerendered>>();
  #done = 0;
  #textSincePause = 0;
  /** A list had more pages than there is room for. */
  isCut = false;

  constructor(work: TaskContext, inventory: Inventory, packs: PagePacks, staleBefore: number) {
    this.#staleBefore = staleBefore;
    this.#work = work;
    this.#inventory = inventory;
    this.#packs = packs;
    this.#links = new LinkChecker(work);
    this.#deadline = work.now() + TIME_FOR_A_STEP;
  }

  get isFull(): boolean {
    const { store, pointer, now, mustStop } = this.#work;
    const isOvertaken = (store.pointer.peek()?.sequence ?? 0) > pointer.sequence;
    // Each step reads and writes the whole inventory, so a large one calls for longer steps.
    const most = WORK_IN_A_STEP + this.#inventory.items.size / 30;
    const isSpent = this.#done >= most || this.#packs.written >= BYTES_IN_A_STEP || now() > this.#deadline;
    return this.#done > 0 && (isSpent || isOvertaken || mustStop());
  }

  /** Goes through the items in order, until they or the step's bounds end. */
  async run(items: readonly Item[]): Promise<void> {
    const { edition, context, pause } = this.#work;
    for (const [at, item] of items.entries()) {
      if (this.isFull && !this.#begun.has(item)) return;
      if (at % PAGES_READ_AHEAD === 0) {
        const files = items.slice(at, at + PAGES_READ_AHEAD).map((next) => this.#fileOf(next));
        await prefetchSources(await edition.start(context), files);
      }
      if (at % PAGES_BETWEEN_PAUSES === 0 || this.#textSincePause >= TEXT_BETWEEN_PAUSES) {
        this.#textSincePause = 0;
        await pause();
      }
      if (this.#begun.size === 0) await this.#beginLists(items.slice(at, at + LISTS_AT_ONCE));
      try {
        await (item.asset ? this.#storeImage(item, item.asset) : this.#storePage(item));
      } catch (error) {
        if (!(error instanceof SiteError)) throw error;
        this.#fail(item, error);
      }
      await this.#packs.flushIfFull();
    }
  }

  /** Begins those of the next items that are short lists, up to the first that is not. */
  async #beginLists(items: readonly Item[]): Promise<void> {
    const { edition } = await this.#work.edition.start(this.#work.context);
    for (const item of items) {
      if (item.asset || !isShortList(edition, this.#fileOf(item))) return;
      if (this.#work.mustStop(this.#begun.size * LONGEST_SHORT_LIST)) return;
      const rendering = this.#render(item);
      // A failure is raised in its turn.
      rendering.catch(() => {});
      this.#begun.set(item, rendering);
    }
  }

  async #render(item: Item): Promise<Prerendered> {
    return prerender(await this.#work.edition.start(this.#work.context), this.#fileOf(item));
  }

  /** A remote copy may be dated a moment ahead of this clock, and the page must not stay stale for that. */
  get #madeAt(): number {
    return Math.max(this.#work.now(), this.#staleBefore);
  }

  #fileOf({ path }: Item): string {
    return path.slice(this.#work.edition.basePath.length);
  }

  /** What a failed render read is not known, so any edit has it tried again, and so does time. */
  #fail(item: Item, error: SiteError): void {
    item.isDue = undefined;
    item.error = error.message;
    if (item.asset) {
      // An image is tried again only if the cause may pass, as a spent quota does.
      item.changingSince = isPassing(error) ? this.#madeAt : undefined;
      return;
    }
    const unset = { copy: undefined, expiresAt: undefined, assets: undefined, brokenLinks: undefined };
    Object.assign(item, unset, { files: "all", changingSince: this.#madeAt } satisfies Partial<Item>);
  }

  async #storePage(item: Item): Promise<void> {
    const { edition, release } = this.#work;
    this.#done++;
    const rendering = this.#begun.get(item) ?? this.#render(item);
    this.#begun.delete(item);
    const { output, inputs, assets, pagers } = await rendering;
    if (output?.kind === "document") this.#textSincePause += output.body.length;
    const read = output?.kind === "file" && inputs.files !== "all" ? [...inputs.files, output.file.path] : inputs.files;
    const conditions: Conditions = {
      files: read === "all" ? read : [...new Set(read.map(hashPath))].sort((a, b) => a - b),
      expiresAt: finite(inputs.expiresAt),
      isVolatile: inputs.isVolatile || undefined,
      showsRemote: inputs.showsRemote || undefined,
    };
    const assetPaths = assets.map(({ path }) => `${edition.basePath}/${path}`);
    // A stored page publishes nothing when it is served, so it may be stored only along with all its assets.
    const { items } = this.#inventory;
    const hasRoom = items.size + assetPaths.filter((path) => !items.has(path)).length <= MOST_ITEMS;
    const isStored = output && hasRoom && (output.kind !== "document" || output.status === 200);
    this.isCut ||= !hasRoom;
    if (isStored) {
      for (const asset of assets) await this.#offerAsset(asset, conditions);
      await this.#write(item, output, conditions);
    } else item.copy = undefined;
    const isHtml = output?.kind === "document" && output.mediaType === "text/html";
    if (isHtml && typeof output.body === "string" && manifestOf(release).stylesId)
      addClasses(output.body, this.#inventory.classes);
    for (const pager of pagers) this.#addPager(edition.basePath + pager);
    Object.assign(item, {
      isDue: undefined,
      files: conditions.files.length > 0 ? conditions.files : undefined,
      expiresAt: conditions.expiresAt,
      changingSince: inputs.isVolatile || inputs.showsRemote ? this.#madeAt : undefined,
      assets: isStored && assets.length > 0 ? assetPaths.map(hashPath) : undefined,
      error: undefined,
      brokenLinks: output && (await this.#links.brokenIn(item.path, output, assetPaths)),
    } satisfies Partial<Item>);
  }

  #addPager(path: string): void {
    const { items } = this.#inventory;
    const known = items.get(path);
    if (known && !known.isSpare) return;
    if (known || items.size < MOST_PAGES) items.set(path, { path, isDue: true, copy: known?.copy });
    else this.isCut = true;
  }

  async #offerAsset(asset: Asset, page: Conditions): Promise<void> {
    const { edition, context, at } = this.#work;
    const path = `${edition.basePath}/${asset.path}`;
    const known = this.#inventory.items.get(path);
    const item = known && !known.isSpare ? known : { path, asset };
    // A page or a static file at the same path wins.
    if (!item.asset || this.#offered.has(path)) return;
    const isSame = JSON.stringify(item.asset) === JSON.stringify(asset) && (item.expiresAt ?? Infinity) > at;
    if (!item.copy || !isSame) {
      const isGenerated = asset.recipe.kind === "stored" || undefined;
      const expiresAt = isGenerated && !asset.immutable ? page.expiresAt : undefined;
      const isImage = asset.recipe.kind === "image";
      this.#done += isImage ? 0 : ASSET_WORK;
      const conditions = { files: [], expiresAt, isGenerated };
      if (isImage) await this.#put(item, { kind: "recipe", asset }, conditions);
      else await this.#write(item, await prerenderAsset(await edition.start(context), asset), conditions);
      Object.assign(item, { asset, expiresAt, isDue: isImage || undefined, error: undefined } satisfies Partial<Item>);
    }
    this.#inventory.items.set(path, item);
    this.#offered.add(path);
  }

  async #storeImage(item: Item, asset: Asset): Promise<void> {
    const { edition, context } = this.#work;
    this.#done += IMAGE_WORK;
    await this.#write(item, await prerenderAsset(await edition.start(context), asset), { files: [] });
    Object.assign(item, { isDue: undefined, error: undefined, changingSince: undefined } satisfies Partial<Item>);
  }

  async #write(item: Item, output: Output, conditions: Conditions): Promise<void> {
    switch (output.kind) {
      case "redirect":
        return this.#put(item, { kind: "redirect", location: output.location }, conditions);
      case "file": {
        const { ref } = output.file;
        const answer = { kind: "body", ...servedFile(output) } as const;
        // An edit may move a small file to another pack, and nothing would then make its asset due. So that is copied.
        if (!item.asset || ref[2] >= OWN_OBJECT_BYTES) return this.#put(item, answer, conditions, [], () => ref);
        const bytes = await this.#work.context.storage.blobs.read(ref);
        return this.#put(item, answer, conditions, [], () => this.#packs.add(bytes));
      }
      case "document": {
        const body = typeof output.body === "string" ? Buffer.from(output.body) : output.body;
        const answer = { kind: "body", ...servedDocument(output, body) } as const;
        this.#done += body.length / LARGEST_INLINE_BODY;
        if (body instanceof LongBody) return this.#put(item, answer, conditions, [], () => this.#packs.addLong(body));
        // A feed may need the request's host put in, and so is read whole.
        if (body.length <= LARGEST_INLINE_BODY || isNamedAsFeed(item.path))
          return this.#put(item, answer, conditions, [body]);
        return this.#put(item, answer, conditions, [], () => this.#packs.add(body));
      }
    }
  }

  /** The answer's ETag stands for its body, so the first line alone tells whether anything has changed. */
  async #put(
    item: Item,
    answer: StoredAnswer,
    conditions: Conditions,
    inline: Uint8Array[] = [],
    apart?: () => BlobRef | Promise<BlobRef>,
  ): Promise<void> {
    const head: PageRecord = { version: 1, path: item.path, answer, ...conditions };
    const hash = hashBytes(joinHead(head, []));
    const old = item.copy?.hash === hash ? item.copy : undefined;
    const body = old?.body && this.#packs.holds(old.body) ? old.body : await apart?.();
    item.copy = { hash, record: old?.record ?? this.#packs.add(joinHead(head, inline)), body };
  }
}
