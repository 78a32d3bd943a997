import { exec } from "node:child_process";
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import type { GitAccess } from "../../git/addresses.ts";
import type { Network } from "../../sources/index.ts";
import { cacheFolder } from "./user-folders.ts";

let askedOfNpm: Promise<string | undefined> | undefined;

/** The user's own, as npm has it. Undefined without npm. */
export async function npmRegistry(): Promise<string | undefined> {
  const { DECKLE_NPM_REGISTRY, npm_config_registry, NPM_CONFIG_REGISTRY } = process.env;
  const ask = () =>
    promisify(exec)("npm config get registry", { cwd: homedir() }).then(
      ({ stdout }) => stdout.trim(),
      () => undefined,
    );
  const set = DECKLE_NPM_REGISTRY || npm_config_registry || NPM_CONFIG_REGISTRY;
  if (set) return set;
  askedOfNpm ??= ask();
  return askedOfNpm;
}

const fileOf = (key: string): string => join(cacheFolder(), "downloads/v1", key);

/** Losing the cache costs only time, so a home that cannot be written, as in some CI, is no error. */
export const nodeNetwork: Network = {
  git: () => ({ ...process.env }) as GitAccess,
  registry: npmRegistry,
  cache: {
    async get(key) {
      try {
        return readFileSync(fileOf(key));
      } catch {
        return undefined;
      }
    },
    async put(key, bytes) {
      const file = fileOf(key);
      try {
        mkdirSync(dirname(file), { recursive: true });
        writeFileSync(`${file}.${process.pid}`, bytes);
        renameSync(`${file}.${process.pid}`, file);
      } catch {
        return;
      }
    },
  },
};
