import { posix } from "node:path";
import type { MountedFile } from "../config/mounts.ts";
import { compileGlob } from "../data/glob.ts";
import type { FileEntry } from "../storage/types.ts";
import { fileBody } from "./body.ts";
import type { AssetHost } from "./host.ts";
import type { Resource } from "./resource.ts";
import { cleanPath, globalResource } from "./transforms.ts";

const assetResource = (host: AssetHost, path: string, entry: FileEntry): Resource =>
  globalResource(host, path, fileBody(entry), entry.path);

export function getAsset(host: AssetHost, name: string): Resource | null {
  const path = cleanPath(name);
  const [entry] = path === "" ? [] : host.listOnce(`asset ${path}`, () => [host.assets.get(path)]);
  return entry ? assetResource(host, path, entry) : null;
}

const compare = (a: string, b: string): number => Number(a > b) - Number(a < b);

/**
 * The order in which Hugo walks a folder, and so that of a stylesheet joined from matches: folders before
 * files, the project's before a theme's, then by extension from Z to A, and then by name.
 */
function inWalkOrder(
  files: readonly MountedFile[],
  isWanted: (file: MountedFile) => boolean,
  start = 0,
): MountedFile[] {
  const nameOf = ({ path }: MountedFile) => path.slice(start, path.indexOf("/", start) + 1 || undefined);
  return [...Map.groupBy(files, nameOf)]
    .filter(([, inside]) => inside.some(isWanted))
    .map(([name, inside]) => {
      const isFolder = name.endsWith("/");
      const key = name.replace("/", "").toLowerCase().replaceAll(" ", "-");
      const module = inside.reduce((least, file) => Math.min(least, file.module), Infinity);
      const found = isFolder ? inWalkOrder(inside, isWanted, start + name.length) : inside;
      return { isFolder, module, extension: posix.extname(key), key, found };
    })
    .sort(
      (a, b) =>
        Number(b.isFolder) - Number(a.isFolder) ||
        a.module - b.module ||
        compare(b.extension, a.extension) ||
        compare(a.key, b.key),
    )
    .flatMap(({ found }) => found);
}

export function matchAssets(host: AssetHost, pattern: string): Resource[] {
  const found = host.listOnce(`assets matching ${pattern}`, () => {
    const matches = compileGlob(pattern.replace(/^\.?\/+/, "").toLowerCase());
    const all = host.assets.list("");
    const wanted = new Set(all.filter(({ path }) => matches(path.toLowerCase())));
    return wanted.size < 2 ? [...wanted] : inWalkOrder(all, (file) => wanted.has(file));
  });
  return found.map(({ path, entry }) => assetResource(host, path, entry));
}
