/** Hugo's logical paths: lower case, hyphens for spaces, a leading slash and none at the end. */
import type { Dimension, Matrix } from "../config/dimensions.ts";

export const normalisePath = (path: string): string => path.toLowerCase().replaceAll(" ", "-");

export const parentPath = (path: string): string => path.slice(0, path.lastIndexOf("/")) || "/";

export const lastPart = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

export function firstPart(path: string): string {
  const end = path.indexOf("/", 1);
  return path.slice(1, end < 0 ? undefined : end);
}

export const isBelow = (path: string, ancestor: string): boolean =>
  path !== ancestor && (ancestor === "/" || (path.startsWith(ancestor) && path[ancestor.length] === "/"));

/** Joins and cleans, as Go's `path.Join` does from the root. */
export function joinPath(...parts: string[]): string {
  const kept: string[] = [];
  for (const part of parts.join("/").split("/")) {
    if (part === "..") kept.pop();
    else if (part !== "" && part !== ".") kept.push(part);
  }
  return `/${kept.join("/")}`;
}

export interface FileName {
  /** With a leading slash, or "" at the root. */
  readonly folder: string;
  /** Without its extension and what `sites` was read from. */
  readonly name: string;
  readonly extension: string;
  /** What its name says, as in `about.de.md`, `about._language_de_.md` or `about._version_v1.2_.md`. */
  readonly sites: Matrix;
}

const DOT_OUTSIDE_LABELS = /(?<!\._version_[^_]{0,40})\./;

export function parseFileName(contentPath: string, isLanguage: (code: string) => boolean): FileName {
  const slash = contentPath.lastIndexOf("/");
  const folder = slash <= 0 ? "" : `${contentPath.startsWith("/") ? "" : "/"}${contentPath.slice(0, slash)}`;
  const base = contentPath.slice(slash + 1);
  const parts = base.split(base.includes("._") ? DOT_OUTSIDE_LABELS : ".");
  const extension = parts.length > 1 ? (parts.pop() as string) : "";
  const sites: Partial<Record<Dimension, string[]>> = {};
  for (let at = parts.length - 1; at > 0; at--) {
    const part = (parts[at] as string).toLowerCase();
    const [, label, value = part] = /^_(language|version|role)_(.+)_$/.exec(part) ?? [];
    const dimension = `${label ?? "language"}s` as Dimension;
    const isName = dimension !== "languages" || ((label !== undefined || !sites.languages) && isLanguage(value));
    if (isName) sites[dimension] = [...(sites[dimension] ?? []), value];
    else if (!/^_.+_$/.test(part)) continue;
    parts.length = at;
  }
  return { folder, name: parts.join("."), extension, sites };
}

/** What a page's file name makes of its folder. */
export function bundleType({ name }: FileName): "leaf" | "branch" | undefined {
  return /^_?index$/i.test(name) ? (name.startsWith("_") ? "branch" : "leaf") : undefined;
}

/** The path of the page in this file, as it was spelt. */
export function spelledPagePath(file: FileName): string {
  return bundleType(file) ? file.folder || "/" : `${file.folder}/${file.name}`;
}
