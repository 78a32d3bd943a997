import { posix } from "node:path";
import { inRepository, type Origin } from "../git/surroundings.ts";
import type { Files } from "../passes/needs.ts";
import { decodeRecord } from "../storage/records.ts";
import { ORIGIN_FILE, REPOSITORY, RESERVED } from "../storage/reserved-paths.ts";

/** A path from the site's root, or undefined if it leads outside. */
export function insideSite(...parts: string[]): string | undefined {
  const path = posix.join(".", ...parts.map((part) => part.replaceAll("\\", "/"))).replace(/^\.\/?$|\/$/, "");
  const isOutside = parts.some((part) => /^(?:\/|[a-z]:)/i.test(part)) || /^\.\.(?:\/|$)/.test(path);
  return isOutside ? undefined : path.normalize("NFC");
}

export function readOrigin(files: Files): Origin | undefined {
  const entry = files.get(ORIGIN_FILE);
  return entry && decodeRecord<Origin>(files.read(entry), ORIGIN_FILE);
}

/** Where a release has what a path leads to from one of its folders. Undefined if that is outside the repository. */
export function resolvePath(files: Files, base: string, path: string, isTheme = false): string | undefined {
  const isAbove = `${base}/`.startsWith(`${REPOSITORY}/`);
  const plain = insideSite(base, path);
  if (plain !== undefined && !isAbove)
    return base.startsWith(RESERVED) || !`${plain}/`.startsWith(RESERVED) ? plain : undefined;
  const folder = readOrigin(files)?.folder;
  if (folder === undefined) return undefined;
  const from = isAbove ? base.slice(REPOSITORY.length + 1) : posix.join(folder, base);
  const found = inRepository(from, path.replaceAll("\\", "/").normalize("NFC"), isTheme);
  if (found === undefined) return undefined;
  return `${found}/`.startsWith(`${folder}/`) ? found.slice(folder.length + 1) : posix.join(REPOSITORY, found);
}

export function exists(files: Files, path: string): boolean {
  const { dir, base } = posix.parse(path);
  return path === "" || files.children(dir).some(({ name }) => name === base);
}
