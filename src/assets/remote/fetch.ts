import { Buffer } from "node:buffer";
import { isAllowed } from "../../config/allow-list.ts";
import type { SecurityConfig } from "../../config/types.ts";
import { markPassing, SiteError } from "../../support/error.ts";

/** All that is needed to ask again later. It is plain JSON. */
export interface RemoteRequest {
  readonly url: string;
  readonly method: string;
  readonly headers: readonly [name: string, value: string][];
  readonly body: string;
  readonly timeoutMs: number;
  readonly policy: SecurityConfig["http"];
}

export interface RemoteResponse {
  readonly status: number;
  readonly statusText: string;
  readonly headers: readonly [name: string, value: string][];
  readonly bytes: Uint8Array;
}

export const LONGEST_TIMEOUT_MS = 30_000;
const LARGEST_MB = 20;
const MOST_REDIRECTS = 5;

/** A URL's query and user name may hold a key, so errors leave them out. */
export const shownUrl = (url: string): string => url.replace(/[?#].*/s, "").replace(/\/\/[^/]*@/, "//");

export function checkPolicy({ url, method, policy }: RemoteRequest): void {
  const parsed = URL.parse(url);
  if (!parsed || !/^https?:$/.test(parsed.protocol))
    throw new SiteError(`"${shownUrl(url)}" is not an http or https URL`);
  // An address has many spellings, so the usual one must pass too.
  if (
    !isAllowed(policy.urls, url) ||
    ![parsed.href, parsed.href.replace(/\/$/, "")].some((href) => isAllowed(policy.urls, href))
  ) {
    throw new SiteError(`${shownUrl(url)} is not allowed; add it to security.http.urls`);
  }
  if (!isAllowed(policy.methods, method))
    throw new SiteError(`${method} is not allowed; add it to security.http.methods`);
}

async function readCapped({ body }: Response, url: string): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of body ?? []) {
    length += chunk.length;
    if (length > LARGEST_MB * 2 ** 20)
      throw new SiteError(`${shownUrl(url)} is over the limit of ${LARGEST_MB} MB for remote files`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Follows redirects itself, since the policy holds for each of them. */
async function follow(request: RemoteRequest, signal: AbortSignal, redirects: number): Promise<RemoteResponse> {
  checkPolicy(request);
  const { url, method } = request;
  const headers = new Headers([...request.headers]);
  if (!headers.has("User-Agent")) headers.set("User-Agent", "Deckle");
  const body = method === "GET" || method === "HEAD" ? undefined : request.body;
  const response = await fetch(url, { method, headers, body, signal, redirect: "manual" });
  const { status, statusText } = response;
  const location = status >= 300 && status < 400 && status !== 304 && response.headers.get("Location");
  if (!location) return { status, statusText, headers: [...response.headers], bytes: await readCapped(response, url) };
  await response.body?.cancel();
  if (redirects === MOST_REDIRECTS) throw new SiteError(`${shownUrl(url)} redirects more than ${MOST_REDIRECTS} times`);
  const next = new URL(location, url);
  const isSameOrigin = next.origin === new URL(url).origin;
  const kept = request.headers.filter(
    ([name]) => isSameOrigin || /^(?:accept|if-|user-agent$|content-type$)/i.test(name),
  );
  const nextMethod = status < 307 && method !== "HEAD" ? "GET" : method;
  return follow({ ...request, url: next.href, method: nextMethod, headers: kept }, signal, redirects + 1);
}

/** GitHub answers 403 to an address that has used up its allowance. */
const mayPass = (status: number): boolean => status >= 500 || [403, 408, 429].includes(status);

/** Gives a success, a 404, or the 304 that `isConditional` asks for. All else is a SiteError, which a template may `try`. */
export async function fetchRemote(request: RemoteRequest, isConditional = false): Promise<RemoteResponse> {
  const signal = AbortSignal.timeout(request.timeoutMs);
  const failure = (reason: string, cause?: unknown) =>
    new SiteError(`cannot fetch ${shownUrl(request.url)}: ${reason}; to carry on without it, use \`try\``, undefined, {
      cause,
    });
  const response = await follow(request, signal, 0).catch((error: unknown) => {
    if (error instanceof SiteError) throw error;
    const reason = signal.aborted ? `no answer within ${request.timeoutMs / 1000} s` : "the connection failed";
    throw markPassing(failure(reason, error));
  });
  const { status, statusText } = response;
  if (status < 300 || status === 404 || (status === 304 && isConditional)) return response;
  const error = failure(`it answered ${status} ${statusText}`.trimEnd());
  throw mayPass(status) ? markPassing(error) : error;
}
