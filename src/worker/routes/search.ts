import type { Context } from "hono";
import type { View } from "../../render/types.ts";
import { IndexStore } from "../../search/head.ts";
import type { Release } from "../../storage/types.ts";
import { isOwner } from "../auth/credentials.ts";
import { replyOf, timing, UNSHARED } from "../http/output-reply.ts";
import { RateLimit } from "../http/rate-limit.ts";
import { plainText, type Reply, siteIsPrivate, withHeaders } from "../http/reply.ts";
import { perIsolate } from "../isolate.ts";
import { type AppEnv, newContext } from "../services.ts";

const LONGEST_QUERY = 200;

const searches = perIsolate(() => new RateLimit(240));

function refusalOf({ req, var: { services } }: Context<AppEnv>, query: string): Response | undefined {
  const limit = searches(services.isolate);
  const refusal = limit.refusal(req.raw);
  if (refusal) return refusal;
  limit.count(req.raw);
  if (query.length > LONGEST_QUERY) return plainText(400, `A search may have ${LONGEST_QUERY} characters at most.`);
  return undefined;
}

/** Undefined for what is no page's number. */
function pageIn({ req }: Context<AppEnv>): number | undefined {
  const written = req.query("page") || "1";
  return /^[1-9]\d{0,5}$/.test(written) ? Number(written) : undefined;
}

const cachingFor = ({ audience }: View) => (audience === "public" ? { "cache-control": "no-store" } : UNSHARED);

export async function answerSearch(c: Context<AppEnv>): Promise<Response> {
  const { services } = c.var;
  const { engine, store, waitUntil } = services;
  const { live } = await store.pointer.current(store.bucket, waitUntil);
  if (!live) return c.json({ results: [], total: 0, pages: 0, truncated: false });
  const view: View = { now: Date.now(), audience: isOwner(c) ? "owner" : "public" };
  const edition = engine.open(live, view);
  if (edition.isPrivate && view.audience === "public") return siteIsPrivate();
  const query = c.req.query("q")?.trim() ?? "";
  const refusal = refusalOf(c, query);
  if (refusal) return refusal;
  const page = pageIn(c);
  if (!page) return plainText(400, '"page" must be a whole number from 1 to 999999.');
  const context = newContext(services);
  const { isComplete, ...answer } = await edition.search(
    context,
    new IndexStore(store.bucket),
    query,
    c.req.query("lang"),
    page,
  );
  const headers = { ...cachingFor(view), ...timing("render", context.rounds) };
  return c.json(answer, 200, isComplete ? headers : { ...headers, "deckle-index": "incomplete" });
}

/** Undefined unless the request has a query for a search page. No cache keeps the reply. */
export async function readSearchPage(
  c: Context<AppEnv>,
  release: Release,
  view: View,
  path: string,
): Promise<Reply | undefined> {
  const query = c.req.query("q")?.trim();
  if (!query) return undefined;
  const { services } = c.var;
  const edition = services.engine.open(release, view);
  const context = newContext(services);
  const render = await edition.searchPageAt(context, path);
  if (!render) return undefined;
  const refusal = refusalOf(c, query);
  if (refusal)
    return { status: refusal.status, headers: Object.fromEntries(refusal.headers), body: await refusal.bytes() };
  const output = await render(new IndexStore(services.store.bucket), query, pageIn(c) ?? 1);
  if (!output) return undefined;
  const reply = await replyOf(context, output);
  return withHeaders(reply, { "x-robots-tag": "noindex", ...cachingFor(view), ...timing("render", context.rounds) });
}
