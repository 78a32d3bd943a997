import { existsSync, readFileSync } from "node:fs";
import { mayNamePackages, packageNamesIn } from "./package-names.ts";

function dependenciesOf(folder: string): string[] {
  try {
    const { dependencies, peerDependencies } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    return Object.keys({ ...dependencies, ...peerDependencies });
  } catch {
    return [];
  }
}

/** The paths of the packages in `folders` that the site mounts or imports, and of those that they depend on. The rest are tools. */
export function neededPackages(
  root: string,
  folders: readonly string[],
  files: readonly { path: string; location: string }[],
): Set<string> {
  const needed = new Set<string>();
  const installed = folders.filter((folder) => existsSync(`${root}/${folder}`));
  if (installed.length === 0) return needed;
  const add = (name: string): void => {
    for (const path of installed.map((folder) => `${folder}/${name}`)) {
      if (needed.has(path) || !existsSync(`${root}/${path}`)) continue;
      needed.add(path);
      dependenciesOf(`${root}/${path}`).forEach(add);
    }
  };
  for (const { path, location } of files) {
    if (mayNamePackages(path)) packageNamesIn(path, readFileSync(location, "utf8")).forEach(add);
  }
  return needed;
}
