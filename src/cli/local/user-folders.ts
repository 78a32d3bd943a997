import { homedir } from "node:os";
import { join } from "node:path";

export const cacheFolder = (): string => join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "deckle");

export const configFolder = (): string =>
  join(process.env.XDG_CONFIG_HOME || process.env.APPDATA || join(homedir(), ".config"), "deckle");
