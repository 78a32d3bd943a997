import { setTimeout as sleep } from "node:timers/promises";
import { kvStore, r2Bucket } from "../storage/backends/cloudflare.ts";
import type { CacheApi } from "./cache/edge-cache.ts";
import { workerToolchain } from "./toolchain.ts";
import { createWorker } from "./worker.ts";

declare const caches: { readonly default: CacheApi };

export default createWorker({
  storage: (env) => ({ bucket: r2Bucket(env.BUCKET), kv: kvStore(env.KV) }),
  toolchain: (env) => workerToolchain(env.IMAGES),
  edgeCache: () => caches.default,
  sleep,
});
