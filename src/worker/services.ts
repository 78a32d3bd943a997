import type { ImagesBinding } from "@cloudflare/workers-types";
import type { MiddlewareHandler } from "hono";
import { createEngine } from "../engine/engine.ts";
import type { GitVariables } from "../publish/git-source.ts";
import type { Publisher } from "../publish/publisher.ts";
import { requestContext } from "../render/request-context.ts";
import type { RequestContext } from "../render/types.ts";
import type { KvBinding, R2Binding } from "../storage/backends/cloudflare.ts";
import { openStorage } from "../storage/store.ts";
import type { ResultStore } from "../storage/types.ts";
import { takeReadAhead } from "./cache/read-ahead.ts";
import type { CoordinatorBinding, ObjectStorage } from "./coordinator.ts";
import { type Isolate, perIsolate } from "./isolate.ts";

export interface Env extends GitVariables {
  readonly COORDINATOR?: CoordinatorBinding;
  readonly DECKLE_NPM_REGISTRY?: string;
  readonly DECKLE_EDITOR_URL?: string;
  readonly DECKLE_PLAN?: string;
  readonly BUCKET: R2Binding;
  readonly KV: KvBinding;
  readonly IMAGES: ImagesBinding;
  readonly DECKLE_TOKEN?: string;
  readonly DECKLE_WEBHOOK_SECRET?: string;
  /** Set by `deckle dev` alone: a failed render answers with its cause. */
  readonly SHOW_ERRORS?: string;
  /** Set by `deckle dev` alone, whose storage goes when it stops: keeps downloaded modules and packages. */
  readonly downloadCache?: ResultStore | undefined;
}

/** The Worker's bindings, and the storage of the coordinator or of what stands in for it. */
export interface Bindings extends Env {
  readonly objectStorage: ObjectStorage;
}

export interface Invocation {
  waitUntil(work: Promise<unknown>): void;
}

/** What one request or scheduled run works with. */
export interface Services extends Invocation, Publisher {
  readonly env: Env;
  readonly isolate: Isolate;
  readonly objectStorage: ObjectStorage;
}

export interface AppEnv {
  Bindings: Bindings & { readonly services?: Services };
  Variables: { services: Services };
}

/** For an app that is loaded on first use, and is handed its request by another. */
export const takeServices: MiddlewareHandler<AppEnv> = (c, next) => {
  c.set("services", c.env.services as Services);
  return next();
};

export const engineOf = perIsolate(({ platform, memory }, env: Env) =>
  createEngine({ toolchain: platform.toolchain(env, memory) }),
);

export function servicesFor(isolate: Isolate, env: Bindings, invocation: Invocation): Services {
  const { bucket, kv } = isolate.platform.storage(env);
  return {
    env,
    isolate,
    objectStorage: env.objectStorage,
    engine: engineOf(isolate, env),
    now: () => Date.now(),
    store: { bucket: takeReadAhead(invocation) ?? bucket, kv, pointer: isolate.pointer },
    waitUntil: (work) => invocation.waitUntil(work),
  };
}

export const newContext = ({ store }: Services): RequestContext => requestContext(openStorage(store));
