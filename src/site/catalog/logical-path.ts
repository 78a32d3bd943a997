/** Hugo's logical paths: lower case, hyphens for spaces, a leading slash and none at the end. */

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
  /** Without its extension and language code. */
  readonly name: string;
  readonly extension: string;
  /** The codes in its name, as in `about.de.md` or `about._language_de_.md`. */
  readonly languages: readonly string[];
}

export function parseFileName(contentPath: string, isLanguage: (code: string) => boolean): FileName {
  const slash = contentPath.lastIndexOf("/");
  const folder = slash <= 0 ? "" : `${contentPath.startsWith("/") ? "" : "/"}${contentPath.slice(0, slash)}`;
  const parts = contentPath.slice(slash + 1).split(".");
  const extension = parts.length > 1 ? (parts.pop() as string) : "";
  const languages: string[] = [];
  for (let at = parts.length - 1; at > 0; at--) {
    const part = (parts[at] as string).toLowerCase();
    const code = /^_language_(.+)_$/.exec(part)?.[1] ?? (languages.length === 0 ? part : "");
    if (isLanguage(code)) languages.push(code);
    else if (!/^_.+_$/.test(part)) continue;
    parts.length = at;
  }
  return { folder, name: parts.join("."), extension, languages };
}

/** The path of the page in this file, as it was spelt. */
export function spelledPagePath({ folder, name }: FileName): string {
  return /^_?index$/i.test(name) ? folder || "/" : `${folder}/${name}`;
}
