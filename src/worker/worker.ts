import type { ExecutionContext } from "hono";
import { IndexCache } from "../precompute/pages/index-cache.ts";
import { PointerCache } from "../storage/pointer.ts";
import { MemoryBudget } from "../support/memory-budget.ts";
import { readAhead, takeReadAhead } from "./cache/read-ahead.ts";
import {
  coordinatorOf,
  forward,
  isAdministrative,
  type ObjectStorage,
  rendersInCoordinator,
  standInStorage,
} from "./coordinator.ts";
import { delegateRender } from "./delegation.ts";
import { withoutSiteScripts } from "./http/editor-origin.ts";
import { plainText } from "./http/reply.ts";
import { withSiteHeaders } from "./http/site-headers.ts";
import type { Isolate, Platform } from "./isolate.ts";
import { publicPathOf, readFromMemory, readStored } from "./routes/stored.ts";
import type { Bindings, Env, Invocation } from "./services.ts";

/** Of an isolate's 128 MB, the rest is for code, the catalog and the requests in flight. */
const SHARED_BYTES = 48 << 20;
/** The header in which the coordinator tells the Worker how far the pointer has moved. */
const SEQUENCE = "deckle-sequence";

/** The part of a Durable Object's state that Deckle uses. */
export interface ObjectState extends Invocation {
  readonly storage: ObjectStorage;
}

/**
 * The handlers of one isolate: those of the Worker in `front`, and those of the `coordinator` behind it. Public answers
 * that are in memory, in the edge cache or stored are given here, and so bypass the app and its middleware.
 */
export function createWorker(platform: Platform) {
  const isolate: Isolate = {
    platform,
    memory: new MemoryBudget(SHARED_BYTES),
    pointer: new PointerCache(() => Date.now()),
    pageIndex: new IndexCache(),
  };

  let app: typeof import("./app.ts") | undefined;

  /** The app brings in the engine, which takes longer to load than a stored page takes to serve. */
  async function loadApp() {
    app ??= await import("./app.ts");
    return app;
  }

  /** Loads the app while what a path will need is being read. */
  async function prepareFor(path: string, env: Env, invocation: Invocation): Promise<void> {
    const release = isolate.pointer.peek()?.live;
    if (!release || app) return;
    const asked = readAhead(platform.storage(env).bucket, release, path, invocation);
    // Loading and then rendering each take the thread for long, so reads get a turn to leave before both.
    await platform.sleep(0);
    await Promise.all([loadApp(), asked]);
    await platform.sleep(0);
  }

  async function askApp(request: Request, env: Bindings, invocation: Invocation, path?: string): Promise<Response> {
    if (path) await prepareFor(path, env, invocation);
    return (await loadApp()).appOf(isolate).fetch(request, env, invocation as ExecutionContext);
  }

  function withStandIn(env: Env, invocation: Invocation): Bindings {
    const ring = async (instant: number) => {
      await platform.sleep(Math.max(0, instant - Date.now()));
      await (await loadApp()).alarm(isolate, bindings, invocation);
    };
    const bindings = { ...env, objectStorage: standInStorage((instant) => invocation.waitUntil(ring(instant))) };
    return bindings;
  }

  /** Answers what is not stored. `path` is given for a request that every visitor gets the same answer to. */
  type Fallback = (request: Request, env: Env, invocation: Invocation, path?: string) => Promise<Response>;

  function answer(request: Request, env: Env, invocation: Invocation, fallback: Fallback, mayRender: boolean) {
    const path = publicPathOf(request);
    if (path === "/_deckle/health") return plainText(200, "ok");
    if (!path || path.startsWith("/_deckle/")) return fallback(request, env, invocation);
    const remembered = readFromMemory(isolate, request, path, invocation);
    if (remembered) return remembered;
    // A Worker that may not render leaves it to the job to renew a page that shows the time.
    const renew = async (stale: string) =>
      mayRender ? (await loadApp()).renew(isolate, withStandIn(env, invocation), invocation, stale) : undefined;
    return readStored({ isolate, env, request, invocation, renew }, path).then(
      (stored) => stored ?? fallback(request, env, invocation, path),
    );
  }

  /** The app is loaded meanwhile, so that nothing is lost if the coordinator declines. */
  async function askCoordinator(request: Request, env: Env, invocation: Invocation, path: string) {
    if (!env.COORDINATOR || !isolate.pointer.last?.live || app?.hasLoadedSite(isolate, env)) return undefined;
    const answer = delegateRender(isolate, env.COORDINATOR, request, path);
    await prepareFor(path, env, invocation);
    const response = await answer;
    if (response) takeReadAhead(invocation);
    return response;
  }

  const inFront: Fallback = async (request, env, invocation, path) => {
    const mayChangeSite = !path && isAdministrative(request);
    if (!env.COORDINATOR || !(mayChangeSite || rendersInCoordinator(env))) {
      const delegated = path && (await askCoordinator(request, env, invocation, path));
      return delegated || askApp(request, withStandIn(env, invocation), invocation, path);
    }
    const response = await forward(env.COORDINATOR, request);
    // The writer's next request probably comes to this isolate, and should show what was just published.
    if (mayChangeSite) isolate.pointer.expect(Number(response.headers.get(SEQUENCE)));
    return response;
  };

  const inObject = (env: Env, { storage }: ObjectState): Bindings => ({ ...env, objectStorage: storage });
  /** What an invocation has read ahead is found by its identity, and an object's state is the same for all. */
  const invocationIn = (state: ObjectState): Invocation => ({ waitUntil: (work) => state.waitUntil(work) });

  return {
    front: {
      fetch(request: Request, env: Env, invocation: Invocation): Response | Promise<Response> {
        const finish = (response: Response) => {
          const { last } = isolate.pointer;
          return withoutSiteScripts(withSiteHeaders(response, request, last), request, env, last);
        };
        const response = answer(request, env, invocation, inFront, !rendersInCoordinator(env));
        return response instanceof Response ? finish(response) : response.then(finish);
      },

      async scheduled(_: unknown, env: Env, invocation: Invocation): Promise<void> {
        if (env.COORDINATOR) await coordinatorOf(env.COORDINATOR).cron();
        else await (await loadApp()).cron(isolate, withStandIn(env, invocation), invocation);
      },
    },

    coordinator: {
      async fetch(request: Request, env: Env, state: ObjectState): Promise<Response> {
        const fallback: Fallback = (_, __, invocation, path) => askApp(request, inObject(env, state), invocation, path);
        const response = await answer(request, env, invocationIn(state), fallback, true);
        if (response.ok && isAdministrative(request)) response.headers.set(SEQUENCE, String(isolate.pointer.sequence));
        // The Worker goes on sending a body that was refused unread, and workerd reports that as an uncaught error.
        if (request.body && !request.bodyUsed) await request.body.pipeTo(new WritableStream()).catch(() => undefined);
        return response;
      },
      async renderIfLoaded(request: Request, sequence: number, env: Env, state: ObjectState) {
        const [path, invocation] = [publicPathOf(request), invocationIn(state)];
        if (!path || isolate.pointer.sequence < sequence || !app?.hasLoadedSite(isolate, env)) return undefined;
        return (
          readFromMemory(isolate, request, path, invocation) ??
          app.aheadOfJob(state.storage, () => askApp(request, inObject(env, state), invocation))
        );
      },
      cron: async (env: Env, state: ObjectState) =>
        (await loadApp()).cron(isolate, inObject(env, state), invocationIn(state)),
      alarm: async (env: Env, state: ObjectState) =>
        (await loadApp()).alarm(isolate, inObject(env, state), invocationIn(state)),
    },
  };
}
