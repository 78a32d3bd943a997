import { execFileSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { type Commit, mayBePage, pageFileOf, type StoredHistory, trimmed } from "../git/history.ts";
import type { Surroundings } from "../git/surroundings.ts";
import { encodeRecord } from "../storage/records.ts";
import type { Warn } from "../support/error.ts";

export interface Repository {
  readonly root: string;
  /** The site's folder in it, with forward slashes. */
  readonly folder: string;
}

/** A theme that was downloaded without its history still has its example site a folder or two below its root. */
const MOST_LEVELS_IN_A_THEME = 2;

export function findRepository(site: string): Repository {
  const above = [site];
  for (let folder = site; folder !== dirname(folder); folder = dirname(folder)) above.push(dirname(folder));
  const isTheme = (folder: string) => ["theme.toml", "go.mod"].some((name) => existsSync(join(folder, name)));
  const root =
    above.find((folder) => existsSync(join(folder, ".git"))) ??
    above.slice(1, 1 + MOST_LEVELS_IN_A_THEME).findLast(isTheme) ??
    site;
  return { root, folder: relative(root, site).replaceAll(sep, "/").normalize("NFC") };
}

const FIELDS = ["hash", "authorName", "authorEmail", "authorDate", "commitDate", "subject", "body"] as const;

function readLog({ root, folder }: Repository, warn: Warn): Commit[] {
  // A repository's own settings must not start programs.
  const git = (...args: string[]) =>
    execFileSync("git", ["-c", "log.showSignature=false", "-c", "core.fsmonitor=false", ...args], {
      cwd: root,
      encoding: "utf8",
      maxBuffer: 1 << 30,
      stdio: ["ignore", "pipe", "ignore"],
    });
  let log: string;
  try {
    log = git(
      "log",
      "--no-merges",
      "--no-renames",
      "--name-only",
      "-z",
      "--format=%x1e%H%x1f%aN%x1f%aE%x1f%aI%x1f%cI%x1f%s%x1f%b%x1f",
    );
  } catch {
    warn("enableGitInfo is on, but git has no commits for this folder, so pages get no .GitInfo and no dates from git");
    return [];
  }
  if (existsSync(join(root, ".git/shallow")))
    warn('this clone is shallow, so dates from git may be too new. Run "git fetch --unshallow"');
  return log
    .split("\x1e")
    .slice(1)
    .map((entry) => {
      const parts = entry.split("\x1f");
      const paths = (parts[FIELDS.length] ?? "").split("\0").map((path) => path.replace(/^\n/, ""));
      const fields = Object.fromEntries(FIELDS.map((name, at) => [name, parts[at]?.trim() ?? ""])) as Omit<
        Commit,
        "files"
      >;
      return { ...fields, files: paths.flatMap((path) => pageFileOf(path, folder)) };
    });
}

/** The bytes of `HISTORY_FILE` for a folder's files. */
export function readHistory(
  repository: Repository,
  { needsHistory, needsFileTimes }: Surroundings,
  files: readonly { path: string; location: string }[],
  warn: Warn,
): Uint8Array {
  const pages = files.filter(({ path }) => mayBePage(path));
  const present = new Set(pages.map(({ path }) => path));
  const log = needsHistory ? readLog(repository, warn) : [];
  const commits = trimmed(
    log.map((commit) => ({ ...commit, files: commit.files.filter((file) => present.has(file)) })),
  );
  const saved = needsFileTimes
    ? Object.fromEntries(pages.map(({ path, location }) => [path, Math.floor(statSync(location).mtimeMs)]))
    : undefined;
  return encodeRecord<StoredHistory>({ version: 1, folder: repository.folder, head: "", seen: "", commits, saved });
}
