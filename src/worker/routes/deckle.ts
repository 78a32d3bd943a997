import { Hono } from "hono";
import { API_PATH } from "../../publish/protocol.ts";
import { requireToken } from "../auth/credentials.ts";
import { answerFailure } from "../http/errors.ts";
import { plainText } from "../http/reply.ts";
import { asPublish, jobStatus, runJob, runJobAfterPublish, runJobAfterPush } from "../scheduled.ts";
import { type AppEnv, takeServices } from "../services.ts";
import { linkRoutes, signInRoutes } from "./access.ts";
import { answerGitHook } from "./git-hook.ts";
import { PREVIEWS, readPreview } from "./preview.ts";
import { publishRoutes, refuse } from "./publish.ts";
import { answerSearch } from "./search.ts";
import { notFound } from "./site.ts";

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

/** Every route under /_deckle/. */
export const deckleApp = new Hono<AppEnv>()
  .onError(answerFailure)
  .use(takeServices)
  .get("/_deckle/health", () => plainText(200, "ok"))
  .use(`${API_PATH}/*`, requireToken)
  .use(`${API_PATH}/publishes/*`, (c, next) => asPublish(c.var.services, next))
  .route("/", publishing)
  .route("/", administration)
  .route("/_deckle", signInRoutes)
  .post("/_deckle/hooks/git", ({ req, env, var: { services } }) =>
    answerGitHook(req.raw, env, () => services.waitUntil(runJobAfterPush(services))),
  )
  .on(["GET", "POST"], WRITING, async ({ req, env }) =>
    (await import("../write/index.ts")).writeApp.fetch(req.raw, env),
  )
  .get("/_deckle/doctor/:check", requireToken, async (c) => (await import("./doctor.ts")).runCheck(c))
  .get("/_deckle/search", answerSearch)
  .get(`${PREVIEWS}:id/*`, readPreview)
  .all("*", notFound);
