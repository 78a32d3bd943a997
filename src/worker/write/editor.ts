import { type Context, Hono } from "hono";
import { html } from "hono/html";
import { listReleases, rollBack } from "../../publish/history.ts";
import { removePreview } from "../../publish/previews.ts";
import { readStatus } from "../../publish/status.ts";
import { IndexStore } from "../../search/head.ts";
import { Lru } from "../../support/lru.ts";
import type { EditorPost, EditorSettings, PostList, SavedPost, SiteStatus } from "../../write/editor-api.ts";
import { postOf, propertiesOf, textOf } from "../../write/micropub/properties.ts";
import { addressOf, paged, tagsOf, urlOf } from "../../write/micropub/queries.ts";
import { linkTo, readSubmission } from "../../write/micropub/request.ts";
import { type StoredPost, WritableSite } from "../../write/site.ts";
import { type Draft, EDITOR_PREVIEW, type Saved } from "../../write/writer.ts";
import { EDITOR_PATH } from "../auth/names.ts";
import { UNSHARED } from "../http/output-reply.ts";
import { perIsolate } from "../isolate.ts";
import { runJobAfterPublish } from "../scheduled.ts";
import { type AppEnv, newContext, type Services } from "../services.ts";
import { editorFiles } from "./editor.generated.ts";
import { forOwner, requireOwner, sendDocument, sendNotice } from "./owner.ts";
import { countChange, explainToWriter, imagesOf, write } from "./writing.ts";

const EXCERPT_LENGTH = 160;

/** By the key that the editor gave each, so that trying again after a lost answer does not post twice. */
const recentSaves = perIsolate(() => new Lru<Saved>(100));

const originOf = (c: Context): string => new URL(c.req.url).origin;

function editorPostOf(site: WritableSite, { entry, file, post }: StoredPost, origin: string): EditorPost {
  const { link } = site.pathsOf(entry);
  const photos = post.attachments
    .filter(({ kind }) => kind === "photo")
    .map(({ url, alt }) => {
      const whole = URL.parse(url, urlOf(site, entry, origin))?.href ?? url;
      // The owner's cookie, which a hidden post's photo needs, is for this origin.
      return { url: whole, alt, shownAt: /^https?:/.test(url) ? undefined : new URL(whole).pathname };
    });
  const { title, text, tags, isDraft, visibility } = post;
  return {
    path: link,
    version: file.id,
    title,
    text,
    tags,
    isDraft,
    visibility,
    photos,
    date: post.date?.toJson() ?? "",
  };
}

async function readDraft(c: Context<AppEnv>): Promise<{ draft: Draft; key: string }> {
  const { services } = c.var;
  const { fields } = await readSubmission(c.req.raw);
  const given: EditorPost = JSON.parse(textOf(fields.post));
  const files = new Map<string, Uint8Array>();
  const photo: object[] = [];
  for (const [at, { url, alt }] of given.photos.entries()) {
    const file = fields[`photo${at}`];
    photo.push({
      alt,
      value: file instanceof Blob ? await linkTo(file, files, imagesOf(services), services.now()) : url,
    });
  }
  const { title, text, tags, isDraft, visibility, date } = given;
  const post: Draft["post"] = (site, stored) => {
    const old = stored && { post: stored.post, url: urlOf(site, stored.entry, originOf(c)) };
    const published = date || (stored?.post.date ? site.time.toJson() : "");
    const own = {
      name: [title],
      content: [text],
      category: tags,
      photo,
      published: [published],
      visibility: [visibility],
    };
    return postOf(
      { ...(old && propertiesOf(old.post, old.url)), ...own, "post-status": [isDraft ? "draft" : "published"] },
      site,
      old,
    );
  };
  return { draft: { url: given.path || undefined, version: given.version, files, post }, key: textOf(fields.key) };
}

async function endPreview(services: Services): Promise<void> {
  const { previews } = await services.store.pointer.read(services.store.bucket);
  if (previews.some(({ name }) => name === EDITOR_PREVIEW)) await removePreview(services, EDITOR_PREVIEW);
}

