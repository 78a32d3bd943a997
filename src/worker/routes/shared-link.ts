import { Buffer } from "node:buffer";
import { etagOf } from "../../render/served.ts";
import { decodePath, encodePath } from "../../support/percent-encoding.ts";
import { isInForce, type Share, signFileUrls } from "../auth/shares.ts";
import type { LiveEdition } from "../cache/live-edition.ts";
import { withOrigin } from "../http/feed-origin.ts";
import { render, timing } from "../http/output-reply.ts";
import { type HeldReply, isHeld, type Reply, withHeaders } from "../http/reply.ts";
import { newContext, type Services } from "../services.ts";

export interface Reading {
  readonly services: Services;
  readonly request: Request;
  readonly live: LiveEdition;
  readonly path: string;
  readonly now: number;
}

const typeOf = (reply: Reply): string => reply.headers["content-type"] ?? "";
export const isPage = (reply: Reply): boolean => typeOf(reply).startsWith("text/html");
const isFeed = (reply: Reply): boolean => /^[^;]*(?<!svg)[/+](xml|json)\b/.test(typeOf(reply));
/** Stylesheets load these in turn, so the page itself need not name them. */
const THEME_FILE = /\.(css|woff2?|ttf|otf)$/;
const PAGE_OUTPUT = /(\/|\.html?|\/index\.\w+)$/;

const textOf = (reply: Reply): string => (isHeld(reply) ? new TextDecoder().decode(reply.body) : "");

/** Whether a page holds a URL for this path, in an attribute, a srcset or a style. */
function names(page: Reply, pagePath: string, path: string): boolean {
  const base = `http://localhost${encodePath(pagePath)}`;
  const extension = path.slice(path.lastIndexOf("."));
  return textOf(page)
    .split(/[\s"'<>(),=]+/)
    .some((word) => word.includes(extension) && decodePath(URL.parse(word, base)?.pathname ?? "") === path);
}

function withSignedFiles(feed: HeldReply, baseUrl: string, share: Share, secret: string): Reply {
  const body = Buffer.from(signFileUrls(textOf(feed), baseUrl, share, secret));
  return { ...withHeaders(feed, { etag: etagOf(body) }), body };
}

/** What a share shows at a path, or undefined if it opens nothing there. */
export async function readShared(
  { services, request, live, path, now }: Reading,
  share: Share,
): Promise<Reply | undefined> {
  // A feed and the images that were made for it must be read in one view, since no view finds another's assets.
  const alsoShow = live.isPrivate && !PAGE_OUTPUT.test(share.path) ? undefined : share.path;
  const edition = services.engine.open(live.release, { now, audience: "public", alsoShow });
  const context = newContext(services);
  const isItsOwn = path === share.path || (await edition.ownerOf(context, path)) === share.path;
  if (!isItsOwn && !live.isPrivate) return undefined;
  if (!(await isInForce(services.store.bucket, share.id))) return undefined;

  const reply = withOrigin((await render(edition, context, path)).reply, request);
  if (reply.status !== 200) return undefined;
  if (!isItsOwn) {
    // On a closed site, a page also needs the styles, scripts and images that it names.
    const { reply: page } = await render(edition, context, share.path);
    if (!isPage(page) || isPage(reply) || isFeed(reply)) return undefined;
    if (!THEME_FILE.test(path) && !names(page, share.path, path)) return undefined;
  }
  const secret = services.env.DECKLE_TOKEN;
  const needsLinks = live.isPrivate && path === share.path && isFeed(reply) && isHeld(reply) && secret;
  const shown = needsLinks ? withSignedFiles(reply, new URL(edition.baseUrl, request.url).href, share, secret) : reply;
  return withHeaders(shown, timing("render", context.rounds));
}
