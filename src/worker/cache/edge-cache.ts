import { hash } from "node:crypto";
import type { Answer } from "../http/output-reply.ts";
import type { HeldReply } from "../http/reply.ts";

/** The part of the data centre's Cache API that Deckle uses. */
export interface CacheApi {
  match(key: string): Promise<Response | undefined>;
  put(key: string, response: Response): Promise<void>;
}

const LONGEST_LIFE_SECONDS = 24 * 3600;
/** Holds the reply's own headers, so that the cache neither acts on them nor adds to them. */
const STORED = "deckle-reply";

/** The key holds nothing that the client chose, so neither query strings nor host names add entries. */
const keyOf = (tag: string, path: string): string => `https://deckle.invalid/${tag}/${hash("sha1", path, "hex")}`;

/** A failure of the cache costs only time, so it is logged and taken as a miss. */
function logMiss(action: string, error: unknown): undefined {
  console.warn(`${action} the edge cache failed: ${error instanceof Error ? error.message : error}`);
}

export async function readEdgeCache(cache: CacheApi, tag: string, path: string): Promise<Answer | undefined> {
  try {
    const response = await cache.match(keyOf(tag, path));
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
  tag: string,
  path: string,
  { reply, freshUntil, expiresAt, isVolatile }: Answer & { readonly reply: HeldReply },
): Promise<void> {
  const seconds = Math.min(LONGEST_LIFE_SECONDS, Math.ceil((freshUntil - Date.now()) / 1000));
  const headers = {
    "cache-control": `max-age=${seconds}`,
    [STORED]: JSON.stringify({ headers: reply.headers, freshUntil, expiresAt, isVolatile }),
  };
  await cache
    .put(keyOf(tag, path), new Response(reply.body, { headers }))
    .catch((error) => logMiss("Writing to", error));
}
