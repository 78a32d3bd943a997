/** The remote could not be read. The message gives the cause and the remedy, and never the token. */
export class GitError extends Error {
  override readonly name = "GitError";
}

export function damaged(what: string, cause?: unknown): GitError {
  const message = `The git remote's answer was damaged or truncated (${what}). Deckle tries again within a minute`;
  return new GitError(message, { cause });
}
