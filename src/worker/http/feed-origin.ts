import { Buffer } from "node:buffer";
import { NO_ORIGIN } from "../../feeds/absolute-links.ts";
import { isNamedAsFeed } from "../../feeds/formats.ts";
import { etagOf, isHeld, type Reply, withHeaders } from "./reply.ts";

/** A feed's URLs must be absolute. If the base URL names no host, they take that of the request, after any cache. */
export function withOrigin(reply: Reply, request: Request): Reply {
  const { pathname, origin } = new URL(request.url);
  if (!isNamedAsFeed(pathname) || !isHeld(reply)) return reply;
  const feed = Buffer.from(reply.body);
  if (!feed.includes(NO_ORIGIN)) return reply;
  const isSecure = request.headers.get("x-forwarded-proto") === "https";
  const body = Buffer.from(
    feed.toString().replaceAll(NO_ORIGIN, () => (isSecure ? origin.replace("http:", "https:") : origin)),
  );
  return { ...withHeaders(reply, { etag: etagOf(body) }), body };
}
