import type { Context } from "hono";
import { getCookie } from "hono/cookie";
import { html, raw } from "hono/html";
import { WriteError } from "../../write/error.ts";
import { OWNER_COOKIE } from "../auth/credentials.ts";
import { EDITOR_PATH, editorOriginOf } from "../auth/names.ts";
import { sign, verify } from "../auth/signing.ts";
import { UNSHARED } from "../http/output-reply.ts";
import type { AppEnv } from "../services.ts";
import { editorFiles } from "./editor.generated.ts";

/*
 * Where a site has no domain, its theme's scripts share the editor's origin, and so its cookie. Writing therefore takes
 * a second secret, which is only in documents that the browser navigated to, and that no other page can frame or open.
 */

const FORM_LIFE = 30 * 24 * 3_600_000;

const GUARDED = {
  ...UNSHARED,
  "content-security-policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; frame-src 'self'; img-src 'self' blob: data:; frame-ancestors 'none'; base-uri 'none'",
  "cross-origin-opener-policy": "same-origin",
  "x-content-type-options": "nosniff",
};

type Markup = ReturnType<typeof html>;

export async function sendDocument(
  c: Context<AppEnv>,
  status: 200 | 400 | 401 | 403,
  title: string,
  body: Markup,
): Promise<Response> {
  const page = await html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>${title}</title>
<meta name="viewport" content="width=device-width, initial-scale=1, interactive-widget=resizes-content">
<meta name="color-scheme" content="light dark"><link rel="icon" href="data:,">
<link rel="stylesheet" href="${EDITOR_PATH}/editor.css?${raw(editorFiles.version)}"></head><body>${body}</body></html>`;
  return c.html(page, status, GUARDED);
}

export const sendNotice = (
  c: Context<AppEnv>,
  status: 400 | 401 | 403,
  title: string,
  text: Markup,
): Promise<Response> =>
  sendDocument(c, status, title, html`<main class="notice"><h1>${title}</h1><p>${text}</p></main>`);

/** The pointer's `writing`, if the request's cookie was given while that held, and this is the editor's origin. */
async function writingOf(c: Context<AppEnv>): Promise<string | undefined> {
  const { store } = c.var.services;
  const claimed = verify(c.env.DECKLE_TOKEN, "owner", getCookie(c, OWNER_COOKIE))?.writing;
  const { origin } = new URL(c.req.url);
  if (!claimed || (editorOriginOf(c.env) ?? origin) !== origin) return undefined;
  return (await store.pointer.read(store.bucket)).writing === claimed ? claimed : undefined;
}

/** Answers with a document that holds the second secret, if the owner may have one. */
export async function forOwner(c: Context<AppEnv>, make: (form: string) => Promise<Response>): Promise<Response> {
  const { origin, pathname, search } = new URL(c.req.url);
  const own = editorOriginOf(c.env);
  if (own && own !== origin) return c.redirect(own + pathname + search);
  const writing = await writingOf(c);
  if (!writing) {
    return sendNotice(
      c,
      401,
      "Sign in to write",
      html`Run <code>deckle login --write</code> in your site's folder. Open its link in this browser, or scan its code, and then load this page again.`,
    );
  }
  if ((c.req.header("sec-fetch-dest") ?? "document") !== "document") {
    return sendNotice(c, 403, "Open this page by itself", html`It cannot be fetched or framed by another page.`);
  }
  return make(sign(c.env.DECKLE_TOKEN ?? "", "form", { writing, expiresAt: Date.now() + FORM_LIFE }));
}

/** Throws unless a request has both the cookie and the second secret. Gives the pointer's `writing`. */
export async function requireOwner(c: Context<AppEnv>, form: string | undefined): Promise<string> {
  const writing = await writingOf(c);
  if (!writing)
    throw new WriteError('you are signed out. Run "deckle login --write", and open its link', 401, "unauthorized");
  const isFromHere = (c.req.header("sec-fetch-site") ?? "same-origin") === "same-origin";
  if (isFromHere && verify(c.env.DECKLE_TOKEN, "form", form)?.writing === writing) return writing;
  throw new WriteError("this request did not come from the editor. Load it again", 403, "forbidden");
}
