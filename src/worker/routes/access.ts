import { type Context, Hono } from "hono";
import type { Edition } from "../../engine/types.ts";
import { PublishError } from "../../publish/publisher.ts";
import { decodePath, encodePath } from "../../support/percent-encoding.ts";
import type { Audience } from "../../tree/visibility/audience.ts";
import {
  createToken,
  isScope,
  listTokens,
  revokeTokens,
  SCOPES,
  turnWritingOff,
  turnWritingOn,
} from "../../write/tokens.ts";
import { cookie, OWNER_COOKIE } from "../auth/credentials.ts";
import { EDITOR_PATH, editorOriginOf, SHARE_PARAMETER } from "../auth/names.ts";
import { createShare, isInForce, listShares, revokeShare } from "../auth/shares.ts";
import { sign, verify } from "../auth/signing.ts";
import { UNSHARED } from "../http/output-reply.ts";
import { RateLimit } from "../http/rate-limit.ts";
import { perIsolate } from "../isolate.ts";
import { type AppEnv, newContext, type Services } from "../services.ts";
import { readFields } from "./publish.ts";
import { notFound } from "./site.ts";

const LOGIN_LINK_LIFE = 10 * 60_000;
const SIGNED_IN_SECONDS = 30 * 24 * 3600;
const PAGE_LINK_LIFE = 7 * 24 * 3600_000;
/** A subscription should last until it is revoked. */
const FEED_LINK_LIFE = 3650 * 24 * 3600_000;

const failedLogins = perIsolate(() => new RateLimit(10));

async function openLive({ store, engine }: Services, audience: Audience): Promise<Edition | undefined> {
  const { live } = await store.pointer.read(store.bucket);
  return live && engine.open(live, { now: Date.now(), audience });
}

async function goHome(c: Context<AppEnv>, setCookie: string): Promise<Response> {
  const location =
    c.req.query("to") === "write"
      ? EDITOR_PATH
      : new URL((await openLive(c.var.services, "public"))?.baseUrl ?? "/", c.req.url).pathname;
  return c.body(null, 303, { ...UNSHARED, location, "set-cookie": setCookie });
}

/** For a browser. The cookie that they set reads every page. It can write only if its link was made while writing was on. */
export const signInRoutes = new Hono<AppEnv>()
  .get("/login", (c) => {
    const secret = c.env.DECKLE_TOKEN;
    // A signature cannot be guessed, so a good link works even while others' attempts are being refused.
    const link = verify(secret, "login", c.req.query("key"));
    if (secret && link) {
      const token = sign(secret, "owner", { writing: link.writing, expiresAt: Date.now() + SIGNED_IN_SECONDS * 1000 });
      return goHome(c, cookie(c, OWNER_COOKIE, token, SIGNED_IN_SECONDS));
    }
    const limit = failedLogins(c.var.services.isolate);
    const refusal = limit.refusal(c.req.raw);
    limit.count(c.req.raw);
    return refusal ?? notFound();
  })
  .get("/logout", (c) => goHome(c, cookie(c, OWNER_COOKIE, "", 0)));

/** Takes a URL's path, with or without the base path and the last slash, or the source file of a hidden page. */
async function findShareable(services: Services, typed: string): Promise<{ path: string; life: number }> {
  const [edition, asPublic] = await Promise.all([openLive(services, "owner"), openLive(services, "public")]);
  if (!edition || !asPublic) throw new PublishError("nothing has been published yet");
  const context = newContext(services);
  const hidden = (await asPublic.hiddenPages(context)).find(
    ({ file }) => file === typed || file === `content/${typed}`,
  );
  const base = new URL(edition.baseUrl, "http://localhost");
  const url = URL.parse(hidden?.url ?? typed, base.href)?.pathname ?? "";
  const forms = [url, base.pathname + url.slice(1)].flatMap((form) => [form, `${form}/`]);
  for (const path of forms.map(decodePath)) {
    const output = path && (await edition.respond(context, path));
    if (!output || output.kind === "redirect" || (output.kind === "document" && output.status !== 200)) continue;
    if (output.mediaType === "text/html") return { path, life: PAGE_LINK_LIFE };
    if (edition.isPrivate) return { path, life: FEED_LINK_LIFE };
    throw new PublishError(
      `${typed} is not a page. Share the page that it belongs to. Feeds are shared only on a private site`,
    );
  }
  throw new PublishError(`the live site has nothing at ${typed}. Publish it first`);
}

/** For the command line, behind the bearer token. */
export const linkRoutes = new Hono<AppEnv>()
  .post("/login", async (c) => {
    const { store } = c.var.services;
    const isForEditor = c.req.query("to") === "write";
    const writing = isForEditor ? await turnWritingOn(store) : (await store.pointer.read(store.bucket)).writing;
    const expiresAt = Date.now() + LOGIN_LINK_LIFE;
    const link = `/_deckle/login?key=${sign(c.env.DECKLE_TOKEN ?? "", "login", { writing, expiresAt })}`;
    return c.json({ link: isForEditor ? `${editorOriginOf(c.env) ?? ""}${link}&to=write` : link, expiresAt });
  })
  .get("/tokens", async (c) => c.json(await listTokens(c.var.services.store.bucket)))
  .post("/tokens", async (c) => {
    const { store, now } = c.var.services;
    const { name, scopes: given } = await readFields(c.req.raw);
    const scopes = [given].flat().map(String);
    if (!scopes.every(isScope)) throw new PublishError(`each scope must be one of ${SCOPES.join(", ")}`);
    const made = await createToken(store.bucket, c.env.DECKLE_TOKEN ?? "", {
      name: String(name ?? ""),
      scopes,
      createdAt: now(),
    });
    await turnWritingOn(store);
    return c.json(made);
  })
  .post("/tokens/revoke", async (c) => {
    await revokeTokens(c.var.services.store.bucket, String((await readFields(c.req.raw)).which));
    return c.json({});
  })
  .delete("/tokens", async (c) => {
    await turnWritingOff(c.var.services.store);
    return c.json({});
  })
  .post("/shares", async (c) => {
    const { path: typed, seconds } = await readFields(c.req.raw);
    if (typeof typed !== "string" || !(seconds === undefined || (typeof seconds === "number" && seconds > 0))) {
      throw new PublishError('send {"path": "/a/page/"}, and optionally "seconds" above 0');
    }
    const { path, life } = await findShareable(c.var.services, typed.normalize("NFC"));
    const expiresAt = Date.now() + Math.min(seconds ? seconds * 1000 : life, FEED_LINK_LIFE);
    const share = await createShare(c.var.services.store.bucket, path, expiresAt);
    const token = sign(c.env.DECKLE_TOKEN ?? "", "share", share);
    return c.json({ ...share, link: `${encodePath(path)}?${SHARE_PARAMETER}=${token}` });
  })
  .get("/shares", async (c) => c.json({ shares: await listShares(c.var.services.store.bucket) }))
  .delete("/shares/:id", async (c) => {
    const { bucket } = c.var.services.store;
    const id = c.req.param("id");
    if (!/^\w+$/.test(id) || !(await isInForce(bucket, id))) {
      throw new PublishError(`no link has the id ${id}; see "deckle share --list"`);
    }
    await revokeShare(bucket, id);
    return c.json({ id });
  });
