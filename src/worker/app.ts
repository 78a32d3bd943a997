import { type ExecutionContext, Hono } from "hono";
import { API_PATH } from "../publish/protocol.ts";
import { PointerCache } from "../storage/pointer.ts";
import { requireToken } from "./auth/credentials.ts";
import { answerFailure } from "./http/errors.ts";
import { plainText } from "./http/reply.ts";
import { linkRoutes, signInRoutes } from "./routes/access.ts";
import { answerGitHook } from "./routes/git-hook.ts";
import { PREVIEWS, readPreview } from "./routes/preview.ts";
import { publishRoutes, refuse } from "./routes/publish.ts";
import { answerSearch } from "./routes/search.ts";
import { LONGEST_URL, notFound, readFromMemory, readSite } from "./routes/site.ts";
import { runJob, runJobAfterPublish, runJobAfterPush } from "./scheduled.ts";
import { type AppEnv, type Env, type Isolate, type Platform, servicesFor } from "./services.ts";

const publishing = publishRoutes<AppEnv>({
  publisher: (c) => c.var.services,
  onLive: (c) => c.var.services.waitUntil(runJobAfterPublish(c.var.services)),
});

const administration = new Hono<AppEnv>()
  .onError(refuse)
  .route(API_PATH, linkRoutes)
  .post("/_deckle/jobs", requireToken, async (c) => c.json({ done: await runJob(c.var.services, 1) }));

const createApp = (isolate: Isolate) =>
  new Hono<AppEnv>()
    .onError(answerFailure)
    .use(async (c, next) => {
      if (c.req.url.length > LONGEST_URL) return plainText(414, `A URL may have ${LONGEST_URL} characters at most.`);
      c.set("services", servicesFor(isolate, c.env, c.executionCtx));
      return next();
    })
    .get("/_deckle/health", () => plainText(200, "ok"))
    .use(`${API_PATH}/*`, requireToken)
    .route("/", publishing)
    .route("/", administration)
    .route("/_deckle", signInRoutes)
    .post("/_deckle/hooks/git", ({ req, env, var: { services } }) =>
      answerGitHook(req.raw, env, () => services.waitUntil(runJobAfterPush(services))),
    )
    .get("/_deckle/search", answerSearch)
    .get(`${PREVIEWS}:id/*`, readPreview)
    .all("/_deckle/*", notFound)
    .get("*", readSite)
    .all("*", () => plainText(405, "Only GET and HEAD are allowed here.", { allow: "GET, HEAD" }));

/** One instance of the Worker, with caches of its own. */
export function createWorker(platform: Platform) {
  const isolate: Isolate = { platform, pointer: new PointerCache(() => Date.now()) };
  const app = createApp(isolate);
  return {
    /** Answers that are in memory bypass the app, and so its middleware. */
    fetch: (request: Request, env: Env, context: ExecutionContext): Response | Promise<Response> =>
      readFromMemory(isolate, request, context) ?? app.fetch(request, env, context),

    async scheduled(_: unknown, env: Env, context: ExecutionContext): Promise<void> {
      await runJob(servicesFor(isolate, env, context));
    },
  };
}
