import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";

/** A file of Deckle's own. This module is two folders deep, both as source and as built. */
export const packagePath = (path: string): string => join(import.meta.dirname, "../..", path);

export const readWranglerConfig = () => parse(readFileSync(packagePath("wrangler.toml"), "utf8"));
