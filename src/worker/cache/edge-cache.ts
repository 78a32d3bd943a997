import { hash } from "node:crypto";
import { version } from "../../../package.json";
import type { Edition } from "../../engine/types.ts";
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

/** Names an edition's bytes in what outlasts the isolate. A new Deckle may render the same edition differently. */
export const editionTag = (edition: Edition): string => hash("sha1", `${version} ${edition.key}`, "hex").slice(0, 20);

/** Made of nothing that the client chose, so neither query strings nor host names add entries. */
const keyOf = (tag: string, path: string): string => `https://deckle.invalid/${tag}/${hash("sha1", path, "hex")}`;

/** The data centre's Cache API. Its failure is a miss. */
export async function readEdgeCache(cache: CacheApi, tag: string, path: string): Promise<Answer | undefined> {
  try {
    const response = await cache.match(keyOf(tag, path));
    if (!response) return undefined;
    const { headers, expiresAt } = JSON.parse(response.headers.get(STORED) ?? "");
    const reply = { status: 200, headers, body: new Uint8Array(await response.arrayBuffer()) };
    return expiresAt === null || expiresAt > Date.now() ? { reply, expiresAt: expiresAt ?? Infinity } : undefined;
  } catch {
    return undefined;
  }
}

export async function writeEdgeCache(
  cache: CacheApi,
  tag: string,
  path: string,
  reply: HeldReply,
  expiresAt: number,
): Promise<void> {
  const seconds = Math.min(LONGEST_LIFE_SECONDS, Math.ceil((expiresAt - Date.now()) / 1000));
  const headers = {
    "cache-control": `max-age=${seconds}`,
    [STORED]: JSON.stringify({ headers: reply.headers, expiresAt }),
  };
  await cache.put(keyOf(tag, path), new Response(reply.body, { headers })).catch(() => undefined);
}
