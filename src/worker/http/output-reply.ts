import { Buffer } from "node:buffer";
import type { Edition } from "../../engine/types.ts";
import { FEED_FORMATS } from "../../feeds/formats.ts";
import type { Output, RequestContext } from "../../render/types.ts";
import { contentType, etagOf, headerUrl, type Reply } from "./reply.ts";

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

/** A reply, and until when Deckle's own caches may give it out within its edition. */
export interface Answer {
  readonly reply: Reply;
  readonly expiresAt: number;
}

function feedLinks(feedBase: string): string {
  const folder = headerUrl(feedBase).replace(/\/?$/, "/");
  return FEED_FORMATS.map(({ file, mediaType }) => `<${folder}${file}>; rel="alternate"; type="${mediaType}"`).join(
    ", ",
  );
}

function documentReply(output: Extract<Output, { kind: "document" }>): Reply {
  const body = typeof output.body === "string" ? Buffer.from(output.body) : output.body;
  const headers: Record<string, string> = {
    "content-type": contentType(output.mediaType),
    "cache-control": REVALIDATE,
  };
  if (output.status !== 200) return { status: output.status, headers, body };
  headers.etag = etagOf(body);
  if (output.isImmutable) headers["cache-control"] = IMMUTABLE;
  if (output.feedBase !== undefined) headers.link = feedLinks(output.feedBase);
  if (typeof output.body !== "string") headers["accept-ranges"] = "bytes";
  return { status: 200, headers, body };
}

async function fileReply(context: RequestContext, output: Extract<Output, { kind: "file" }>): Promise<Reply> {
  const { file, mediaType, isImmutable } = output;
  const headers = {
    "content-type": contentType(mediaType),
    "cache-control": isImmutable ? IMMUTABLE : REVALIDATE,
    "accept-ranges": "bytes",
    etag: `"${file.id}"`,
  };
  context.rounds++;
  const body = file.ref[2] > LARGEST_HELD_FILE ? file.ref : await context.storage.blobs.read(file.ref);
  return { status: 200, headers, body };
}

export async function replyOf(context: RequestContext, output: Output): Promise<Reply> {
  switch (output.kind) {
    case "document":
      return documentReply(output);
    case "file":
      return fileReply(context, output);
    case "redirect": {
      const headers = { location: headerUrl(output.location), "cache-control": REVALIDATE };
      return { status: 301, headers, body: new Uint8Array() };
    }
  }
}

export async function render(edition: Edition, context: RequestContext, path: string): Promise<Answer> {
  const output = await edition.respond(context, path);
  const { isVolatile, showsRemote, expiresAt } = output.inputs;
  return {
    reply: await replyOf(context, output),
    expiresAt: Math.min(expiresAt, isVolatile || showsRemote ? Date.now() + VOLATILE_LIFE : Infinity),
  };
}
