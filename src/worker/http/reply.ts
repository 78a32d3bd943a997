import type { BlobRef } from "../../storage/types.ts";
import type { LongBody } from "../../support/long-body.ts";

export const LONGEST_URL = 4096;

/** A response as plain data, which unlike a Response may be kept for other requests. */
export interface Reply {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  /** A large file stays in storage, and is streamed from there. */
  readonly body: Uint8Array | BlobRef | LongBody;
  /** A redirect whose target gets the query of the request. */
  readonly keepsQuery?: boolean | undefined;
}

export interface HeldReply extends Reply {
  readonly body: Uint8Array;
}

export const isHeld = (reply: Reply): reply is HeldReply => reply.body instanceof Uint8Array;

export const withHeaders = <R extends Reply>(reply: R, headers: Record<string, string>): R => ({
  ...reply,
  headers: { ...reply.headers, ...headers },
});

const TEXTUAL = /^text\/|[/+](xml|json|javascript)$/;

export const contentType = (mediaType: string): string =>
  TEXTUAL.test(mediaType) ? `${mediaType}; charset=utf-8` : mediaType;

/** Escapes what a URL in a header may not hold, and leaves existing escapes alone. */
export const headerUrl = (url: string): string => url.toWellFormed().replace(/[^!#-;=?-~]+/gu, encodeURIComponent);

export function plainText(status: number, text: string, headers?: Record<string, string>): Response {
  return new Response(`${text}\n`, {
    status,
    headers: { "content-type": "text/plain; charset=utf-8", "cache-control": "no-store", ...headers },
  });
}

export const siteIsPrivate = (): Response => plainText(401, "This site is private.", { "www-authenticate": "Bearer" });

/** The weak comparison that If-None-Match calls for (RFC 9110, 13.1.2). */
function isListed(etag: string, list: string): boolean {
  return list === "*" || list.split(",").some((tag) => tag.trim().replace(/^W\//, "") === etag);
}

interface Span {
  readonly start: number;
  readonly length: number;
}

/** Several ranges, or a malformed one, get the whole body, as RFC 9110, 14.2 allows. */
function parseRange(header: string, size: number): Span | "unsatisfiable" | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/i.exec(header) ?? [];
  if (!first && !last) return undefined;
  if (first && last && Number(last) < Number(first)) return undefined;
  const start = first ? Number(first) : Math.max(0, size - Number(last));
  const end = first && last ? Math.min(Number(last) + 1, size) : size;
  return start < end ? { start, length: end - start } : "unsatisfiable";
}

/** Feeds of the types that Cloudflare does not compress (https://developers.cloudflare.com/speed/optimization/content/compression/). */
const LEFT_UNCOMPRESSED = /^application\/(atom\+xml|feed\+json)\b/;
const TAKES_GZIP = /(^|,)\s*gzip\s*(,|$|;\s*q=(1|0\.0*[1-9]))/i;

/** workerd compresses a body as its Content-Encoding says. The bytes then differ from those that the ETag names. */
function withEncoding(request: Request, { status, headers }: Reply): Reply["headers"] {
  if (status !== 200 || headers["accept-ranges"] || !LEFT_UNCOMPRESSED.test(headers["content-type"] ?? ""))
    return headers;
  const varying = { ...headers, vary: "Accept-Encoding" };
  if (!TAKES_GZIP.test(request.headers.get("accept-encoding") ?? "")) return varying;
  return { ...varying, "content-encoding": "gzip", ...(headers.etag && { etag: `W/${headers.etag}` }) };
}

/** The status and headers that a request's conditions call for, and which part of the body goes with them. */
function negotiate(request: Request, reply: Reply, size: number): ResponseInit & { span?: Span } {
  const { status } = reply;
  const { etag } = reply.headers;
  const headers = withEncoding(request, reply);
  const known = etag && request.headers.get("if-none-match");
  if (known && isListed(etag, known)) return { status: 304, headers };
  if (request.method === "HEAD") {
    return { status, headers: headers["content-encoding"] ? headers : { ...headers, "content-length": String(size) } };
  }

  const asked = headers["accept-ranges"] && request.headers.get("range");
  const span = asked && (request.headers.get("if-range") ?? etag) === etag ? parseRange(asked, size) : undefined;
  if (!span) return { status, headers, span: { start: 0, length: size } };
  if (span === "unsatisfiable") {
    return { status: 416, headers: { "content-range": `bytes */${size}`, "cache-control": "no-store" } };
  }
  const range = `bytes ${span.start}-${span.start + span.length - 1}/${size}`;
  return { status: 206, headers: { ...headers, "content-range": range }, span };
}

/** A Response copies Headers much faster than it reads a record. They belong to no request, so they may be kept. */
const parsedHeaders = new WeakMap<Reply["headers"], Headers>();

export function send(request: Request, reply: HeldReply): Response {
  const init = negotiate(request, reply, reply.body.length);
  if (init.status === 200 && init.headers === reply.headers) {
    const headers = parsedHeaders.get(reply.headers) ?? new Headers(reply.headers);
    parsedHeaders.set(reply.headers, headers);
    return new Response(reply.body, { headers });
  }
  return new Response(init.span && reply.body.subarray(init.span.start, init.span.start + init.span.length), init);
}

export async function sendOrStream(
  request: Request,
  reply: Reply,
  stream: (ref: BlobRef) => Promise<ReadableStream>,
): Promise<Response> {
  if (isHeld(reply)) return send(request, reply);
  if ("sha1" in reply.body) {
    const init = negotiate(request, reply, reply.body.length);
    return new Response(init.span && ReadableStream.from(reply.body), init);
  }
  const [object, offset, size] = reply.body as BlobRef;
  const init = negotiate(request, reply, size);
  return new Response(init.span && (await stream([object, offset + init.span.start, init.span.length])), init);
}
