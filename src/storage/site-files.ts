import { SiteError } from "../support/error.ts";
import { isBookkeeping, REPOSITORY } from "./reserved-paths.ts";

/** Just under the 100 MB that Cloudflare allows a request's body. */
export const MAX_FILE_BYTES = 95 << 20;
const MAX_FILES = 500_000;
/** A pattern for the extensions of pages, for code that must know a page by its name, without the site's settings. */
export const PAGE_EXTENSION = "(?:md|mdx|markdown|mdown|html?|adoc|asciidoc|ad|org)";
const LFS_POINTER_BYTES = 1024;
const LFS_POINTER = /^version https:\/\/git-lfs\.github\.com\/spec\/v1\r?\n/;

/** Dot-files that exist to be served. All others may hold secrets. */
const PUBLIC_DOT_NAMES = new Set([".well-known", ".nojekyll", ".domains", ".htaccess"]);

/** Git's markers are harmless, and Hugo publishes those among static files. */
const STATIC_MARKER = /^(?:themes\/[^/]+\/)?static\/(?:.+\/)?\.(?:gitignore|gitkeep|keep)$/;

/** Whether a file or folder stays out of a release, given that its parent is in. */
export function isLeftOut(path: string, name: string): boolean {
  if (name.startsWith("."))
    return !PUBLIC_DOT_NAMES.has(name) && !STATIC_MARKER.test(path) && path !== ".browserslistrc";
  return path === "public" || path === "resources/_gen";
}

/** Whether a path is well-formed and no part of it is left out. */
export function isSitePath(path: string): boolean {
  if (path.includes("\0") || !path.isWellFormed() || path !== path.normalize("NFC")) return false;
  if (isBookkeeping(path)) return true;
  if (path.startsWith(`${REPOSITORY}/`)) return isSitePath(path.slice(REPOSITORY.length + 1));
  let parent = "";
  return path.split("/").every((name) => {
    const kept = name !== "" && !isLeftOut(parent + name, name);
    parent += `${name}/`;
    return kept;
  });
}

export function checkFileSize(file: string, size: number): void {
  if (size <= MAX_FILE_BYTES) return;
  throw new SiteError(
    `this file has ${Math.ceil(size / 2 ** 20)} MiB, and the limit is ${MAX_FILE_BYTES >> 20} MiB. Compress it, or host it elsewhere and link to it`,
    { file },
  );
}

export function checkFileCount(count: number, file: string): void {
  if (count <= MAX_FILES) return;
  throw new SiteError(`the site has more than ${MAX_FILES} files and folders. Move out what it does not use`, { file });
}

export const isLfsPointer = (bytes: Uint8Array): boolean =>
  bytes.length <= LFS_POINTER_BYTES && bytes[0] === 0x76 && LFS_POINTER.test(new TextDecoder().decode(bytes));

export function checkNotLfsPointer(file: string, bytes: Uint8Array): void {
  if (!isLfsPointer(bytes)) return;
  throw new SiteError('this is a Git LFS pointer, not the file itself. Run "git lfs pull", and publish again', {
    file,
  });
}
