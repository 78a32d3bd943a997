import { hash } from "node:crypto";
import type { Answer } from "../http/output-reply.ts";
import type { HeldReply } from "../http/reply.ts";
import { perIsolate } from "../isolate.ts";

/** The part of the data centre's Cache API that Deckle uses. */
export interface CacheApi {
  match(key: string): Promise<Response | undefined>;
  put(key: string, response: Response): Promise<void>;
  delete(key: string): Promise<boolean>;
}

const LONGEST_LIFE_SECONDS = 24 * 3600;
/** Holds the reply's own headers, so that the cache neither acts on them nor adds to them. */
const STORED = "deckle-reply";

const MOST_HOSTS = 4;

/**
 * The host name in keys. Cloudflare asks for one that leads to this Worker, since another costs a DNS lookup
 * (https://developers.cloudflare.com/workers/runtime-apis/cache/). A client of `deckle serve` can make names up, so only
 * the first few count.
 */
export class EdgeHost {
  /** That of the latest request. Undefined before the first. */
  name: string | undefined;
  readonly #known = new Set<string>();

  note({ url }: Request): void {
    const { hostname } = new URL(url);
    if (this.#known.size < MOST_HOSTS) this.#known.add(hostname);
    if (this.#known.has(hostname)) this.name = hostname;
  }
}

export const edgeHostOf = perIsolate(() => new EdgeHost());

/** A query string adds no entry. The path is one that no site can have. */
export const edgeKey = (host: string, tag: string, path: string): string =>
  `https://${host}/_deckle/cache/${tag}/${hash("sha1", path, "hex")}`;

/** A failure of the cache costs only time, so it is logged and taken as a miss. */
function logMiss(action: string, error: unknown): undefined {
  console.warn(`${action} the edge cache failed: ${error instanceof Error ? error.message : error}`);
}

export async function readEdgeCache(cache: CacheApi, key: string): Promise<Answer | undefined> {
  try {
    const response = await cache.match(key);
    if (!response) return undefined;
    // JSON has written Infinity as null.
    const { headers, freshUntil, expiresAt, isVolatile } = JSON.parse(response.headers.get(STORED) ?? "");
    const reply = { status: 200, headers, body: new Uint8Array(await response.arrayBuffer()) };
    return { reply, freshUntil: freshUntil ?? Infinity, expiresAt: expiresAt ?? Infinity, isVolatile };
  } catch (error) {
    return logMiss("Reading", error);
  }
}

export async function writeEdgeCache(
  cache: CacheApi,
  key: string,
  { reply, freshUntil, expiresAt, isVolatile }: Answer & { readonly reply: HeldReply },
): Promise<void> {
  const seconds = Math.min(LONGEST_LIFE_SECONDS, Math.ceil((freshUntil - Date.now()) / 1000));
  const headers = {
    "cache-control": `max-age=${seconds}`,
    [STORED]: JSON.stringify({ headers: reply.headers, freshUntil, expiresAt, isVolatile }),
  };
  await cache.put(key, new Response(reply.body, { headers })).catch((error) => logMiss("Writing to", error));
}
