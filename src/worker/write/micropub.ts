import { type Context, Hono } from "hono";
import { mediaTypeOfFile } from "../../config/media-types.ts";
import { DISCOVERY } from "../../render/discovery.ts";
import { WriteError } from "../../write/error.ts";
import { holdUpload, listUploads, MEDIA_PATH, readUpload, UPLOAD_NAME, uploadName } from "../../write/holding.ts";
import { cleanMedia } from "../../write/media.ts";
import { postOf, propertiesOf, textOf, updated } from "../../write/micropub/properties.ts";
import { addressOf, answerQuery, paged, urlOf } from "../../write/micropub/queries.ts";
import { readProperties, readSubmission, type Submission } from "../../write/micropub/request.ts";
import { WritableSite } from "../../write/site.ts";
import { type AppToken, findToken, type Scope } from "../../write/tokens.ts";
import type { Draft, Saved } from "../../write/writer.ts";
import { UNSHARED } from "../http/output-reply.ts";
import { RateLimit } from "../http/rate-limit.ts";
import { perIsolate } from "../isolate.ts";
import { notFound } from "../routes/site.ts";
import type { AppEnv } from "../services.ts";
import { countChange, explainToWriter, imagesOf, write } from "./writing.ts";

const failedTokens = perIsolate(() => new RateLimit(30));
const originOf = (c: Context): string => new URL(c.req.url).origin;

export async function authenticate(c: Context<AppEnv>, inBody?: unknown): Promise<AppToken> {
  const { store, isolate } = c.var.services;
  const inHeader = /^Bearer +(.+)$/i.exec(c.req.header("authorization") ?? "")?.[1];
  if (inHeader && inBody) throw new WriteError("send the token in the header or in the body, not in both");
  const [given, secret] = [inHeader ?? textOf(inBody), c.env.DECKLE_TOKEN];
  if (!given) throw new WriteError('this needs a token. Make one with "deckle token NAME"', 401, "unauthorized");
  const limit = failedTokens(isolate);
  // An app that is told 401 signs out, though its own token may be good.
  if (limit.refusal(c.req.raw)) throw new WriteError("too many wrong tokens. Try again in a minute", 429, "slow_down");
  const token = secret && (await findToken(store.bucket, secret, given));
  if (token) return token;
  limit.count(c.req.raw);
  throw new WriteError(
    'this token is unknown or has been revoked. Make one with "deckle token NAME"',
    401,
    "unauthorized",
  );
}

const hasScope = ({ scopes }: AppToken, ...any: Scope[]): boolean => any.some((scope) => scopes.includes(scope));

/** Micropub's test suite wants 401 here, where IndieAuth says 403. */
function requireScope(token: AppToken, ...any: [Scope, ...Scope[]]): void {
  if (!hasScope(token, ...any))
    throw new WriteError(`this token lacks the scope "${any[0]}"`, 401, "insufficient_scope");
}

/** A token in the header is checked before a large body is read. */
async function readAuthenticated(c: Context<AppEnv>): Promise<[AppToken, Submission]> {
  const early = c.req.header("authorization") ? await authenticate(c) : undefined;
  const submission = await readSubmission(c.req.raw);
  const inBody = submission.form?.access_token?.[0];
  return [early && !inBody ? early : await authenticate(c, inBody), submission];
}

async function newPost(c: Context<AppEnv>, token: AppToken, submission: Submission): Promise<Draft> {
  const { services } = c.var;
  requireScope(token, "create", "draft");
  const { properties, files } = await readProperties(submission, imagesOf(services), services.now());
  const isForced = !token.scopes.includes("create");
  return {
    files,
    placing: { slug: textOf(properties["mp-slug"]?.[0]), isPage: textOf(properties["mp-channel"]?.[0]) === "pages" },
    post: (site) => postOf(isForced ? { ...properties, "post-status": ["draft"] } : properties, site),
  };
}

