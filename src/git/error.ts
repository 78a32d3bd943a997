import { markPassing } from "../support/error.ts";

/** The remote could not be read. The message gives the cause and the remedy, and never the token. */
export class GitError extends Error {
  override readonly name = "GitError";
  /** In milliseconds, if the host has said how long to stay away. */
  retryAfter: number | undefined;
  /** The host has answered, and does not let this reader see the repository. */
  isDenied = false;
}

export function damaged(what: string, cause?: unknown): GitError {
  const message = `The git remote's answer was damaged or truncated (${what}). Deckle tries again within a minute`;
  return markPassing(new GitError(message, { cause }));
}
