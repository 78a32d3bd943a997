// The entry point of `deckle serve` and `deckle dev`. It wraps the Worker that is deployed, and is never deployed itself.
import type { CacheApi } from "../cache/edge-cache.ts";
import worker, { Coordinator as DeployedCoordinator } from "../index.ts";
import type { Plan } from "../plans.ts";
import type { Env, Invocation } from "../services.ts";
import type { ObjectState } from "../worker.ts";
import { storeBehind } from "./downloads.ts";
import { withAnimation } from "./images.ts";
import { withLatency } from "./latency.ts";
import { limitedObjectStorage, limitGlobals, refusalOf, withLimits } from "./limits.ts";
import { Meter } from "./meter.ts";

declare const caches: { readonly default: CacheApi };

interface LocalEnv extends Env {
  readonly ANIMATION: { fetch: typeof fetch };
  readonly DOWNLOADS?: { fetch: typeof fetch };
  /** From `--latency`. */
  readonly LATENCY_MS?: string;
  /** From `--limits`. */
  readonly LIMITS?: Plan;
}

let haveStarted = false;
let meter: Meter | undefined;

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

function simulated(local: LocalEnv): Env {
  const env = {
    ...local,
    IMAGES: withAnimation(local.IMAGES, local.ANIMATION),
    downloadCache: local.DOWNLOADS && storeBehind(local.DOWNLOADS),
  };
  if (env.LIMITS && !meter) {
    meter = new Meter(env.LIMITS);
    limitGlobals(meter);
  }
  const limited = meter ? withLimits(env, meter) : env;
  const milliseconds = Number(env.LATENCY_MS ?? 0);
  return milliseconds === 0 ? limited : withLatency(limited, milliseconds);
}

const invoke = <T>(work: () => T): T => (meter ? meter.invoke(work) : work());

/** The Worker's bindings are the same for every request. */
let workerEnv: Env | undefined;

function answer(request: Request, local: LocalEnv, invocation: Invocation): Response | Promise<Response> {
  const env = workerEnv ?? simulated(local);
  workerEnv = env;
  if (!meter) return worker.fetch(request, env, invocation);
  if (new URL(request.url).pathname === "/_deckle/usage") return Response.json(meter.usage);
  return refusalOf(request, meter) ?? meter.invoke(() => worker.fetch(request, env, invocation));
}

export default {
  fetch(request: Request, env: LocalEnv, invocation: Invocation): Response | Promise<Response> {
    if (haveStarted) return answer(request, env, invocation);
    return startSimulators(env).then(() => answer(request, env, invocation));
  },
  scheduled(event: unknown, local: LocalEnv, invocation: Invocation): Promise<void> {
    const env = simulated(local);
    meter?.countToday("requests");
    return invoke(() => worker.scheduled(event, env, invocation));
  },
};

async function invokeObject<T>(work: () => Promise<T>): Promise<T> {
  if (meter?.countToday("objectRequests") === false) throw new Error("Exceeded allowed requests in the free tier.");
  return invoke(work);
}

export class Coordinator extends DeployedCoordinator {
  constructor(state: ObjectState, env: LocalEnv) {
    super(state, simulated(env));
    if (meter) Object.defineProperty(state, "storage", { value: limitedObjectStorage(state.storage, meter) });
  }

  override fetch(request: Request): Promise<Response> {
    return invokeObject(() => super.fetch(request));
  }

  override renderIfLoaded(request: Request, sequence: number): Promise<Response | undefined> {
    return invokeObject(() => super.renderIfLoaded(request, sequence));
  }

  override cron(): Promise<void> {
    return invokeObject(() => super.cron());
  }

  override alarm(): Promise<void> {
    return invokeObject(() => super.alarm());
  }
}
