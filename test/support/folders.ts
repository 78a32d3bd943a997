import { cpSync, mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

export const scratchFolder = () => mkdtempSync(join(tmpdir(), "scratch-"));

export type SiteFiles = Record<string, string | Uint8Array>;

/** Writes files into a folder, a new one unless given, and returns it. */
export function writeSite(files: SiteFiles, folder = scratchFolder()) {
  for (const [path, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), contents);
  }
  return folder;
}

/** A copy of the starter blog. */
export function starterBlog() {
  const folder = scratchFolder();
  for (const name of ["hugo.toml", "content"]) {
    cpSync(join(import.meta.dirname, "../..", name), join(folder, name), { recursive: true });
  }
  return folder;
}
