import { Buffer } from "node:buffer";
import type { Edition } from "../../engine/types.ts";
import { FEED_FILES } from "../../feeds/names.ts";
import type { PageRecord, StoredAnswer } from "../../precompute/pages/record.ts";
import { servedDocument, servedFile } from "../../render/served.ts";
import type { Answered, Output, RequestContext, Served } from "../../render/types.ts";
import { contentType, headerUrl, type Reply } from "./reply.ts";

/** A file up to this size is read whole, so that the caches can hold it. */
const LARGEST_HELD_FILE = 256 << 10;
/** How long a page that read the clock or a remote file may be served again. */
const VOLATILE_LIFE = 60_000;

/** Browsers and proxies ask again each time, so an edit or a scheduled post shows at once. It costs them a 304. */
const REVALIDATE = "public, no-cache";
const IMMUTABLE = "public, max-age=31536000, immutable";

/** For all that the public may not see: no cache keeps it, no index lists it, and no other site learns its URL. */
export const UNSHARED = {
  "cache-control": "private, no-store",
  "x-robots-tag": "noindex, nofollow",
  "referrer-policy": "same-origin",
};

export type Source = "memory" | "cache" | "precomputed" | "render";

export const timing = (source: Source, rounds: number) => ({
  "server-timing": `source;desc=${source}, rounds;desc=${rounds}`,
});

/** A reply, and how long Deckle's own caches may give it out within its edition. */
export interface Answer {
  readonly reply: Reply;
  readonly freshUntil: number;
  /** It shows a running clock. Once it is no longer fresh, it is served while a new one is made. */
  readonly isVolatile: boolean;
  /** When it is known to become wrong. */
  readonly expiresAt: number;
}

function feedLinks(feedBase: string): string {
  const folder = headerUrl(feedBase).replace(/\/?$/, "/");
  const links = Object.values(FEED_FILES).map(
    ({ file, mediaType }) => `<${folder}${file}>; rel="alternate"; type="${mediaType}"`,
  );
  return links.join(", ");
}

/** A stored answer and a rendered one both come through here, so they have the same headers. */
function servedReply({ mediaType, etag, isImmutable, feedBase, acceptsRanges }: Served, body: Reply["body"]): Reply {
  const headers: Record<string, string> = {
    "content-type": contentType(mediaType),
    "cache-control": isImmutable ? IMMUTABLE : REVALIDATE,
    etag,
  };
  if (feedBase !== undefined) headers.link = feedLinks(feedBase);
  if (acceptsRanges) headers["accept-ranges"] = "bytes";
  return { status: 200, headers, body };
}

export function redirectReply({ location, keepsQuery }: { location: string; keepsQuery?: boolean }): Reply {
  const headers = { location: headerUrl(location), "cache-control": REVALIDATE };
  return { status: 301, headers, body: new Uint8Array(), keepsQuery };
}

export async function replyOf(context: RequestContext, output: Output): Promise<Reply> {
  switch (output.kind) {
    case "document": {
      const { status, mediaType } = output;
      const body = typeof output.body === "string" ? Buffer.from(output.body) : output.body;
      if (status === 200) return servedReply(servedDocument(output, body), body);
      return { status, headers: { "content-type": contentType(mediaType), "cache-control": REVALIDATE }, body };
    }
    case "file": {
      const { ref } = output.file;
      context.rounds++;
      return servedReply(servedFile(output), ref[2] > LARGEST_HELD_FILE ? ref : await context.storage.blobs.read(ref));
    }
    case "redirect":
      return redirectReply(output);
  }
}

export async function answerOf(context: RequestContext, output: Answered): Promise<Answer> {
  const { isVolatile, showsRemote, expiresAt } = output.inputs;
  const freshUntil = Math.min(expiresAt, isVolatile || showsRemote ? Date.now() + VOLATILE_LIFE : Infinity);
  return { reply: await replyOf(context, output), freshUntil, isVolatile, expiresAt };
}

export async function render(edition: Edition, context: RequestContext, path: string): Promise<Answer> {
  return answerOf(context, await edition.respond(context, path));
}

/** A record does not say when it was made, so a volatile one is never taken to be fresh. */
export function storedAnswer(
  { isVolatile, showsRemote, expiresAt = Infinity }: PageRecord,
  answer: Exclude<StoredAnswer, { kind: "recipe" }>,
  body: Reply["body"],
  now: number,
): Answer {
  const reply = answer.kind === "redirect" ? redirectReply(answer) : servedReply(answer, body);
  const freshUntil = isVolatile ? 0 : Math.min(expiresAt, showsRemote ? now + VOLATILE_LIFE : Infinity);
  return { reply, freshUntil, isVolatile: isVolatile ?? false, expiresAt };
}
