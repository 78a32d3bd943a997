import { hash } from "node:crypto";
import type { Asset } from "../../assets/index.ts";
import type { PageIndex } from "../../precompute/pages/index-format.ts";
import { fileOfPath, StoredPages } from "../../precompute/pages/lookup.ts";
import { ReadCounter } from "../../precompute/pages/most-read.ts";
import { BUILD_ID } from "../../render/build.generated.ts";
import { editionSpan } from "../../render/edition-span.ts";
import type { Manifest } from "../../render/manifest.ts";
import type { Release } from "../../storage/types.ts";
import { Lru } from "../../support/lru.ts";
import { needsOrigin } from "../http/feed-origin.ts";
import { type Answer, timing } from "../http/output-reply.ts";
import { type HeldReply, isHeld, withHeaders } from "../http/reply.ts";
import { type Isolate, perIsolate } from "../isolate.ts";
import type { Invocation } from "../services.ts";
import { edgeHostOf, edgeKey, readEdgeCache, writeEdgeCache } from "./edge-cache.ts";

const MEMORY_BYTES = 12 << 20;
const LARGEST_IN_MEMORY = 2 << 20;
const ENTRY_OVERHEAD = 1024;
const MOST_EXPECTED_IMAGES = 200;

interface Held extends Answer {
  readonly reply: HeldReply;
  readonly needsOrigin: boolean;
  goesToEdge: boolean;
}

/** When an answer is written to the edge cache. "later" is when it is asked for again. */
export type EdgeTiming = "now" | "later" | "never";

export const readCounterOf = perIsolate(() => new ReadCounter());

/** The edition that the public sees now, with its caches. It holds plain data only, so requests share it. */
export class LiveEdition {
  readonly release: Release;
  readonly endsAt: number;
  /** Set once the engine has found the whole site closed. Nothing of such a site is stored or remembered. */
  isPrivate = false;
  readonly #isolate: Isolate;
  /** Names this edition's bytes in the edge cache, which outlasts the isolate and this build of Deckle. */
  readonly #tag: string;
  readonly #memory = new Lru<Held>(MEMORY_BYTES);
  readonly #images = new Lru<Asset>(MOST_EXPECTED_IMAGES);
  #stored: { readonly index: PageIndex; readonly pages: StoredPages | undefined } | undefined;

  constructor(isolate: Isolate, release: Release, now: number) {
    const { number, endsAt } = editionSpan(release.site as Manifest, now);
    this.release = release;
    this.endsAt = endsAt;
    this.#isolate = isolate;
    isolate.memory.addCache("answers", this.#memory);
    this.#tag = hash("sha1", `${BUILD_ID} ${release.id} ${number}`, "hex").slice(0, 20);
  }

  storedPages(index: PageIndex, now: number): StoredPages | undefined {
    if (this.#stored?.index !== index) this.#stored = { index, pages: StoredPages.of(index, this.release, now) };
    return this.#stored.pages;
  }

  /** An answer from memory. A volatile one is given after it has ceased to be fresh, for the caller to renew. */
  recall(path: string, now: number, invocation: Invocation): Held | undefined {
    const held = this.#memory.get(path);
    if (!held || now >= (held.isVolatile ? held.expiresAt : held.freshUntil)) return undefined;
    this.#countRead(path);
    if (held.goesToEdge && now < held.freshUntil) {
      held.goesToEdge = false;
      invocation.waitUntil(this.#writeEdge(path, held));
    }
    return held;
  }

  async readEdge(path: string, now: number): Promise<Answer | undefined> {
    const key = !this.isPrivate && this.#edgeKey(path);
    const answer = key && (await readEdgeCache(this.#isolate.platform.edgeCache(), key));
    if (!answer || now >= answer.freshUntil) return undefined;
    this.remember(path, answer, "never");
    return { ...answer, reply: withHeaders(answer.reply, timing("cache", 0)) };
  }

  /** Only what exists is kept, so unknown URLs cannot push it out. */
  remember(path: string, answer: Answer, edge: EdgeTiming, invocation?: Invocation): void {
    const { reply } = answer;
    if (reply.status !== 200 || !isHeld(reply)) return;
    this.#countRead(path);
    const fits = reply.body.length <= LARGEST_IN_MEMORY;
    if (edge === "now" || (edge === "later" && !fits))
      invocation?.waitUntil(this.#writeEdge(path, { ...answer, reply }));
    if (!fits) return;
    const held: Held = {
      ...answer,
      reply: withHeaders(reply, timing("memory", 0)),
      needsOrigin: needsOrigin(path, reply),
      goesToEdge: edge === "later",
    };
    this.#memory.set(path, held, reply.body.length + ENTRY_OVERHEAD);
  }

  /** A stored page links an image of which only the recipe is stored so far. The engine finds the recipe here. */
  expectImage(path: string, asset: Asset): undefined {
    this.#images.set(path, asset);
  }

  expectedImage(path: string): Asset | undefined {
    return this.#images.get(path);
  }

  #edgeKey(path: string): string | undefined {
    const host = edgeHostOf(this.#isolate).name;
    return host && edgeKey(host, this.#tag, path);
  }

  async #writeEdge(path: string, answer: Answer & { readonly reply: HeldReply }): Promise<void> {
    const key = this.#edgeKey(path);
    if (key) await writeEdgeCache(this.#isolate.platform.edgeCache(), key, answer);
  }

  #countRead(path: string): void {
    const pages = this.#stored?.pages;
    if (pages?.table.isCut && !pages.locate(path)) readCounterOf(this.#isolate).count(fileOfPath(path));
  }
}

const latest = perIsolate((): { edition?: LiveEdition } => ({}));

export function knownEdition(isolate: Isolate, release: Release, now: number): LiveEdition | undefined {
  const { edition } = latest(isolate);
  return edition?.release.id === release.id && now < edition.endsAt ? edition : undefined;
}

export function liveEdition(isolate: Isolate, release: Release, now: number): LiveEdition {
  const edition = knownEdition(isolate, release, now) ?? new LiveEdition(isolate, release, now);
  latest(isolate).edition = edition;
  return edition;
}
