import type { Context, MiddlewareHandler } from "hono";
import { getCookie } from "hono/cookie";
import { type CookieOptions, serialize } from "hono/utils/cookie";
import { RateLimit } from "../http/rate-limit.ts";
import { perIsolate } from "../isolate.ts";
import type { AppEnv } from "../services.ts";
import { COOKIE_PREFIX, SHARE_PARAMETER } from "./names.ts";
import type { Share } from "./shares.ts";
import { isSameSecret, verify } from "./signing.ts";

export const OWNER_COOKIE = `${COOKIE_PREFIX}owner`;
export const SHARE_COOKIE = `${COOKIE_PREFIX}share_`;
const MOST_SHARE_COOKIES = 8;

const failedTokens = perIsolate(() => new RateLimit(20));

export const isOwner = (c: Context<AppEnv>): boolean =>
  !!verify(c.env.DECKLE_TOKEN, "owner", getCookie(c, OWNER_COOKIE));

/** The shares that a request presents and that Deckle signed. Whether they were revoked is not yet known. */
export function presentedShares(c: Context<AppEnv>): Share[] {
  const cookies = Object.entries(getCookie(c)).filter(([name]) => name.startsWith(SHARE_COOKIE));
  return [c.req.query(SHARE_PARAMETER), ...cookies.slice(-MOST_SHARE_COOKIES).map(([, token]) => token)]
    .map((token) => verify(c.env.DECKLE_TOKEN, "share", token))
    .filter((share) => !!share);
}

export function cookie(c: Context<AppEnv>, name: string, value: string, maxAge: number): string {
  const secure = c.req.url.startsWith("https:") || c.req.header("x-forwarded-proto") === "https";
  const options: CookieOptions = { path: "/", httpOnly: true, sameSite: "Lax", secure, maxAge };
  return serialize(name, value, options);
}

/** Everything that writes, or tells of hidden pages, is behind this. No cookie passes it. */
export const requireToken: MiddlewareHandler<AppEnv> = async (c, next) => {
  const secret = c.env.DECKLE_TOKEN;
  if (!secret) return c.json({ error: "publishing is off, since the Worker has no DECKLE_TOKEN secret" }, 403);
  const limit = failedTokens(c.var.services.isolate);
  const refusal = limit.refusal(c.req.raw);
  if (refusal) return refusal;
  const given = /^Bearer +(.+)$/i.exec(c.req.header("authorization") ?? "")?.[1];
  if (given && isSameSecret(given, secret)) return next();
  if (given) limit.count(c.req.raw);
  const error = "the token was refused; set DECKLE_TOKEN to the Worker's secret of that name";
  return c.json({ error }, 401, { "www-authenticate": "Bearer" });
};