async function findPosts(c: Context<AppEnv>): Promise<PostList> {
  const { services } = c.var;
  const [site, { searchParams }] = [await WritableSite.open(services), new URL(c.req.url)];
  const words = searchParams.get("q")?.trim().toLowerCase() ?? "";
  const { release, view } = site.renderer.edition.editionKey;
  const found =
    words &&
    (await services.engine
      .open(release, view)
      .search(newContext(services), new IndexStore(services.store.bucket), words));
  const links = new Set(found ? found.results.map(({ url }) => url) : []);
  const entries = site.entries.filter(
    (entry) =>
      !words ||
      `${entry.title} ${entry.file}`.toLowerCase().includes(words) ||
      (links.size > 0 && links.has(site.pathsOf(entry).link)),
  );
  const posts = (await site.read(paged(entries, searchParams))).map((stored) =>
    editorPostOf(site, stored, originOf(c)),
  );
  return { total: entries.length, posts: posts.map((post) => ({ ...post, text: post.text.slice(0, EXCERPT_LENGTH) })) };
}

async function saved(c: Context<AppEnv>, result: Saved): Promise<Response> {
  const url = addressOf(await WritableSite.open(c.var.services), result.path, originOf(c));
  return c.json({ ...result, url } satisfies SavedPost);
}

const api = new Hono<AppEnv>()
  .use(async (c, next) => {
    await requireOwner(c, c.req.header("deckle-form"));
    for (const [name, value] of Object.entries(UNSHARED)) c.header(name, value);
    return (c.req.method === "POST" && countChange(c)) || next();
  })
  .get("/posts", async (c) => c.json(await findPosts(c)))
  .get("/post", async (c) => {
    const site = await WritableSite.open(c.var.services);
    return c.json(editorPostOf(site, await site.find(c.req.query("path") ?? ""), originOf(c)));
  })
  .post("/save", async (c) => {
    const { services } = c.var;
    const { draft, key } = await readDraft(c);
    const recent = recentSaves(services.isolate);
    const result = await write(services, async (writer) => {
      const result = (key && recent.get(key)) || (await writer.save(draft));
      recent.set(key, result);
      return result;
    });
    services.waitUntil(endPreview(services));
    return saved(c, result);
  })
  .post("/preview", async (c) => {
    const { draft } = await readDraft(c);
    return c.json({ path: await write(c.var.services, (writer) => writer.preview(draft)) });
  })
  .post("/end-preview", async (c) => c.json((await endPreview(c.var.services)) ?? {}))
  .post("/:action{delete|undelete}", async (c) => {
    const action = c.req.param("action") === "delete" ? "delete" : "undelete";
    return saved(c, await write(c.var.services, (writer) => writer[action](c.req.query("path") ?? "")));
  })
  .get("/status", async (c) => {
    const [{ failures, hidden, pages }, releases] = await Promise.all([
      readStatus(c.var.services),
      listReleases(c.var.services),
    ]);
    const problems = [
      ...failures.map(({ message }) => message),
      ...(pages?.failed ?? []).map(({ url, message }) => `${url}: ${message}`),
    ];
    const scheduled = hidden.flatMap(({ reason, url, at }) => (reason === "scheduled" && at ? { url, at } : []));
    return c.json({ problems, scheduled, releases } satisfies SiteStatus);
  })
  .post("/rollback", async (c) => {
    const release = await rollBack(c.var.services, c.req.query("id"));
    c.var.services.waitUntil(runJobAfterPublish(c.var.services));
    return c.json(release);
  });

const sendFile = (text: string, type: string) =>
  new Response(text, {
    headers: { "content-type": `${type}; charset=utf-8`, "cache-control": "public, max-age=31536000, immutable" },
  });

export const editorRoutes = new Hono<AppEnv>()
  .onError(explainToWriter)
  .get(EDITOR_PATH, (c) =>
    forOwner(c, async (form) => {
      const { bucket, pointer } = c.var.services.store;
      if (!(await pointer.read(bucket)).live) {
        const remedy = html`Run <code>deckle publish</code>, or push to git, and then load this page again.`;
        return sendNotice(c, 400, "Nothing is published yet", remedy);
      }
      const site = await WritableSite.open(c.var.services);
      const name = site.config.title || "Your site";
      const settings = JSON.stringify({
        form,
        name,
        home: addressOf(site, site.config.baseURL, originOf(c)),
        tags: tagsOf(site).slice(0, 500),
      } satisfies EditorSettings);
      const body = html`<div id="editor" data-settings="${settings}"></div><noscript>The editor needs JavaScript.</noscript>
<script type="module" src="${EDITOR_PATH}/editor.js?${editorFiles.version}"></script>`;
      return sendDocument(c, 200, `Write · ${name}`, body);
    }),
  )
  .get(`${EDITOR_PATH}/editor.js`, () => sendFile(editorFiles.script, "text/javascript"))
  .get(`${EDITOR_PATH}/editor.css`, () => sendFile(editorFiles.styles, "text/css"))
  .route(`${EDITOR_PATH}/api`, api);
