import { hash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, realpathSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { CommandError } from "../command.ts";
import { configFolder } from "../local/user-folders.ts";

/** What `deckle setup` keeps of a site. It is in the user's own folder, so that no secret is ever committed. */
export interface Profile {
  readonly version: 1;
  readonly folder: string;
  /** The Worker's name. */
  readonly name: string;
  /** Its Cloudflare account's id. */
  readonly account?: string | undefined;
  readonly domain?: string | undefined;
  /** The Worker's own address, once it has been deployed. */
  readonly url?: string | undefined;
  /** Set by `--no-git`, so that a later setup does not begin to follow the remote. */
  readonly ignoresGit?: boolean | undefined;
  /** The Worker's secrets. */
  readonly variables: Readonly<Record<string, string>>;
}

export const profileFile = (folder: string): string =>
  join(configFolder(), "sites", `${hash("sha1", folder).slice(0, 16)}.json`);

/** That of a folder, or of the nearest one above it that has been set up. */
export function findProfile(start = "."): Profile | undefined {
  for (let folder = existsSync(start) ? realpathSync(start) : process.cwd(); ; folder = dirname(folder)) {
    const file = profileFile(folder);
    if (existsSync(file)) {
      const profile = readProfile(file);
      if (profile?.version === 1) return profile;
      throw new CommandError(
        `${file} is damaged, or from a newer Deckle. Upgrade, or move it away and run "deckle setup"`,
      );
    }
    if (folder === dirname(folder)) return undefined;
  }
}

function readProfile(file: string): Profile | undefined {
  try {
    return JSON.parse(readFileSync(file, "utf8"));
  } catch {
    return undefined;
  }
}

export function saveProfile(profile: Profile): Profile {
  const file = profileFile(profile.folder);
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  writeFileSync(`${file}.${process.pid}`, `${JSON.stringify(profile, null, 2)}\n`, { mode: 0o600 });
  renameSync(`${file}.${process.pid}`, file);
  return profile;
}
