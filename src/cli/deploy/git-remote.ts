import { execFileSync } from "node:child_process";
import { parseOrigin } from "../../git/addresses.ts";
import { GitError } from "../../git/error.ts";

export interface FoundRemote {
  readonly variables: Readonly<Record<string, string>>;
  /** The folder has changes that the remote lacks, which its next deploy would undo. */
  readonly isAhead: boolean;
}

/** The repository, branch and folder that a site's folder is a checkout of. Undefined if it has no remote on the web. */
export function findRemote(folder: string): FoundRemote | undefined {
  const git = (...args: string[]) => {
    try {
      return execFileSync("git", args, { cwd: folder, encoding: "utf8", stdio: ["ignore", "pipe", "ignore"] }).trim();
    } catch {
      return "";
    }
  };
  const local = git("branch", "--show-current");
  const name =
    git("config", `branch.${local}.remote`) ||
    (git("remote").split("\n").includes("origin") ? "origin" : git("remote").split("\n")[0]);
  // The remote's default branch is the live one, whichever is checked out.
  const usual = git("symbolic-ref", "--short", `refs/remotes/${name}/HEAD`).slice(`${name}/`.length);
  const branch = usual || git("config", `branch.${local}.merge`).replace("refs/heads/", "") || local;
  try {
    // A password in the address is the user's own, and is not handed to the Worker unasked.
    const { url } = parseOrigin(git("config", `remote.${name}.url`));
    const dir = git("rev-parse", "--show-prefix").replace(/\/$/, "");
    const isAhead =
      git("status", "--porcelain", ".") !== "" ||
      git("rev-list", "--count", `${name}/${branch}..HEAD`, "--", ".") !== "0";
    return {
      variables: { DECKLE_GIT_URL: url, DECKLE_GIT_BRANCH: branch || "main", ...(dir && { DECKLE_GIT_DIR: dir }) },
      isAhead,
    };
  } catch (error) {
    if (error instanceof GitError) return undefined;
    throw error;
  }
}

/** Where a repository's webhooks are set, on the hosts whose pages are known. */
export function webhookPage(repository: string): string | undefined {
  const { hostname, origin, pathname } = new URL(repository);
  const page = { "github.com": "settings/hooks/new", "gitlab.com": "-/hooks", "codeberg.org": "settings/hooks" }[
    hostname
  ];
  return page && `${origin}${pathname.replace(/\.git$/, "")}/${page}`;
}
