import type { Context } from "hono";
import { isNamedAsFeed } from "../../feeds/formats.ts";
import type { View } from "../../render/types.ts";
import { streamBlob } from "../../storage/packs.ts";
import type { Release } from "../../storage/types.ts";
import { decodePath } from "../../support/percent-encoding.ts";
import { cookie, isOwner, mayHaveCredentials, presentedShares, SHARE_COOKIE } from "../auth/credentials.ts";
import { SHARE_PARAMETER } from "../auth/shares.ts";
import { knownEdition, liveEdition } from "../cache/live-edition.ts";
import { withOrigin } from "../http/feed-origin.ts";
import { render, timing, UNSHARED } from "../http/output-reply.ts";
import { plainText, type Reply, send, sendOrStream, siteIsPrivate, withHeaders } from "../http/reply.ts";
import { type AppEnv, type Invocation, type Isolate, newContext } from "../services.ts";
import { mayBeSearch, readSearchPage } from "./search.ts";
import { isPage, type Reading, readShared } from "./shared-link.ts";

export const LONGEST_URL = 4096;
const SHARE_COOKIE_SECONDS = 24 * 3600;

export const notFound = (): Response => plainText(404, "Not found.");

/** The path of most requests, and so kept short: no routing, no URL parsing and nothing awaited. */
export function readFromMemory(isolate: Isolate, request: Request, invocation: Invocation): Response | undefined {
  const release = isolate.pointer.peek()?.live;
  const live = release && knownEdition(isolate, release, Date.now());
  const { url, method } = request;
  if (!live || (method !== "GET" && method !== "HEAD") || url.length > LONGEST_URL) return undefined;
  const queryAt = url.indexOf("?");
  const pathEnd = queryAt < 0 ? url.length : queryAt;
  const query = url.slice(pathEnd);
  if (mayHaveCredentials(request, query) || mayBeSearch(query)) return undefined;
  const path = decodePath(url.slice(url.indexOf("/", "https://".length), pathEnd));
  const reply = path && (live.hasOrigin || !isNamedAsFeed(path)) && live.recall(path, invocation);
  return reply ? send(request, reply) : undefined;
}

export async function renderUncached(c: Context<AppEnv>, release: Release, view: View, path: string): Promise<Reply> {
  const searched = await readSearchPage(c, release, view, path);
  if (searched) return searched;
  const { services } = c.var;
  const context = newContext(services);
  const { reply } = await render(services.engine.open(release, view), context, path);
  return withHeaders(reply, { ...UNSHARED, ...timing("render", context.rounds) });
}

export function deliver(c: Context<AppEnv>, reply: Reply): Promise<Response> {
  const { location } = reply.headers;
  const keepsQuery = location && !/[?#]/.test(location) && location === `${new URL(c.req.url).pathname}/`;
  const sent = keepsQuery ? withHeaders(reply, { location: location + new URL(c.req.url).search }) : reply;
  return sendOrStream(c.req.raw, withOrigin(sent, c.req.raw), (ref) => streamBlob(c.var.services.store.bucket, ref));
}

async function readByShare(c: Context<AppEnv>, reading: Reading): Promise<Reply | undefined> {
  const shares = presentedShares(c);
  for (const share of shares) {
    const reply = await readShared(reading, share);
    if (!reply) continue;
    const token = c.req.query(SHARE_PARAMETER);
    if (!token || share !== shares[0] || !isPage(reply)) return withHeaders(reply, UNSHARED);
    // The page's HTML is the theme's own, so its files are asked for without the link's query.
    return withHeaders(reply, {
      ...UNSHARED,
      "set-cookie": cookie(c, SHARE_COOKIE + share.id, token, SHARE_COOKIE_SECONDS),
    });
  }
  return undefined;
}

export async function readSite(c: Context<AppEnv>): Promise<Response> {
  const { services } = c.var;
  const path = decodePath(new URL(c.req.url).pathname);
  if (path === undefined) return plainText(400, "The URL has a broken escape.");
  const release = (await services.store.pointer.current(services.store.bucket, services.waitUntil)).live;
  if (!release) return plainText(404, 'Nothing has been published here yet. Run "deckle publish".');

  const now = Date.now();
  if (isOwner(c)) return deliver(c, await renderUncached(c, release, { now, audience: "owner" }, path));
  const live = liveEdition(services, release, now);
  const shared = await readByShare(c, { services, request: c.req.raw, live, path, now });
  if (shared) return deliver(c, shared);
  if (!live.isPrivate) {
    const searched = await readSearchPage(c, release, { now, audience: "public" }, path);
    return deliver(c, searched ?? (await live.answer(services, path, now)));
  }
  // Not the theme's 404 page, which may list posts.
  if (c.req.query(SHARE_PARAMETER) !== undefined) return notFound();
  return siteIsPrivate();
}
