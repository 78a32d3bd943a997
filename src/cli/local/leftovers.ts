import { readdirSync, realpathSync, rmdirSync, rmSync, statSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { CommandError } from "../command.ts";

const SOURCE_FOLDER = /^(archetypes|assets|config|content|data|i18n|layouts|static|themes|_vendor)(\/|$)/;
const SITE_CONFIG = /^(hugo|config)\.(toml|ya?ml)$/;

/**
 * The files in an output folder that a build did not write, by their paths within it. Names at its top that begin
 * with a dot, such as `.git`, are the host's own. Links are not followed.
 */
export function findLeftovers(out: string, written: ReadonlySet<string>): string[] {
  const found: string[] = [];
  const idOf = (file: string) => statSync(join(out, file), { bigint: true, throwIfNoEntry: false })?.ino ?? -1n;
  const folded = new Map([...written].map((file) => [fold(file), file]));
  // Where the file system ignores case or how accents are encoded, a written file keeps the name that it had.
  const isRespelt = (file: string) => folded.has(fold(file)) && idOf(folded.get(fold(file)) as string) === idOf(file);
  const visit = (prefix: string): void => {
    for (const entry of readdirSync(join(out, prefix), { withFileTypes: true })) {
      const file = prefix + entry.name;
      if (file.startsWith(".")) continue;
      if (entry.isDirectory()) visit(`${file}/`);
      else if (!written.has(file) && !isRespelt(file) && !(entry.isSymbolicLink() && leadsToWritten(file)))
        found.push(file);
    }
  };
  const leadsToWritten = (link: string) => [...written].some((file) => file.startsWith(`${link}/`));
  visit("");
  return found.sort();
}

const fold = (file: string): string => file.normalize("NFC").toLowerCase();

/** Deletes the files, and the folders that this leaves empty. */
export function removeLeftovers(out: string, files: readonly string[]): void {
  for (const file of files) {
    rmSync(join(out, file), { force: true });
    for (let folder = dirname(file); folder !== "." && readdirSync(join(out, folder)).length === 0; ) {
      rmdirSync(join(out, folder));
      folder = dirname(folder);
    }
  }
}

/** Refuses a folder where cleaning would delete sources: this site's, or those of another. */
export function checkMayClean(out: string, site: string): void {
  if (!statSync(out, { throwIfNoEntry: false })?.isDirectory()) return;
  const fromSite = relative(realpathSync(site), realpathSync(out)).replaceAll(sep, "/");
  const holdsSite = /^(\.\.(\/|$))*$/.test(fromSite);
  const names = readdirSync(out);
  const isASite = names.includes("content") && names.some((name) => SITE_CONFIG.test(name));
  if (!holdsSite && !SOURCE_FOLDER.test(fromSite) && !isASite) return;
  throw new CommandError(`--clean would delete a site's sources in ${out}. Give --out a folder of its own`);
}
