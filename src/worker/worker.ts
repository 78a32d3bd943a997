import type { ExecutionContext } from "hono";
import { IndexCache } from "../precompute/pages/index-cache.ts";
import { PointerCache } from "../storage/pointer.ts";
import { readAhead } from "./cache/read-ahead.ts";
import { plainText } from "./http/reply.ts";
import type { Isolate, Platform } from "./isolate.ts";
import { publicPathOf, readFromMemory, readStored } from "./routes/stored.ts";
import type { Env } from "./services.ts";

/**
 * One instance of the Worker, with caches of its own. Public answers that are in memory, in the edge cache or stored
 * are given here, and so bypass the app and its middleware.
 */
export function createWorker(platform: Platform) {
  const isolate: Isolate = { platform, pointer: new PointerCache(() => Date.now()), pageIndex: new IndexCache() };

  let hasApp = false;

  /** The app brings in the engine, which takes longer to load than a stored page takes to serve. */
  function loadApp() {
    hasApp = true;
    return import("./app.ts");
  }

  async function answer(request: Request, env: Env, context: ExecutionContext, path?: string): Promise<Response> {
    const renew = async (stale: string) => (await loadApp()).renew(isolate, env, context, stale);
    const stored = path && (await readStored({ isolate, env, request, invocation: context, renew }, path));
    if (stored) return stored;
    const release = isolate.pointer.peek()?.live;
    if (path && release && !hasApp) {
      const asked = readAhead(platform.storage(env).bucket, release, path, context);
      // Loading and then rendering each take the thread for long, so reads get a turn to leave before both.
      await platform.sleep(0);
      await Promise.all([loadApp(), asked]);
      await platform.sleep(0);
    }
    return (await loadApp()).appOf(isolate).fetch(request, env, context);
  }

  return {
    fetch(request: Request, env: Env, context: ExecutionContext): Response | Promise<Response> {
      const path = publicPathOf(request);
      if (path === "/_deckle/health") return plainText(200, "ok");
      if (!path || path.startsWith("/_deckle/")) return answer(request, env, context);
      return readFromMemory(isolate, request, path, context) ?? answer(request, env, context, path);
    },

    async scheduled(_: unknown, env: Env, context: ExecutionContext): Promise<void> {
      await (await loadApp()).runScheduled(isolate, env, context);
    },
  };
}
