import { Buffer } from "node:buffer";
import { isNamedAsFeed, NO_ORIGIN } from "../../feeds/names.ts";
import { etagOf } from "../../render/served.ts";
import { type HeldReply, isHeld, type Reply, withHeaders } from "./reply.ts";

export const needsOrigin = (path: string, reply: Reply): reply is HeldReply =>
  isNamedAsFeed(path) && isHeld(reply) && Buffer.from(reply.body).includes(NO_ORIGIN);

/** A feed's URLs must be absolute. If the base URL names no host, they take that of the request, after any cache. */
export function withOrigin(reply: Reply, request: Request): Reply {
  const { pathname, origin } = new URL(request.url);
  if (!needsOrigin(pathname, reply)) return reply;
  const feed = Buffer.from(reply.body);
  const isSecure = request.headers.get("x-forwarded-proto") === "https";
  const body = Buffer.from(
    feed.toString().replaceAll(NO_ORIGIN, () => (isSecure ? origin.replace("http:", "https:") : origin)),
  );
  return { ...withHeaders(reply, { etag: etagOf(body) }), body };
}
