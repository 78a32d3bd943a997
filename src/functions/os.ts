import { posix } from "node:path";
import { isAllowed } from "../config/allow-list.ts";
import { contentOfFile } from "../data/data.ts";
import { Time } from "../go/time/time.ts";
import { toText } from "../go/values/cast.ts";
import { GoObject, type Value } from "../go/values/value.ts";
import { RESERVED } from "../storage/reserved-paths.ts";
import type { FileEntry } from "../storage/types.ts";
import type { FunctionContext } from "./context.ts";
import { namespace } from "./namespace.ts";
import { cleanPath } from "./path.ts";

class FileInfo extends GoObject {
  readonly typeName = "fs.FileInfo";
  readonly #path: string;
  /** Undefined for a folder. */
  readonly entry: FileEntry | undefined;

  constructor(path: string, entry: FileEntry | undefined) {
    super();
    this.#path = path;
    this.entry = entry;
  }

  Name(): string {
    return posix.basename(this.#path);
  }

  IsDir(): boolean {
    return !this.entry;
  }

  Size(): number {
    return this.entry?.ref[2] ?? 0;
  }

  Mode(): string {
    return this.entry ? "-rw-r--r--" : "drwxr-xr-x";
  }

  /** A release keeps no file times, as git keeps none. */
  ModTime(): Time {
    return Time.zero;
  }
}

/** From the site's root. */
const sitePath = (path: Value): string =>
  cleanPath(`/${toText(path)}`)
    .slice(1)
    .normalize("NFC");
const leadsOutside = (path: Value): boolean => `${cleanPath(toText(path))}/`.startsWith("../");
/** The history names hidden pages too. */
const isReserved = (path: string): boolean => `${path}/`.startsWith(RESERVED);
const inFolder = (folder: string, name: string): string => (folder && name ? `${folder}/${name}` : folder || name);

/** Looks from the site's root, then from each theme's, then among the content. */
function stat({ files, mounts, modules }: FunctionContext, name: Value): FileInfo | null {
  if (toText(name) === "" || leadsOutside(name)) return null;
  const path = sitePath(name);
  if (isReserved(path)) return null;
  const mounted = mounts
    .filter(({ component, target }) => component === "content" && (!target || `${path}/`.startsWith(`${target}/`)))
    .map(({ source, target }) => inFolder(source, path.slice(target ? target.length + 1 : 0)));
  for (const candidate of [path, ...modules.map(({ folder }) => inFolder(folder, path)), ...mounted]) {
    const entry = files.get(candidate);
    if (entry || files.children(candidate).length > 0) return new FileInfo(candidate, entry);
  }
  return null;
}

export const osFunctions = namespace("os", {
  "FileExists fileExists": (context, path) => stat(context, path) !== null,
  Stat: stat,
  "ReadFile readFile": (context, path) => {
    const info = stat(context, path);
    if (info && !info.entry) throw new Error(`${toText(path)} is a folder; list it with os.ReadDir`);
    return info?.entry ? contentOfFile(context.files.read(info.entry), info.entry.path, context.warn) : "";
  },
  "ReadDir readDir": ({ files }, path) => {
    if (leadsOutside(path)) return [];
    const folder = sitePath(path);
    const paths = files.children(folder).map(({ name }) => inFolder(folder, name));
    return paths
      .filter((child) => !isReserved(child))
      .sort()
      .map((child) => new FileInfo(child, files.get(child)));
  },
  // A Worker's variables are its secrets, so a template sees only the HUGO_ ones that the release was published with.
  "Getenv getenv": ({ config, warn }, name) => {
    const { variables = {} } = config;
    if (isAllowed(config.security.funcs.getenv, toText(name)))
      return Object.hasOwn(variables, toText(name)) ? (variables[toText(name)] ?? "") : "";
    warn(`Hugo now refuses getenv "${toText(name)}", which is empty here; allow it in security.funcs.getenv`);
    return "";
  },
});
