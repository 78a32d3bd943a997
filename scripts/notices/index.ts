import { readFileSync } from "node:fs";
import { join, posix, resolve } from "node:path";
import type { Metafile } from "esbuild";
import { CREDITS } from "./credits.ts";
import { licenceIn, type Notice, noticeOfPackage } from "./licence.ts";

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const PACKAGE_IN_COMMENT = /(?<=^\s*\/\/.*?)(?:node_modules\/(?:@[\w.-]+\/)?[\w.-]+\/)+/gm;

/** The files that left any bytes in a bundle, WebAssembly and other copied files among them. */
function bundledFiles(metafiles: readonly Metafile[]): string[] {
  const inputs = metafiles
    .flatMap(({ outputs }) => Object.values(outputs))
    .flatMap(({ inputs }) => Object.entries(inputs));
  // A file that a plugin loads has its namespace before its path.
  const paths = inputs
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .filter(([path]) => !path.startsWith("(disabled):"))
    .map(([path]) => path.replace(/^[\w-]{2,}:/, ""));
  return [...new Set(paths)];
}

/** A generated module hides its sources from the bundler, so it names in comments the packages that it holds. */
function packagesOf(root: string, file: string): string[] {
  if (file.includes(".generated.")) {
    return (readFileSync(join(root, file), "utf8").match(PACKAGE_IN_COMMENT) ?? []).map((folder) =>
      folder.slice(0, -1),
    );
  }
  return PACKAGE_FOLDER.exec(file) ?? [];
}

/** A third party's file that is kept in src/, such as a font, has its licence beside it. */
function noticesOfSource(root: string, files: readonly string[]): Notice[] {
  const folders = new Set(files.filter((file) => file.startsWith("src/")).map((file) => posix.dirname(file)));
  return [...folders]
    .sort()
    .map((folder) => ({ title: folder, about: "Files in Deckle's source.", text: licenceIn(join(root, folder)) }))
    .filter(({ text }) => text);
}

/** The notices for what the bundles hold. Their paths are from `root`. Throws if a package has no licence. */
export function noticesFor(root: string, metafiles: readonly Metafile[]): string {
  const files = bundledFiles(metafiles);
  const folders = new Set(files.flatMap((file) => packagesOf(root, file)));
  const found = [...folders].map((folder) => noticeOfPackage(resolve(root, folder)));
  const packages = [...new Map(found.map((notice) => [notice.title, notice])).values()];
  packages.sort((a, b) => a.title.localeCompare(b.title, "en"));
  const unlicensed = packages.filter(({ text }) => !text).map(({ title }) => title);
  if (unlicensed.length > 0) {
    throw new Error(
      `no licence was found for ${unlicensed.join(", ")}, so it cannot be bundled. If its package.json names a licence, ` +
        "add those terms to scripts/notices/terms/. Otherwise use another library",
    );
  }
  const rule = "=".repeat(80);
  const notices = [...CREDITS, ...noticesOfSource(root, files), ...packages];
  return [
    "Deckle is under the MIT licence. It holds, or draws on, the works below. `npm run build` writes this file.\n",
    ...notices.map(({ title, about, text }) => `${rule}\n${title}\n${about}\n${rule}\n\n${text}\n`),
  ].join("\n");
}
