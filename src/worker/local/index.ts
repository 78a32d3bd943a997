// The entry point of `deckle serve` and `deckle dev`. It wraps the Worker that is deployed, and is never deployed itself.
import type { ExecutionContext } from "hono";
import type { CacheApi } from "../cache/edge-cache.ts";
import worker from "../index.ts";
import type { Env } from "../services.ts";
import { withLatency } from "./latency.ts";

declare const caches: { readonly default: CacheApi };

interface LocalEnv extends Env {
  /** From `--latency`. */
  readonly LATENCY_MS?: string;
}

let haveStarted = false;

/** Each simulator starts on its first call, which takes far longer than any call on Cloudflare. */
async function startSimulators({ BUCKET, KV }: Env): Promise<void> {
  const absent = "deckle-is-starting";
  await Promise.all([
    BUCKET.get(absent),
    KV.get(absent, "arrayBuffer"),
    caches.default.match(`https://deckle.invalid/${absent}`),
  ]);
  haveStarted = true;
}

function simulated(env: LocalEnv): Env {
  const milliseconds = Number(env.LATENCY_MS ?? 0);
  if (milliseconds === 0) return env;
  return { ...env, BUCKET: withLatency(env.BUCKET, milliseconds), KV: withLatency(env.KV, milliseconds) };
}

export default {
  fetch(request: Request, env: LocalEnv, context: ExecutionContext): Response | Promise<Response> {
    const answer = () => worker.fetch(request, simulated(env), context);
    return haveStarted ? answer() : startSimulators(env).then(answer);
  },
  scheduled: (event: unknown, env: LocalEnv, context: ExecutionContext) =>
    worker.scheduled(event, simulated(env), context),
};
