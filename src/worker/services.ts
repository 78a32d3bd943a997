import type { ImagesBinding } from "@cloudflare/workers-types";
import type { Toolchain } from "../assets/toolchain.ts";
import { createEngine } from "../engine/engine.ts";
import type { GitVariables } from "../publish/git-sync.ts";
import type { Publisher } from "../publish/publisher.ts";
import { requestContext } from "../render/request-context.ts";
import type { RequestContext } from "../render/types.ts";
import type { KvBinding, R2Binding } from "../storage/backends/cloudflare.ts";
import type { Bucket, KeyValues } from "../storage/bucket.ts";
import type { PointerCache } from "../storage/pointer.ts";
import { openStorage } from "../storage/store.ts";
import type { CacheApi } from "./cache/edge-cache.ts";

export interface Env extends GitVariables {
  readonly BUCKET: R2Binding;
  readonly KV: KvBinding;
  readonly IMAGES: ImagesBinding;
  readonly DECKLE_TOKEN?: string;
  readonly DECKLE_WEBHOOK_SECRET?: string;
  /** Set by `deckle dev` alone: a failed render answers with its cause. */
  readonly SHOW_ERRORS?: string;
}

export interface Invocation {
  waitUntil(work: Promise<unknown>): void;
}

/** What the Worker takes from its runtime. Tests give it storage in memory, and run it in their own process. */
export interface Platform {
  storage(env: Env): { readonly bucket: Bucket; readonly kv?: KeyValues };
  toolchain(env: Env): Toolchain;
  edgeCache(): CacheApi;
  sleep(milliseconds: number): Promise<void>;
}

/** What one instance of the Worker keeps between requests. Nothing in it belongs to any one of them. */
export interface Isolate {
  readonly platform: Platform;
  readonly pointer: PointerCache;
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

/** What one request or scheduled run works with. */
export interface Services extends Invocation, Publisher {
  readonly env: Env;
  readonly isolate: Isolate;
}

export interface AppEnv {
  Bindings: Env;
  Variables: { services: Services };
}

const engineOf = perIsolate(({ platform }, env: Env) => createEngine({ toolchain: platform.toolchain(env) }));

export function servicesFor(isolate: Isolate, env: Env, invocation: Invocation): Services {
  return {
    env,
    isolate,
    engine: engineOf(isolate, env),
    now: () => Date.now(),
    store: { ...isolate.platform.storage(env), pointer: isolate.pointer },
    waitUntil: (work) => invocation.waitUntil(work),
  };
}

export const newContext = ({ store }: Services): RequestContext => requestContext(openStorage(store));
