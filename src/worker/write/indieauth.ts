import { hash } from "node:crypto";
import { type Context, Hono } from "hono";
import { html } from "hono/html";
import { DISCOVERY } from "../../render/discovery.ts";
import { randomHex } from "../../storage/ids.ts";
import { WriteError } from "../../write/error.ts";
import { CODES, dayMark } from "../../write/holding.ts";
import { textOf } from "../../write/micropub/properties.ts";
import { addressOf } from "../../write/micropub/queries.ts";
import { readSubmission } from "../../write/micropub/request.ts";
import { WritableSite } from "../../write/site.ts";
import { createToken, findToken, isScope, revokeTokens, SCOPES, type Scope } from "../../write/tokens.ts";
import { editorOriginOf } from "../auth/names.ts";
import { sign, verify } from "../auth/signing.ts";
import type { AppEnv } from "../services.ts";
import { authenticate } from "./micropub.ts";
import { forOwner, requireOwner, sendDocument, sendNotice } from "./owner.ts";
import { explainToWriter } from "./writing.ts";

/* https://indieauth.spec.indieweb.org/ */

const BASE = "/_deckle/indieauth/";
const CODE_LIFE = 10 * 60_000;
/** Time enough to sign in first. */
const CONSENT_LIFE = 24 * 3_600_000;
const NO_STORE = { "cache-control": "no-store" };

const MEANINGS: Record<Scope, string> = {
  create: "Publish new posts, and read all posts",
  update: "Read and edit all posts",
  delete: "Delete posts, and bring them back",
  media: "Upload photos and recordings",
  draft: "Save new drafts",
};

/**
 * The owner consents at the editor's origin, but the app must be told of the one that it discovered. That is signed, or
 * another server could send an app here and have its own name put on the code (RFC 9207).
 */
const issuerOf = (c: Context<AppEnv>, signed?: string): string =>
  (verify(c.env.DECKLE_TOKEN, "issuer", signed)?.origin ?? new URL(c.req.url).origin) + BASE;

async function homeOf(c: Context<AppEnv>): Promise<string> {
  const site = await WritableSite.open(c.var.services);
  return addressOf(site, site.config.baseURL, new URL(c.req.url).origin);
}

function readRequest(get: (name: string) => string) {
  const [client, redirect] = [URL.parse(get("client_id")), URL.parse(get("redirect_uri"))];
  if (!client || !/^https?:$/.test(client.protocol)) throw new WriteError("client_id must be the app's web address");
  if (!redirect || redirect.hash || /^(javascript|data|vbscript|file|blob|about):$/.test(redirect.protocol)) {
    throw new WriteError("redirect_uri must be an address of the app's");
  }
  if (!/^(code|id|)$/.test(get("response_type"))) throw new WriteError('response_type must be "code"');
  if (get("code_challenge") && get("code_challenge_method") !== "S256")
    throw new WriteError('code_challenge_method must be "S256"');
  return { client, redirect };
}

async function askConsent(c: Context<AppEnv>): Promise<Response> {
  const url = new URL(c.req.url);
  const own = editorOriginOf(c.env);
  if (own && own !== url.origin) {
    const claims = { origin: url.origin, expiresAt: Date.now() + CONSENT_LIFE };
    url.searchParams.set("issuer", sign(c.env.DECKLE_TOKEN ?? "", "issuer", claims));
    return c.redirect(own + url.pathname + url.search);
  }
  const get = (name: string) => url.searchParams.get(name) ?? "";
  let request: ReturnType<typeof readRequest>;
  try {
    request = readRequest(get);
  } catch (error) {
    return sendNotice(c, 400, "This app's request is faulty", html`${(error as Error).message}.`);
  }
  const { client, redirect } = request;
  const asked = get("scope")
    .replace(/\bpost\b/, "create update")
    .replace("undelete", "delete")
    .split(/\s+/);
  const target = redirect.origin === "null" ? redirect.href : redirect.origin;
  // The app's own list of addresses is not fetched, so the owner is the one to judge.
  const warning =
    redirect.origin !== client.origin &&
    html`<p class="problem">The answer goes to <strong>${target}</strong>, which is not the app's own address. Go on only if you have just opened that app.</p>`;
  const choices = SCOPES.map(
    (scope) =>
      html`<label class="choice"><input type="checkbox" name="scope" value="${scope}" ${asked.includes(scope) ? "checked" : ""}> ${MEANINGS[scope]}</label>`,
  );
  const hidden = ["client_id", "redirect_uri", "state", "code_challenge", "code_challenge_method", "issuer"].map(
    (name) => html`<input type="hidden" name="${name}" value="${get(name)}">`,
  );
  const page = (form: string) => html`<main class="notice"><h1>Sign in to ${client.host}?</h1>${warning || ""}
<form method="post" action="${BASE}consent">${hidden}<input type="hidden" name="form" value="${form}">
<fieldset><legend>The app may</legend>${choices}</fieldset>
<p class="actions"><button name="answer" value="deny">Cancel</button> <button class="primary" name="answer" value="allow">Allow</button></p></form></main>`;
  return forOwner(c, (form) => sendDocument(c, 200, `Sign in to ${client.host}?`, page(form)));
}

