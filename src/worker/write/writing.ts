import type { Context } from "hono";
import { GitError } from "../../git/error.ts";
import { gitSourceOf } from "../../publish/git-source.ts";
import { PublishError } from "../../publish/publisher.ts";
import { logStorageError, StorageError } from "../../storage/bucket.ts";
import { isPassing, SiteError } from "../../support/error.ts";
import { WriteError } from "../../write/error.ts";
import { dropExpired } from "../../write/holding.ts";
import { Writer } from "../../write/writer.ts";
import { logFailure } from "../http/errors.ts";
import { RateLimit } from "../http/rate-limit.ts";
import { perIsolate } from "../isolate.ts";
import { jobStateOf } from "../job/state.ts";
import { asPublish, runJobAfterPublish, runJobAfterPush } from "../scheduled.ts";
import type { AppEnv, Services } from "../services.ts";

const changes = perIsolate(() => new RateLimit(120));

export const imagesOf = ({ isolate, env }: Services) => isolate.platform.toolchain(env, isolate.memory).images;

/** Counts a request that stores something. Gives the 429 to send, if there have been too many. */
export function countChange(c: Context<AppEnv>): Response | undefined {
  const limit = changes(c.var.services.isolate);
  const refusal = limit.refusal(c.req.raw);
  limit.count(c.req.raw);
  return refusal;
}

/** Changes take turns with each other and with deploys, so that each starts from the last one's commit. */
export async function write<T>(services: Services, work: (writer: Writer) => Promise<T>): Promise<T> {
  const writer = new Writer(services, gitSourceOf(services.env));
  const { deploys } = jobStateOf(services.objectStorage);
  const result = await deploys
    .run(() => asPublish(services, () => work(writer)))
    .catch((error: unknown) => {
      // The push that was in the way must be live before the writer opens the post again.
      if (error instanceof WriteError && error.code === "conflict") services.waitUntil(runJobAfterPush(services));
      throw error;
    });
  services.waitUntil(runJobAfterPublish(services));
  services.waitUntil(dropExpired(services.store.bucket, services.now()).catch(logStorageError));
  return result;
}

/** An error as Micropub and OAuth write one. Only a caller who has been let in gets this far, so it gives the cause. */
export function explainToWriter(error: Error): Response {
  const answer = (status: number, code: string, headers?: Record<string, string>) =>
    Response.json(
      { error: code, error_description: error.message, text: error instanceof WriteError ? error.text : undefined },
      { status, headers: { "cache-control": "no-store", ...headers } },
    );
  if (error instanceof WriteError)
    return answer(error.status, error.code, error.status === 401 ? { "www-authenticate": "Bearer" } : {});
  if (error instanceof StorageError || isPassing(error))
    return answer(503, "temporarily_unavailable", { "retry-after": "5" });
  if (error instanceof GitError) return answer(403, "forbidden");
  if (error instanceof SiteError || error instanceof PublishError) return answer(400, "invalid_request");
  logFailure("Writing", error);
  return answer(500, "server_error");
}
