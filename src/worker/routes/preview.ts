import { Buffer } from "node:buffer";
import type { Context } from "hono";
import { withheldFrom } from "../../publish/previews.ts";
import { etagOf } from "../../render/served.ts";
import { readRelease } from "../../storage/store.ts";
import type { Release } from "../../storage/types.ts";
import { Lru } from "../../support/lru.ts";
import { decodePath } from "../../support/percent-encoding.ts";
import { type HeldReply, isHeld, withHeaders } from "../http/reply.ts";
import { perIsolate } from "../isolate.ts";
import type { AppEnv, Services } from "../services.ts";
import { isPage } from "./shared-link.ts";
import { deliver, notFound, renderUncached } from "./site.ts";

interface Element {
  getAttribute(name: string): string | null;
  setAttribute(name: string, value: string): void;
}

declare class HTMLRewriter {
  on(selector: string, handlers: { element(element: Element): void }): this;
  transform(response: Response): Response;
}

export const PREVIEWS = "/_deckle/preview/";
const URL_ATTRIBUTES = ["href", "src", "srcset", "poster", "action"];

const previewReleases = perIsolate(() => new Lru<Release>(4));

async function findPreview(services: Services, id: string) {
  const { store, waitUntil, isolate } = services;
  const releases = previewReleases(isolate);
  const { previews, live } = await store.pointer.current(store.bucket, waitUntil);
  const preview = previews.find((preview) => preview.id === id);
  if (!preview) return undefined;
  const [release, withheld] = await Promise.all([
    releases.get(preview.release.id) ?? readRelease(store.bucket, preview.release.id),
    withheldFrom(services, preview, live),
  ]);
  if (release) releases.set(release.id, release);
  return release && { release, withheld };
}

/** Templates follow the base URL, but a link that was typed out as "/about/" would leave the preview. */
async function keepLinksInside(page: HeldReply, liveRoot: string, root: string): Promise<HeldReply> {
  const move = (url: string) =>
    url.startsWith(liveRoot) && !/^\/(\/|_deckle\/)/.test(url) ? root + url.slice(liveRoot.length) : url;
  const rewriter = new HTMLRewriter();
  for (const name of URL_ATTRIBUTES) {
    rewriter.on(`[${name}]`, {
      element(element) {
        const value = element.getAttribute(name) ?? "";
        const moved = name === "srcset" ? value.replace(/[^\s,]+/g, move) : move(value);
        if (moved !== value) element.setAttribute(name, moved);
      },
    });
  }
  const body = Buffer.from(await rewriter.transform(new Response(page.body)).arrayBuffer());
  return { ...(page.headers.etag ? withHeaders(page, { etag: etagOf(body) }) : page), body };
}

export async function readPreview(c: Context<AppEnv>): Promise<Response> {
  const { services } = c.var;
  const { origin, pathname } = new URL(c.req.url);
  const id = c.req.param("id") ?? "";
  const { release, withheld } = (await findPreview(services, id)) ?? {};
  const path = decodePath(pathname);
  if (!release || path === undefined) return notFound();
  const root = `${PREVIEWS}${id}/`;
  if (`${path}/` === root) return c.redirect(root);

  const now = Date.now();
  const reply = await renderUncached(c, release, { now, audience: "preview", baseUrl: origin + root, withheld }, path);
  // The editor shows a preview in a sandbox, for which its fonts, and styles with a hash, come from another origin.
  if (!isPage(reply) || !isHeld(reply)) return deliver(c, withHeaders(reply, { "access-control-allow-origin": "*" }));
  const liveRoot = new URL(services.engine.open(release, { now, audience: "preview" }).baseUrl, origin).pathname;
  return deliver(c, await keepLinksInside(reply, liveRoot, root));
}
