import { Hono } from "hono";
import { answerFailure, logFailure } from "./http/errors.ts";
import { LONGEST_URL, plainText } from "./http/reply.ts";
import { type Isolate, perIsolate } from "./isolate.ts";
import { readSite, renewPage } from "./routes/site.ts";
import { type AppEnv, type Bindings, type Env, engineOf, type Invocation, servicesFor } from "./services.ts";

/** A reader waits while this loads, so Deckle's own routes and the job are imported only when they are used. */
const createApp = (isolate: Isolate) =>
  new Hono<AppEnv>()
    .onError(answerFailure)
    .use(async (c, next) => {
      if (c.req.url.length > LONGEST_URL) return plainText(414, `A URL may have ${LONGEST_URL} characters at most.`);
      c.set("services", servicesFor(isolate, c.env, c.executionCtx));
      return next();
    })
    .all("/_deckle/*", async ({ req, env, var: { services } }) =>
      (await import("./routes/deckle.ts")).deckleApp.fetch(req.raw, { ...env, services }),
    )
    .get("*", readSite)
    .all("*", () => plainText(405, "Only GET and HEAD are allowed here.", { allow: "GET, HEAD" }));

export const appOf = perIsolate(createApp);

export { aheadOfJob } from "./job/state.ts";

/** Whether this isolate holds the live release's catalog and templates, and so renders quickly. */
export function hasLoadedSite(isolate: Isolate, env: Env): boolean {
  const release = isolate.pointer.last?.live;
  return (
    release !== undefined && engineOf(isolate, env).open(release, { now: Date.now(), audience: "public" }).isLoaded
  );
}

export const cron = async (isolate: Isolate, env: Bindings, invocation: Invocation): Promise<void> =>
  (await import("./scheduled.ts")).runJobByCron(servicesFor(isolate, env, invocation));

export const alarm = async (isolate: Isolate, env: Bindings, invocation: Invocation): Promise<void> =>
  (await import("./scheduled.ts")).runJobByAlarm(servicesFor(isolate, env, invocation));

export function renew(isolate: Isolate, env: Bindings, invocation: Invocation, path: string): Promise<void> {
  return renewPage(servicesFor(isolate, env, invocation), path).catch((error) => logFailure(`Renewing ${path}`, error));
}
