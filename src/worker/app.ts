import { Hono } from "hono";
import { API_PATH } from "../publish/protocol.ts";
import { requireToken } from "./auth/credentials.ts";
import { answerFailure, logFailure } from "./http/errors.ts";
import { LONGEST_URL, plainText } from "./http/reply.ts";
import { type Isolate, perIsolate } from "./isolate.ts";
import { linkRoutes, signInRoutes } from "./routes/access.ts";
import { answerGitHook } from "./routes/git-hook.ts";
import { PREVIEWS, readPreview } from "./routes/preview.ts";
import { publishRoutes, refuse } from "./routes/publish.ts";
import { answerSearch } from "./routes/search.ts";
import { notFound, readSite, renewPage } from "./routes/site.ts";
import {
  asPublish,
  jobStatus,
  runJob,
  runJobAfterPublish,
  runJobAfterPush,
  runJobByAlarm,
  runJobByCron,
} from "./scheduled.ts";
import { type AppEnv, type Bindings, type Invocation, servicesFor } from "./services.ts";

const WRITING = ["micropub", "media/*", "indieauth/*", "write/*"].map((path) => `/_deckle/${path}`);

const publishing = publishRoutes<AppEnv>({
  publisher: (c) => c.var.services,
  onLive: (c) => c.var.services.waitUntil(runJobAfterPublish(c.var.services)),
  jobStatus: (c) => jobStatus(c.var.services),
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
    .use(`${API_PATH}/publishes/*`, (c, next) => asPublish(c.var.services, next))
    .route("/", publishing)
    .route("/", administration)
    .route("/_deckle", signInRoutes)
    .post("/_deckle/hooks/git", ({ req, env, var: { services } }) =>
      answerGitHook(req.raw, env, () => services.waitUntil(runJobAfterPush(services))),
    )
    .on(["GET", "POST"], WRITING, async ({ req, env, var: { services } }) =>
      (await import("./write/index.ts")).writeApp.fetch(req.raw, { ...env, services }),
    )
    .get("/_deckle/doctor/:check", requireToken, async (c) => (await import("./routes/doctor.ts")).runCheck(c))
    .get("/_deckle/search", answerSearch)
    .get(`${PREVIEWS}:id/*`, readPreview)
    .all("/_deckle/*", notFound)
    .get("*", readSite)
    .all("*", () => plainText(405, "Only GET and HEAD are allowed here.", { allow: "GET, HEAD" }));

export const appOf = perIsolate(createApp);

export const cron = (isolate: Isolate, env: Bindings, invocation: Invocation): Promise<void> =>
  runJobByCron(servicesFor(isolate, env, invocation));

export const alarm = (isolate: Isolate, env: Bindings, invocation: Invocation): Promise<void> =>
  runJobByAlarm(servicesFor(isolate, env, invocation));

export function renew(isolate: Isolate, env: Bindings, invocation: Invocation, path: string): Promise<void> {
  return renewPage(servicesFor(isolate, env, invocation), path).catch((error) => logFailure(`Renewing ${path}`, error));
}
