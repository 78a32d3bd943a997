import { type Bucket, StorageError } from "./bucket.ts";
import { decodeRecord, encodeRecord, type Versioned } from "./records.ts";
import type { Release } from "./types.ts";

export interface ReleaseSummary {
  readonly id: string;
  readonly createdAt: number;
  readonly files: number;
  readonly commit?: string | undefined;
  /** The release that was live when this one was published, to which a rollback leads. */
  readonly replaced?: string | undefined;
  /** What it took away of the release that it replaced. Only the newest release keeps their names. */
  readonly removedUrls?: RemovedUrls | undefined;
}

export interface RemovedUrls {
  readonly count: number;
  readonly some: readonly string[];
}

export interface Preview {
  readonly name: string;
  /** The unguessable part of its URL, which stays when it is published again. */
  readonly id: string;
  readonly release: ReleaseSummary;
  /** Set if it follows a git branch, and so ends with it. */
  readonly branch?: string | undefined;
  /** The release that was live when the command line published it. */
  readonly madeOver?: string | undefined;
  /** The files of private pages that the live site has dropped since, and that it must not show. */
  readonly withheld?: readonly string[] | undefined;
}

/** The one object that says what is served and what is kept. */
export interface Pointer extends Versioned {
  readonly sequence: number;
  /** In full, so that a cold isolate needs one read. */
  readonly live?: Release;
  /** Set while writing is on. It is new each time, and is in every cookie that may write. */
  readonly writing?: string | undefined;
  /** Newest first. */
  readonly releases: readonly ReleaseSummary[];
  readonly previews: readonly Preview[];
  /** Releases that were dropped so lately that a request may still be reading them. */
  readonly retired: readonly { id: string; at: number }[];
  /** The revision last deployed from each branch. A rollback leaves it, so polling finds nothing new. */
  readonly deployed: readonly { branch: string; revision: string }[];
}

interface Known {
  readonly pointer: Pointer;
  readonly etag: string | undefined;
}

const KEY = "live.json";
const EMPTY: Known = {
  pointer: { version: 1, sequence: 0, releases: [], previews: [], retired: [], deployed: [] },
  etag: undefined,
};
const REFRESH_AFTER_MS = 1000;
/** How long another isolate may go on serving a release that is no longer live. */
export const WAIT_AFTER_MS = 10_000;
const MOVE_ATTEMPTS = 20;

/** An isolate's knowledge of the pointer. It holds plain data only, so requests may share it. */
export class PointerCache {
  #known: Known | undefined;
  #confirmedAt = 0;
  #askedAt = 0;
  readonly #clock: () => number;

  constructor(clock: () => number = Date.now) {
    this.#clock = clock;
  }

  /** The pointer if it is fresh enough to use without asking storage. */
  peek(): Pointer | undefined {
    return this.#clock() - this.#confirmedAt < REFRESH_AFTER_MS ? this.#known?.pointer : undefined;
  }

  /** The pointer as it was last known, however long ago. */
  get last(): Pointer | undefined {
    return this.#known?.pointer;
  }

  /** The number of the last change that this isolate knows of. */
  get sequence(): number {
    return this.#known?.pointer.sequence ?? 0;
  }

  /** Another isolate has seen the pointer at that sequence. If this one is behind, its next reader waits for it. */
  expect(sequence: number): void {
    if (sequence > this.sequence) this.#confirmedAt = -Infinity;
  }

  /** For readers: refreshed in the background after 1 s, waited for after 10 s, and kept if storage fails. */
  async current(bucket: Bucket, waitUntil: (work: Promise<unknown>) => void): Promise<Pointer> {
    const known = this.#known;
    if (!known) return this.read(bucket);
    const now = this.#clock();
    if (now - this.#confirmedAt >= WAIT_AFTER_MS) {
      return (await this.#refresh(bucket)) ?? known.pointer;
    }
    if (now - this.#askedAt >= REFRESH_AFTER_MS) waitUntil(this.#refresh(bucket));
    return known.pointer;
  }

  /** The pointer as it is stored now. */
  async read(bucket: Bucket): Promise<Pointer> {
    return (await this.#fetch(bucket)).pointer;
  }

  /** Changes the pointer atomically. `change` runs again after a lost race, and gives undefined to leave it. */
  async move(
    bucket: Bucket,
    change: (pointer: Pointer) => Pointer | undefined | Promise<Pointer | undefined>,
  ): Promise<Pointer> {
    for (let attempt = 0; attempt < MOVE_ATTEMPTS; attempt++) {
      const before = await this.#fetch(bucket);
      const changed = await change(before.pointer);
      if (!changed) return before.pointer;
      const pointer = { ...changed, sequence: before.pointer.sequence + 1 };
      const startedAt = this.#clock();
      const etag = await bucket.swap(KEY, encodeRecord(pointer), before.etag);
      if (etag === undefined) continue;
      this.#learn({ pointer, etag }, before, startedAt);
      return pointer;
    }
    throw new StorageError("Too many publishes are finishing at once. Try again");
  }

  /** Undefined if storage fails, which is logged: readers go on getting a release that may no longer be live. */
  async #refresh(bucket: Bucket): Promise<Pointer | undefined> {
    try {
      return await this.read(bucket);
    } catch (error) {
      if (!(error instanceof StorageError)) throw error;
      console.warn(`${error.message}. The release that was last known stays in use`);
    }
  }

  async #fetch(bucket: Bucket): Promise<Known> {
    const before = this.#known;
    const startedAt = this.#clock();
    this.#askedAt = startedAt;
    const object = await (before?.etag ? bucket.getIfChanged(KEY, before.etag) : bucket.get(KEY));
    let found = EMPTY;
    if (object === "unchanged") found = before ?? EMPTY;
    else if (object) found = { pointer: decodeRecord<Pointer>(object.bytes, KEY), etag: object.etag };
    this.#learn(found, before, startedAt);
    return found;
  }

  #learn(found: Known, before: Known | undefined, at: number): void {
    const known = this.#known;
    // A slow read must not undo what a later read or a publish has learnt meanwhile.
    if (known && known !== before && known.pointer.sequence > found.pointer.sequence) return;
    this.#known = found;
    this.#confirmedAt = at;
    this.#askedAt = Math.max(this.#askedAt, at);
  }
}
