import { DurableObject } from "cloudflare:workers";
import { setTimeout as sleep } from "node:timers/promises";
import { kvStore, r2Bucket } from "../storage/backends/cloudflare.ts";
import type { CacheApi } from "./cache/edge-cache.ts";
import type { Env } from "./services.ts";
import { workerToolchain } from "./toolchain.ts";
import { createWorker, type ObjectState } from "./worker.ts";

declare const caches: { readonly default: CacheApi };

// Cloudflare may run the object in an isolate of the Worker. The two then share their caches, and so their memory.
const { front, coordinator } = createWorker({
  storage: (env) => ({ bucket: r2Bucket(env.BUCKET), kv: kvStore(env.KV) }),
  toolchain: workerToolchain,
  edgeCache: () => caches.default,
  sleep,
});

export default front;

export class Coordinator extends DurableObject<Env, ObjectState> {
  async fetch(request: Request): Promise<Response> {
    return coordinator.fetch(request, this.env, this.ctx);
  }

  renderIfLoaded(request: Request, sequence: number): Promise<Response | undefined> {
    return coordinator.renderIfLoaded(request, sequence, this.env, this.ctx);
  }

  cron(): Promise<void> {
    return coordinator.cron(this.env, this.ctx);
  }

  alarm(): Promise<void> {
    return coordinator.alarm(this.env, this.ctx);
  }
}
