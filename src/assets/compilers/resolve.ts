import { posix } from "node:path";
import type { FileEntry } from "../../storage/types.ts";
import { SiteError } from "../../support/error.ts";
import { decode } from "../derived.ts";
import { assetPath, type Workspace } from "./workspace.ts";

/** A file, by its place in the workspace. */
export interface Found {
  readonly path: string;
  readonly entry: FileEntry;
}

export interface Import {
  readonly name: string;
  /** The importer's place in the workspace, and its real one. */
  readonly from: readonly [path: string, real: string];
  readonly isCss: boolean;
  /** For a package's `exports`. */
  readonly conditions: readonly string[];
  readonly mainFields: readonly string[];
  /** Whether the `browser` table of a package.json applies. */
  readonly isForBrowser: boolean;
}

const EXTENSIONS = [".js", ".ts", ".tsx", ".jsx", ".mjs", ".cjs", ".json"];

/** The files that an import may mean, in order. TypeScript imports "a.ts" as "a.js". */
export function spellings(path: string, isCss: boolean): string[] {
  if (isCss) return [path, `${path}.css`];
  const stems = [path, `${path}.esm`, `${path}/index`, `${path}/index.esm`];
  if (path.endsWith(".js")) stems.push(path.slice(0, -3));
  return [path, ...stems.flatMap((stem) => EXTENSIONS.map((extension) => stem + extension))];
}

function findFile(workspace: Workspace, path: string, isCss: boolean): Found | undefined {
  for (const spelling of spellings(path.replace(/\/$/, ""), isCss)) {
    const entry = workspace.find(spelling);
    if (entry) return { path: spelling, entry };
  }
  return undefined;
}

const isTable = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;

/** What a package's `exports` gives for a subpath such as "." or "./css", as Node.js defines it. */
function exported(exports: unknown, subpath: string, conditions: readonly string[]): string | undefined {
  const choose = (target: unknown): string | undefined => {
    if (!isTable(target)) return typeof target === "string" ? target : undefined;
    return Object.entries(target)
      .filter(([key]) => Array.isArray(target) || key === "default" || conditions.includes(key))
      .map(([, value]) => choose(value))
      .find(Boolean);
  };
  const bySubpath = isTable(exports) && Object.keys(exports)[0]?.startsWith(".") ? exports : { ".": exports };
  if (Object.hasOwn(bySubpath, subpath)) return choose(bySubpath[subpath]);
  for (const pattern of Object.keys(bySubpath).sort((a, b) => b.indexOf("*") - a.indexOf("*"))) {
    const [before = "", after] = pattern.split("*");
    if (after === undefined || !subpath.startsWith(before) || !subpath.endsWith(after)) continue;
    return choose(bySubpath[pattern])?.replaceAll("*", subpath.slice(before.length, subpath.length - after.length));
  }
  return undefined;
}

function readManifest(workspace: Workspace, folder: string): Record<string, unknown> {
  const entry = workspace.find(`${folder}/package.json`);
  if (!entry) return {};
  const text = decode(workspace.read(entry));
  try {
    return { ...JSON.parse(text) };
  } catch (cause) {
    throw new SiteError("this is not valid JSON; install the package again", { file: entry.path }, { cause });
  }
}

function findInPackage(workspace: Workspace, modules: string, wanted: Import): Found | undefined {
  const [, name = "", subpath = ""] = /^((?:@[^/]+\/)?[^/]+)(.*)$/s.exec(wanted.name) ?? [];
  const folder = posix.join(modules, name);
  const manifest = readManifest(workspace, folder);
  const mains = subpath ? [] : wanted.mainFields.map((field) => manifest[field]);
  for (const path of [exported(manifest.exports, `.${subpath}`, wanted.conditions), ...mains, subpath || "index"]) {
    const found = typeof path === "string" && findFile(workspace, posix.join(folder, path), wanted.isCss);
    if (found) return found;
  }
  return undefined;
}

/** The `browser` table of the installed package that holds a file, and that package's folder. */
function browserTable(workspace: Workspace, real: string): [folder: string, table: Record<string, unknown>] {
  const folder = /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/s.exec(real)?.[0];
  const table = folder && readManifest(workspace, folder).browser;
  return [folder ?? "", isTable(table) ? table : {}];
}

/**
 * As `findImport`, but a package may name other modules and files for browsers, or `false` for an empty one:
 * https://github.com/defunctzombie/package-browser-field-spec
 */
export function resolveImport(workspace: Workspace, wanted: Import): Found | "empty" | undefined {
  if (!wanted.isForBrowser) return findImport(workspace, wanted);
  const replaced = (folder: string, name: unknown) => {
    const manifest = `${folder}/package.json`;
    return typeof name === "string" ? findImport(workspace, { ...wanted, name, from: [manifest, manifest] }) : "empty";
  };
  const [own, modules] = browserTable(workspace, wanted.from[1]);
  if (!wanted.name.startsWith(".") && Object.hasOwn(modules, wanted.name)) return replaced(own, modules[wanted.name]);
  const found = findImport(workspace, wanted);
  const real = `/${found?.entry.path ?? ""}`;
  const [folder, files] = browserTable(workspace, real);
  const key = Object.keys(files).find(
    (key) => /[./]/.test(key) && spellings(posix.join(folder, key), false).includes(real),
  );
  return key === undefined ? found : replaced(folder, files[key]);
}

/** Looks beside the importer, then in the assets, then in every node_modules from the importer up. */
export function findImport(workspace: Workspace, wanted: Import): Found | undefined {
  const { name, from, isCss } = wanted;
  const isRelative = /^\.\.?(?:\/|$)/.test(name);
  const isBare = !isRelative && !name.startsWith("/");
  const beside = isRelative || (isCss && isBare) ? from.map((path) => posix.join(path, "..", name)) : [];
  for (const path of isRelative ? beside : [...beside, assetPath(name)]) {
    const found = findFile(workspace, path, isCss);
    if (found) return found;
  }
  for (let folder = from[1]; isBare && folder !== "/"; ) {
    folder = posix.dirname(folder);
    const found = findInPackage(workspace, posix.join(folder, "node_modules"), wanted);
    if (found) return found;
  }
  return undefined;
}
