import { Buffer } from "node:buffer";
import { posix } from "node:path";
import { decodeData, formatOf } from "../data/data.ts";
import { toParams } from "../data/params.ts";
import { isList, Params, type Value } from "../go/values/value.ts";
import { encodeRecord, type Versioned } from "../storage/records.ts";
import { SiteError } from "../support/error.ts";

/*
 * What a site needs of its repository besides its own files. That must be known before any file is sent, so it is read
 * from the site's settings alone, in every environment, and may be more than is used.
 */

export interface SettingsFile {
  /** From the site's folder. */
  readonly name: string;
  readonly text: string;
}

export interface Origin extends Versioned {
  /** The site's folder in the repository, if it uses anything outside it. */
  readonly folder?: string | undefined;
  /** By scope, with "" for all others. */
  readonly registries: Readonly<Record<string, string>>;
}

export interface Surroundings {
  /** Files and folders from the repository's root. */
  readonly outside: readonly string[];
  readonly needsHistory: boolean;
  readonly needsFileTimes: boolean;
  /** The bytes of `ORIGIN_FILE`, if there is anything to say. */
  readonly origin: Uint8Array | undefined;
}

export const isSettingsFile = (name: string): boolean =>
  /^(?:go\.mod|[^/]+\.work|\.npmrc)$/.test(name) ||
  (/^(?:(?:hugo|config)\.\w+|config\/.+)$/.test(name) && formatOf(name) !== undefined);

/**
 * A path from the repository's root, or undefined if it leads outside. A theme's example site often reaches the root
 * from above, by the name of the folder that it was cloned into, so for a theme that name may be any.
 */
export function inRepository(folder: string, path: string, isTheme = false): string | undefined {
  const joined = posix.join(".", folder, path).replace(/\/$/, "");
  const inside = isTheme && folder !== "" ? joined.replace(/^\.\.\/(?!\.\.(?:\/|$))[^/]+\/?/, "") : joined;
  return /^\.\.(?:\/|$)/.test(inside) || posix.isAbsolute(path) ? undefined : inside.replace(/^\.$/, "");
}

function settingsIn({ name, text }: SettingsFile): Value {
  const format = formatOf(name);
  try {
    const data = format ? (decodeData(text, format, name) ?? null) : null;
    const table = posix.basename(name).split(".", 1)[0] ?? "";
    return toParams(/^(hugo|config)$/.test(table) ? data : new Map([[table, data]]));
  } catch (error) {
    // Loading the configuration reports it.
    if (error instanceof SiteError) return null;
    throw error;
  }
}

/** Each text among some settings, with the key that it is under. */
function* textsIn(value: Value, key = ""): Iterable<[key: string, text: string]> {
  if (typeof value === "string") yield [key, value];
  else if (isList(value)) for (const item of value) yield* textsIn(item, key);
  else if (value instanceof Params || value instanceof Map) {
    for (const [name, inner] of value) if (!/^(params|menus?)$/i.test(name)) yield* textsIn(inner, name.toLowerCase());
  }
}

function outsidePaths(
  files: readonly SettingsFile[],
  variables: readonly (readonly [string, string])[],
  folder: string,
): string[] {
  const leadsUp = files.filter(({ text }) => text.includes(".."));
  if (folder === "" || leadsUp.length + variables.length === 0) return [];
  const texts = [...files.flatMap((file) => [...textsIn(settingsIn(file))]), ...variables];
  const under = (keys: RegExp) => texts.flatMap(([key, text]) => (keys.test(key) ? text : []));
  const replacements = under(/replacements$/).flatMap((text) =>
    text.split(",").map((pair) => pair.split("->")[1]?.trim() ?? ""),
  );
  const themes = ["themes", ...under(/themesdir$/)].flatMap((dir) =>
    [...under(/^(theme|path)$/), ...replacements].map((name) => inRepository(folder, posix.join(dir, name), true)),
  );
  const inGo = leadsUp.flatMap(({ name, text }) =>
    formatOf(name) ? [] : (text.match(/(?<=\s)\.\.(?:\/\S*)?/g) ?? []),
  );
  const plain = [...under(/^source$|(?<!themes|publish|cache|resource)dir\d*$/), ...inGo].map((path) =>
    inRepository(folder, path),
  );
  const isOutside = (path: string | undefined): path is string =>
    path !== undefined && !`${path}/`.startsWith(`${folder}/`);
  return [...new Set([...themes, ...plain].filter(isOutside))];
}

/** Whether a theme's `frontmatter` table, which is not yet known and may name `:fileModTime`, is merged in. */
function takesThemesDates(file: SettingsFile): boolean {
  const settings = file.text.includes("_merge") ? settingsIn(file) : null;
  if (!(settings instanceof Params)) return false;
  const table = settings.get("frontmatter");
  const own = table instanceof Params ? table.get("_merge") : undefined;
  return /^(?:shallow|deep)$/i.test(String(own ?? settings.get("_merge")));
}

/** An .npmrc may hold tokens too, so only these lines of it leave the repository. */
function registriesIn(npmrc: string): Record<string, string> {
  const lines = npmrc.matchAll(/^[ \t]*(?:(@[\w.-]+):)?registry[ \t]*=[ \t]*"?(https?:\/\/[^\s"@]+)"?[ \t\r]*$/gm);
  return Object.fromEntries(Array.from(lines, ([, scope = "", url = ""]) => [scope, url]));
}

/** Node looks for packages in the folders above, so a site without a package.json has those of its repository. */
const PACKAGE_FILES = ["package.json", "package-lock.json", "npm-shrinkwrap.json", "pnpm-lock.yaml", "yarn.lock"];

export function readSurroundings(
  files: readonly SettingsFile[],
  { folder, has }: { readonly folder: string; has(folder: string, name: string): boolean },
  variables: Readonly<Record<string, string>> = {},
): Surroundings {
  const set = Object.entries(variables).map(
    ([name, value]) => [name.slice("HUGO_".length).toLowerCase(), value] as const,
  );
  const all = [...files.map(({ text }) => text), ...set.map((pair) => pair.join("="))]
    .join("\n")
    .replace(/^\s*#.*/gm, "");
  const sharesPackages = !has(folder, "package.json") && has("", "package.json");
  const outside = [...outsidePaths(files, set, folder), ...(sharesPackages ? PACKAGE_FILES : [])];
  const registries = registriesIn(files.find(({ name }) => name === ".npmrc")?.text ?? "");
  const origin: Origin = { version: 1, folder: outside.length > 0 ? folder : undefined, registries };
  return {
    outside,
    needsHistory: /enableGitInfo\W+true/i.test(all),
    needsFileTimes: /:fileModTime/i.test(all) || files.some(takesThemesDates),
    origin: outside.length + Object.keys(registries).length > 0 ? Buffer.from(encodeRecord(origin)) : undefined,
  };
}

/** Whether a path from the repository's root is among `outside`, or is a folder on the way to one. */
export function isWantedOutside(path: string, folder: string, outside: readonly string[]): boolean {
  if (path === folder || /(?:^|\/)(?:node_modules|public|exampleSite)$/.test(path)) return false;
  return outside.some(
    (wanted) => wanted === "" || `${path}/`.startsWith(`${wanted}/`) || wanted.startsWith(`${path}/`),
  );
}
