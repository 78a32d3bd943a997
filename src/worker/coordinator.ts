import { plainText } from "./http/reply.ts";
import { planOf } from "./plans.ts";
import type { Env } from "./services.ts";

/*
 * The coordinator is a site's one Durable Object. It runs the same app as the Worker in front of it. Whatever changes
 * the site goes there, so that publishes and the job share one place and one set of caches. On the Free plan so does
 * every render, because the Worker has only 10 ms of CPU for a request.
 */

/** The part of a Durable Object's storage that Deckle uses. */
export interface ObjectStorage {
  get<T>(key: string): Promise<T | undefined>;
  put<T>(key: string, value: T): Promise<void>;
  /** Resolves once all that was put would survive a crash. */
  sync(): Promise<void>;
  setAlarm(instant: number): Promise<void>;
  deleteAlarm(): Promise<void>;
}

export interface CoordinatorStub {
  fetch(request: Request): Promise<Response>;
  /** A public page, unless the object would have to load the site first. `sequence` is that of the asker's pointer. */
  renderIfLoaded(request: Request, sequence: number): Promise<Response | undefined>;
  cron(): Promise<void>;
}

export interface CoordinatorBinding {
  getByName(name: string): CoordinatorStub;
}

export const coordinatorOf = (binding: CoordinatorBinding): CoordinatorStub => binding.getByName("site");

const isRead = ({ method }: Request): boolean => method === "GET" || method === "HEAD";

/** Whether a request may change the site, or asks about the job. */
export function isAdministrative(request: Request): boolean {
  const { pathname } = new URL(request.url);
  return pathname.startsWith("/_deckle/api/") || (pathname.startsWith("/_deckle/") && !isRead(request));
}

export const rendersInCoordinator = (env: Env): boolean => env.COORDINATOR !== undefined && planOf(env) === "free";

interface ObjectError extends Error {
  readonly retryable?: boolean;
  readonly overloaded?: boolean;
}

/** Cloudflare restarts an object now and then, and ends one that passes its limits of memory or CPU. */
function unavailable(request: Request, { message }: ObjectError): Response {
  console.error(`${request.method} ${new URL(request.url).pathname} failed in the Durable Object: ${message}`);
  const retry = { "retry-after": "5" };
  if (!isAdministrative(request)) return plainText(503, "This page is briefly unavailable. Try again soon.", retry);
  const error = "Cloudflare ended the Worker's Durable Object before it answered. Try again, and see the Worker's log";
  return Response.json({ error }, { status: 503, headers: retry });
}

export async function forward(binding: CoordinatorBinding, request: Request, mayRetry = true): Promise<Response> {
  try {
    return await coordinatorOf(binding).fetch(request);
  } catch (thrown) {
    const error = thrown as ObjectError;
    const isWorthRetrying = mayRetry && isRead(request) && error.retryable && !error.overloaded;
    return isWorthRetrying ? forward(binding, request, false) : unavailable(request, error);
  }
}

/**
 * For a Worker whose wrangler.toml has no COORDINATOR. It lasts for one invocation, in which the alarm rings once at
 * most, so the job depends on cron for the rest and cannot tell when it has been killed.
 */
export function standInStorage(ringAt: (instant: number) => void): ObjectStorage {
  const values = new Map<string, unknown>();
  let hasRung = false;
  return {
    get: async <T>(key: string) => values.get(key) as T | undefined,
    put: async (key, value) => void values.set(key, value),
    sync: async () => {},
    deleteAlarm: async () => {},
    async setAlarm(instant) {
      if (!hasRung) ringAt(instant);
      hasRung = true;
    },
  };
}
