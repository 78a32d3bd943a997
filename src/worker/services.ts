import type { ImagesBinding } from "@cloudflare/workers-types";
import { createEngine } from "../engine/engine.ts";
import type { Engine } from "../engine/types.ts";
import type { GitVariables } from "../publish/git-sync.ts";
import type { Publisher } from "../publish/publisher.ts";
import { requestContext } from "../render/request-context.ts";
import type { RequestContext } from "../render/types.ts";
import { type KvBinding, kvStore, type R2Binding, r2Bucket } from "../storage/backends/cloudflare.ts";
import { PointerCache } from "../storage/pointer.ts";
import { openStorage } from "../storage/store.ts";
import { workerToolchain } from "./toolchain.ts";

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

/** What one request or scheduled run works with. */
export interface Services extends Invocation, Publisher {
  readonly env: Env;
}

export interface AppEnv {
  Bindings: Env;
  Variables: { services: Services };
}

export const pointer = new PointerCache();
let engine: Engine | undefined;

export function servicesFor(env: Env, invocation: Invocation): Services {
  engine ??= createEngine({ toolchain: workerToolchain(env.IMAGES) });
  return {
    env,
    engine,
    now: Date.now,
    store: { bucket: r2Bucket(env.BUCKET), kv: kvStore(env.KV), pointer },
    waitUntil: (work) => invocation.waitUntil(work),
  };
}

export const newContext = ({ store }: Services): RequestContext => requestContext(openStorage(store));
