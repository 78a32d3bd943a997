import type { BlobRef } from "../../storage/types.ts";
import { withOrigin } from "./feed-origin.ts";
import { type Reply, sendOrStream, withHeaders } from "./reply.ts";

/** Sends a reply, with what only the request can add to it: its host in a feed, and its query in a redirect. */
export function deliver(
  request: Request,
  reply: Reply,
  stream: (ref: BlobRef) => Promise<ReadableStream>,
): Promise<Response> {
  const sent = reply.keepsQuery
    ? withHeaders(reply, { location: reply.headers.location + new URL(request.url).search })
    : reply;
  return sendOrStream(request, withOrigin(sent, request), stream);
}
