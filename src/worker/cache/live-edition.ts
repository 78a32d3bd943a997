import type { Edition } from "../../engine/types.ts";
import { ignoreStorageError } from "../../storage/bucket.ts";
import type { Release } from "../../storage/types.ts";
import { Lru } from "../../support/lru.ts";
import { SingleFlight } from "../../support/single-flight.ts";
import { type Answer, render, type Source, timing } from "../http/output-reply.ts";
import { type HeldReply, isHeld, type Reply, withHeaders } from "../http/reply.ts";
import { type Invocation, type Isolate, newContext, perIsolate, type Services } from "../services.ts";
import { type CacheApi, editionTag, readEdgeCache, writeEdgeCache } from "./edge-cache.ts";
import { readPrecomputed } from "./precomputed.ts";

const MEMORY_BYTES = 12 << 20;
const LARGEST_IN_MEMORY = 2 << 20;
const ENTRY_OVERHEAD = 1024;
/**
 * Storing a page in the Cache API costs more than a render that waited this often. Such a page goes
 * there only when it is asked for again, so a crawler's single visits cost no writes.
 */
const CHEAP_ROUNDS = 2;

interface Remembered {
  readonly reply: HeldReply;
  readonly expiresAt: number;
  isInEdgeCache: boolean;
}

/** The edition that the public sees now, with its caches. It holds plain data only, so requests share it. */
export class LiveEdition {
  readonly release: Release;
  readonly endsAt: number;
  readonly isPrivate: boolean;
  /** Whether the base URL names a host. */
  readonly hasOrigin: boolean;
  readonly #tag: string;
  readonly #edgeCache: CacheApi;
  readonly #memory = new Lru<Remembered>(MEMORY_BYTES);
  readonly #flights = new SingleFlight<Reply>();

  constructor(release: Release, edition: Edition, edgeCache: CacheApi) {
    this.#edgeCache = edgeCache;
    this.release = release;
    this.endsAt = edition.endsAt;
    this.isPrivate = edition.isPrivate;
    this.hasOrigin = URL.canParse(edition.baseUrl);
    this.#tag = editionTag(edition);
  }

  recall(path: string, invocation: Invocation): HeldReply | undefined {
    const entry = this.#memory.get(path);
    if (!entry || entry.expiresAt <= Date.now()) return undefined;
    if (!entry.isInEdgeCache) {
      entry.isInEdgeCache = true;
      invocation.waitUntil(writeEdgeCache(this.#edgeCache, this.#tag, path, entry.reply, entry.expiresAt));
    }
    return entry.reply;
  }

  /** `now` is the instant for which this edition was chosen. */
  async answer(services: Services, path: string, now: number): Promise<Reply> {
    const remembered = this.recall(path, services);
    if (remembered) return remembered;
    const reply = this.#flights.run(path, () => this.#fetch(services, path, now));
    services.waitUntil(reply.catch(() => undefined));
    return reply;
  }

  async #fetch(services: Services, path: string, now: number): Promise<Reply> {
    const context = newContext(services);
    const finish = (source: Source, answer: Answer): Reply => {
      const deservesEdge = source === "precomputed" || context.rounds > CHEAP_ROUNDS;
      if (!this.isPrivate)
        this.#remember(services, path, answer, source === "cache" ? "there" : deservesEdge ? "now" : "later");
      return withHeaders(answer.reply, timing(source, context.rounds));
    };
    const cached = !this.isPrivate && (await readEdgeCache(this.#edgeCache, this.#tag, path));
    if (cached) return finish("cache", cached);
    const edition = services.engine.open(this.release, { now, audience: "public" });
    const stored = await readPrecomputed(this.release.id, edition, context, path).catch(ignoreStorageError);
    if (stored) return finish("precomputed", { reply: stored, expiresAt: Infinity });
    return finish("render", await render(edition, context, path));
  }

  /** Only what exists is kept, so unknown URLs cannot push it out. */
  #remember(invocation: Invocation, path: string, { reply, expiresAt }: Answer, edge: "there" | "now" | "later"): void {
    if (reply.status !== 200 || !isHeld(reply)) return;
    const fits = reply.body.length <= LARGEST_IN_MEMORY;
    const writesNow = edge === "now" || (edge === "later" && !fits);
    if (writesNow) invocation.waitUntil(writeEdgeCache(this.#edgeCache, this.#tag, path, reply, expiresAt));
    if (!fits) return;
    const entry = { reply: withHeaders(reply, timing("memory", 0)), expiresAt, isInEdgeCache: edge !== "later" };
    this.#memory.set(path, entry, reply.body.length + ENTRY_OVERHEAD);
  }
}

const latest = perIsolate((): { edition?: LiveEdition } => ({}));

export function knownEdition(isolate: Isolate, release: Release, now: number): LiveEdition | undefined {
  const { edition } = latest(isolate);
  return edition?.release.id === release.id && now < edition.endsAt ? edition : undefined;
}

export function liveEdition({ engine, isolate }: Services, release: Release, now: number): LiveEdition {
  const edition =
    knownEdition(isolate, release, now) ??
    new LiveEdition(release, engine.open(release, { now, audience: "public" }), isolate.platform.edgeCache());
  latest(isolate).edition = edition;
  return edition;
}