async function act(c: Context<AppEnv>): Promise<Response> {
  const [token, submission] = await readAuthenticated(c);
  const refusal = countChange(c);
  if (refusal) return refusal;
  const { services } = c.var;
  const { fields, form } = submission;
  const [action, url] = [textOf(fields.action) || "create", textOf(fields.url)];
  const answer = async (status: 201 | 204, { path, isLive }: Saved) => {
    if (status === 204) return c.body(null, 204);
    const location = addressOf(await WritableSite.open(services), path, originOf(c));
    return c.json({ url: location, preview: location }, isLive ? 201 : 202, { location });
  };
  if (action === "create") {
    const draft = await newPost(c, token, submission);
    return answer(201, await write(services, (writer) => writer.save(draft)));
  }
  if (action !== "update" && action !== "delete" && action !== "undelete")
    throw new WriteError("action must be update, delete or undelete");
  requireScope(token, action === "update" ? "update" : "delete");
  if (!url) throw new WriteError(`${action} needs the post's url`);
  if (action !== "update") return answer(204, await write(services, (writer) => writer[action](url)));
  if (form) throw new WriteError("an update must be sent as JSON");
  updated({}, fields);
  const post: Draft["post"] = (site, stored) => {
    const old = stored && { post: stored.post, url: urlOf(site, stored.entry, originOf(c)) };
    return postOf(updated(old ? propertiesOf(old.post, old.url) : {}, fields), site, old);
  };
  const saved = await write(services, (writer) => writer.save({ url, post }));
  const [before, after] = [url, saved.path].map((one) => WritableSite.pathIn(one).replace(/\/$/, ""));
  return answer(before === after ? 204 : 201, saved);
}

async function query(c: Context<AppEnv>): Promise<Response> {
  const { searchParams, origin } = new URL(c.req.url);
  const token = await authenticate(c, searchParams.get("access_token") ?? undefined);
  const name = searchParams.get("q");
  if (name === "syndicate-to") return c.json({ "syndicate-to": [] });
  const site = await WritableSite.open(c.var.services);
  if (name !== "config") {
    // A post or its tags may be private, so a token that only uploads or drafts does not read.
    if (name === "category" && !hasScope(token, "update", "create")) return c.json({ categories: [] });
    requireScope(token, "update", "create");
    return c.json(await answerQuery(site, searchParams, origin), 200, UNSHARED);
  }
  const home = addressOf(site, site.config.baseURL, origin);
  return c.json({
    "media-endpoint": origin + MEDIA_PATH,
    "syndicate-to": [],
    q: ["config", "source", "category", "syndicate-to"],
    destination: [{ uid: home, name: site.config.title || home }],
    channels: [
      { uid: "default", name: "Posts" },
      { uid: "pages", name: "Pages" },
    ],
    "post-types": ["note", "article", "photo", "audio", "video", "reply", "bookmark"].map((type) => ({
      type,
      name: type,
    })),
    visibility: ["public", "unlisted", "private"],
  });
}

export const micropubRoutes = new Hono<AppEnv>()
  .onError(explainToWriter)
  .get(DISCOVERY.micropub, query)
  .post(DISCOVERY.micropub, act)
  .post(MEDIA_PATH, async (c) => {
    const [token, { fields }] = await readAuthenticated(c);
    requireScope(token, "media", "create", "draft");
    if (!(fields.file instanceof Blob)) throw new WriteError('send one file, as the part "file" of a multipart form');
    const refusal = countChange(c);
    if (refusal) return refusal;
    const { services } = c.var;
    const media = await cleanMedia(new Uint8Array(await fields.file.arrayBuffer()), imagesOf(services));
    const name = uploadName(media, services.now());
    await holdUpload(services.store.bucket, name, media.bytes);
    const url = `${originOf(c)}${MEDIA_PATH}/${name}`;
    return c.json({ url }, 201, { location: url });
  })
  .get(MEDIA_PATH, async (c) => {
    requireScope(await authenticate(c), "media", "create");
    const names = paged(await listUploads(c.var.services.store.bucket), new URL(c.req.url).searchParams);
    return c.json({ items: names.map((name) => ({ url: `${originOf(c)}${MEDIA_PATH}/${name}` })) }, 200, UNSHARED);
  })
  .get(`${MEDIA_PATH}/:name`, async (c) => {
    const name = c.req.param("name");
    const bytes = UPLOAD_NAME.exec(name)?.[0] === name && (await readUpload(c.var.services.store.bucket, name));
    if (!bytes) return notFound();
    const { type } = mediaTypeOfFile((await WritableSite.open(c.var.services)).config, name);
    const inert = { "content-type": type, "x-content-type-options": "nosniff", "content-security-policy": "sandbox" };
    return new Response(bytes, { headers: { ...UNSHARED, ...inert } });
  });
