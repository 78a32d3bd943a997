import type { Context } from "hono";
import { GitError } from "../../git/error.ts";
import { StorageError } from "../../storage/bucket.ts";
import { SiteError } from "../../support/error.ts";
import type { AppEnv } from "../services.ts";
import { plainText } from "./reply.ts";

/** A SiteError's message begins with its position. Only a fault of Deckle's own needs its stack. */
export function logFailure(action: string, error: unknown): void {
  const isExplained = error instanceof SiteError || error instanceof StorageError || error instanceof GitError;
  console.error(`${action} failed: ${isExplained ? error.message : error instanceof Error ? error.stack : error}`);
}

/** What a reader is told, which is nothing of the cause. */
export function answerFailure(error: Error, c: Context<AppEnv>): Response {
  logFailure(`${c.req.method} ${new URL(c.req.url).pathname}`, error);
  if (error instanceof StorageError) {
    return plainText(503, "This page is briefly unavailable. Try again soon.", { "retry-after": "5" });
  }
  if (!c.env.SHOW_ERRORS) return plainText(500, "This page could not be made.");
  const isOfSite = error instanceof SiteError;
  return c.json(isOfSite ? { message: error.reason, position: error.position } : { message: error.stack }, 500);
}