async function answerApp(c: Context<AppEnv>): Promise<Response> {
  const { fields, form } = await readSubmission(c.req.raw);
  const get = (name: string) => textOf(fields[name]);
  const writing = await requireOwner(c, get("form"));
  const { redirect } = readRequest(get);
  const code = sign(c.env.DECKLE_TOKEN ?? "", "code", {
    id: dayMark(Date.now()) + randomHex(12),
    writing,
    clientId: get("client_id"),
    redirectUri: get("redirect_uri"),
    scopes: (form?.scope ?? []).map(String).filter(isScope),
    challenge: get("code_challenge"),
    expiresAt: Date.now() + CODE_LIFE,
  });
  const answer = get("answer") === "allow" ? { code } : { error: "access_denied" };
  const state = get("state") ? { state: get("state") } : {};
  for (const [name, value] of Object.entries({ ...answer, ...state, iss: issuerOf(c, get("issuer")) }))
    redirect.searchParams.set(name, value);
  return c.redirect(redirect.href, 303);
}

/** A code works once: whoever first writes its id has it. */
async function redeem(
  c: Context<AppEnv>,
  get: (name: string) => string,
): Promise<{ clientId: string; scopes: Scope[] }> {
  const { bucket, pointer } = c.var.services.store;
  if (!/^(authorization_code|)$/.test(get("grant_type")))
    throw new WriteError("only codes are exchanged here", 400, "unsupported_grant_type");
  const code = verify(c.env.DECKLE_TOKEN, "code", get("code"));
  const challenge = get("code_verifier") && hash("sha256", get("code_verifier"), "base64url");
  const isOwn =
    code?.clientId === get("client_id") && code.redirectUri === get("redirect_uri") && code.challenge === challenge;
  const isUnused =
    isOwn &&
    code.writing === (await pointer.read(bucket)).writing &&
    (await bucket.swap(CODES + code.id, Uint8Array.of(1), undefined));
  if (!isUnused)
    throw new WriteError(
      "this code is not this app's, has expired or has been used. Sign in again",
      400,
      "invalid_grant",
    );
  return { clientId: code.clientId, scopes: code.scopes.filter(isScope) };
}

async function readForm(c: Context<AppEnv>): Promise<(name: string) => string> {
  const { fields } = await readSubmission(c.req.raw);
  return (name) => textOf(fields[name]);
}

async function revoke(c: Context<AppEnv>, given: string): Promise<Response> {
  const { bucket } = c.var.services.store;
  const token = await findToken(bucket, c.env.DECKLE_TOKEN ?? "", given);
  if (token) await revokeTokens(bucket, token.id);
  return c.json({});
}

export const indieAuthRoutes = new Hono<AppEnv>()
  .onError(explainToWriter)
  .get(DISCOVERY["indieauth-metadata"], (c) => {
    const issuer = issuerOf(c);
    return c.json({
      issuer,
      authorization_endpoint: `${issuer}authorize`,
      token_endpoint: `${issuer}token`,
      revocation_endpoint: `${issuer}revoke`,
      revocation_endpoint_auth_methods_supported: ["none"],
      token_endpoint_auth_methods_supported: ["none"],
      scopes_supported: SCOPES,
      response_types_supported: ["code"],
      grant_types_supported: ["authorization_code"],
      code_challenge_methods_supported: ["S256"],
      authorization_response_iss_parameter_supported: true,
    });
  })
  .get(DISCOVERY.authorization_endpoint, askConsent)
  .post(`${BASE}consent`, answerApp)
  .post(DISCOVERY.authorization_endpoint, async (c) => {
    await redeem(c, await readForm(c));
    return c.json({ me: await homeOf(c) }, 200, NO_STORE);
  })
  .post(DISCOVERY.token_endpoint, async (c) => {
    const get = await readForm(c);
    if (get("action") === "revoke") return revoke(c, get("token"));
    const { clientId, scopes } = await redeem(c, get);
    if (scopes.length === 0) throw new WriteError("no scope was granted, so there is no token", 400, "invalid_grant");
    const about = { name: clientId.slice(0, 200), scopes, createdAt: Date.now() };
    const { token } = await createToken(c.var.services.store.bucket, c.env.DECKLE_TOKEN ?? "", about);
    return c.json(
      { access_token: token, token_type: "Bearer", scope: scopes.join(" "), me: await homeOf(c) },
      200,
      NO_STORE,
    );
  })
  .get(DISCOVERY.token_endpoint, async (c) => {
    const { name, scopes } = await authenticate(c);
    return c.json({ me: await homeOf(c), client_id: name, scope: scopes.join(" ") }, 200, NO_STORE);
  })
  .post(`${BASE}revoke`, async (c) => revoke(c, (await readForm(c))("token")));
