import { existsSync, readFileSync } from "node:fs";

const CONFIG = /(^|\/)((hugo|config)\.\w+|config\/.+)$/;
const SCRIPT_OR_STYLE = /\.([cm]?[jt]sx?|s[ac]ss|css)$/;
const TEMPLATE = /(^|\/)layouts\//;
const NAME = String.raw`((?:@[\w-][\w.-]*/)?[\w-][\w.-]*)`;
const MOUNTED = new RegExp(`node_modules/${NAME}`, "g");
const IMPORTED = new RegExp(String.raw`\b(?:from|import|require|use|forward)[\s(]{0,4}["']~?${NAME}`, "g");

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
    const imports = SCRIPT_OR_STYLE.test(path) && !/(^|\/)static\/|\.config\.\w+$/.test(path);
    if (!imports && !CONFIG.test(path) && !TEMPLATE.test(path)) continue;
    const text = readFileSync(location, "utf8");
    for (const [, name = ""] of [...text.matchAll(MOUNTED), ...(imports ? text.matchAll(IMPORTED) : [])]) add(name);
  }
  return needed;
}
