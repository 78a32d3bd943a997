import type { Context } from "hono";
import { NO_INPUTS } from "../../render/inputs.ts";
import type { View } from "../../render/types.ts";
import { assetOutput } from "../../routing/resolve.ts";
import { ignoreStorageError } from "../../storage/bucket.ts";
import { streamBlob } from "../../storage/packs.ts";
import type { Release } from "../../storage/types.ts";
import { decodePath } from "../../support/percent-encoding.ts";
import { SingleFlight } from "../../support/single-flight.ts";
import { cookie, isOwner, presentedShares, SHARE_COOKIE } from "../auth/credentials.ts";
import { SHARE_PARAMETER } from "../auth/names.ts";
import { type LiveEdition, liveEdition, readCounterOf } from "../cache/live-edition.ts";
import { deliver as deliverTo } from "../http/deliver.ts";
import { answerOf, render, timing, UNSHARED } from "../http/output-reply.ts";
import { plainText, type Reply, siteIsPrivate, withHeaders } from "../http/reply.ts";
import { perIsolate } from "../isolate.ts";
import { type AppEnv, newContext, type Services } from "../services.ts";
import { answerByRules } from "./redirect-rules.ts";
import { readSearchPage } from "./search.ts";
import { isPage, type Reading, readShared } from "./shared-link.ts";
import { publicPathOf, readStored } from "./stored.ts";

const SHARE_COOKIE_SECONDS = 24 * 3600;
/**
 * Storing a page in the Cache API costs more than a render that waited this often. Such a page goes
 * there only when it is asked for again, so a crawler's single visits cost no writes.
 */
const CHEAP_ROUNDS = 2;

const rendersOf = perIsolate(() => new SingleFlight<Reply>());

export const notFound = (): Response => plainText(404, "Not found.");

export const deliver = (c: Context<AppEnv>, reply: Reply): Promise<Response> =>
  deliverTo(c.req.raw, reply, (ref) => streamBlob(c.var.services.store.bucket, ref));

export async function renderUncached(c: Context<AppEnv>, release: Release, view: View, path: string): Promise<Reply> {
  const searched = await readSearchPage(c, release, view, path);
  if (searched) return searched;
  const { services } = c.var;
  const context = newContext(services);
  const { reply } = await render(services.engine.open(release, view), context, path);
  return withHeaders(reply, { ...UNSHARED, ...timing("render", context.rounds) });
}

/** The live edition, once the engine has told whether the site is closed. */
function openLive({ isolate, engine }: Services, release: Release, now: number): LiveEdition {
  const live = liveEdition(isolate, release, now);
  live.isPrivate = engine.open(release, { now, audience: "public" }).isPrivate;
  return live;
}

/** Renders a path of a site that is not private, once for all who ask meanwhile, and remembers the answer. */
function renderPublic(services: Services, live: LiveEdition, path: string, now: number): Promise<Reply> {
  const { isolate, engine, store, waitUntil } = services;
  const reply = rendersOf(isolate).run(`${live.release.id} ${live.endsAt} ${path}`, async () => {
    const edition = engine.open(live.release, { now, audience: "public" });
    const context = newContext(services);
    const image = live.expectedImage(path);
    const answer = image
      ? await answerOf(context, { ...(await assetOutput(await edition.start(context), image)), inputs: NO_INPUTS })
      : await render(edition, context, path);
    live.remember(path, answer, context.rounds > CHEAP_ROUNDS ? "now" : "later", services);
    return withHeaders(answer.reply, timing("render", context.rounds));
  });
  waitUntil(reply.catch(() => undefined));
  const reported = readCounterOf(isolate).report(store.bucket);
  if (reported) waitUntil(reported.catch(ignoreStorageError));
  return reply;
}

/** Replaces, in this isolate and its data centre, a volatile page that has just been served from an older copy. */
export async function renewPage(services: Services, path: string): Promise<void> {
  const { store, waitUntil, now } = services;
  const release = (await store.pointer.current(store.bucket, waitUntil)).live;
  const at = now();
  const live = release && openLive(services, release, at);
  if (live && !live.isPrivate) await renderPublic(services, live, path, at);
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

/** Answers what `stored.ts` did not: a page that is not stored, and a reader with a cookie, a link or a search. */
export async function readSite(c: Context<AppEnv>): Promise<Response> {
  const { services } = c.var;
  const path = decodePath(new URL(c.req.url).pathname);
  if (path === undefined) return plainText(400, "The URL has a broken escape.");
  const release = (await services.store.pointer.current(services.store.bucket, services.waitUntil)).live;
  if (!release) return plainText(404, 'Nothing has been published here yet. Run "deckle publish".');

  const now = services.now();
  const ruling = {
    services,
    release,
    edition: services.engine.open(release, { now, audience: "public" }),
    request: c.req.raw,
  };
  if (isOwner(c)) {
    const reply = await answerByRules(ruling, path, (at) => renderUncached(c, release, { now, audience: "owner" }, at));
    return deliver(c, withHeaders(reply, UNSHARED));
  }
  const live = openLive(services, release, now);
  const shared = await readByShare(c, { services, request: c.req.raw, live, path, now });
  if (shared) return deliver(c, shared);
  if (live.isPrivate) {
    // The theme's 404 page may list posts, so it is not used.
    return c.req.query(SHARE_PARAMETER) === undefined ? siteIsPrivate() : notFound();
  }
  const searched = await readSearchPage(c, release, { now, audience: "public" }, path);
  if (searched) return deliver(c, searched);
  const { isolate, env } = services;
  const reader = { isolate, env, request: c.req.raw, invocation: services, renew: () => renewPage(services, path) };
  // A request with a cookie or a query has come here without being looked up among the stored pages.
  const stored = publicPathOf(c.req.raw) === undefined && (await readStored(reader, path));
  return stored || deliver(c, await answerByRules(ruling, path, (at) => renderPublic(services, live, at, now)));
}
