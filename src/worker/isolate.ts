import type { Toolchain } from "../assets/toolchain.ts";
import type { IndexCache } from "../precompute/pages/index-cache.ts";
import type { Bucket, KeyValues } from "../storage/bucket.ts";
import type { PointerCache } from "../storage/pointer.ts";
import type { MemoryBudget } from "../support/memory-budget.ts";
import type { CacheApi } from "./cache/edge-cache.ts";
import type { Env } from "./services.ts";

/** What the Worker takes from its runtime. Tests give it storage in memory, and run it in their own process. */
export interface Platform {
  storage(env: Env): { readonly bucket: Bucket; readonly kv?: KeyValues };
  toolchain(env: Env, memory: MemoryBudget): Toolchain;
  edgeCache(): CacheApi;
  sleep(milliseconds: number): Promise<void>;
}

/** What one instance of the Worker keeps between requests. Nothing in it belongs to any one of them. */
export interface Isolate {
  readonly platform: Platform;
  readonly memory: MemoryBudget;
  readonly pointer: PointerCache;
  readonly pageIndex: IndexCache;
}

/** Declares state that each isolate has one of, beside the code that uses it. */
export function perIsolate<T, Rest extends unknown[] = []>(
  make: (isolate: Isolate, ...rest: Rest) => T,
): (isolate: Isolate, ...rest: Rest) => T {
  const made = new WeakMap<Isolate, T>();
  return (isolate, ...rest) => {
    if (!made.has(isolate)) made.set(isolate, make(isolate, ...rest));
    return made.get(isolate) as T;
  };
}
