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

/** The installed packages that the site mounts or imports, and those that they depend on. The rest are tools. */
export function neededPackages(root: string, files: readonly { path: string; location: string }[]): Set<string> {
  const needed = new Set<string>();
  if (!existsSync(`${root}/node_modules`)) return needed;
  const add = (name: string): void => {
    const folder = `${root}/node_modules/${name}`;
    if (needed.has(name) || !existsSync(folder)) return;
    needed.add(name);
    dependenciesOf(folder).forEach(add);
  };
  for (const { path, location } of files) {
    if (mayNamePackages(path)) packageNamesIn(path, readFileSync(location, "utf8")).forEach(add);
  }
  return needed;
}
