import { SiteError, type Warn } from "../support/error.ts";
import { byPath, type NamedBlob } from "./shards.ts";
import { PAGE_EXTENSION } from "./site-files.ts";

/** Only a page or an adapter can hide anything. */
const MAY_HIDE = new RegExp(`^(?!(?:themes/[^/]+/)?static/).*\\.(?:${PAGE_EXTENSION}|gotmpl)$`, "i");
const HIDING_FIELD =
  /^\W*(private|draft|headless)\W+(true|yes)\b|^\W*(published\W+(false|no)\b|expirydate|publishdate)/im;

/**
 * Orders files by their paths, which are in NFC. That makes one path of two names that differ only in how an accent
 * is encoded, and such files come back as `twins`, each group in an order that no file system affects.
 */
export function sortFiles<T extends NamedBlob>(files: T[]): { files: T[]; twins: T[][] } {
  files.sort((a, b) => byPath(a, b) || (a.id < b.id ? -1 : a.id > b.id ? 1 : 0));
  const isRepeat = (file: T, at: number) => file.path === files[at - 1]?.path;
  const repeated = new Set(files.filter(isRepeat).map(({ path }) => path));
  if (repeated.size === 0) return { files, twins: [] };
  const twins = Map.groupBy(
    files.filter(({ path }) => repeated.has(path)),
    ({ path }) => path,
  );
  return { files: files.filter((file, at) => !isRepeat(file, at)), twins: [...twins.values()] };
}

/** Those whose text `checkTwins` needs. */
export const twinsToRead = <T extends NamedBlob>(twins: readonly T[][]): T[] =>
  twins.filter((group) => differ(group) && MAY_HIDE.test(group[0]?.path ?? "")).flat();

const differ = (group: readonly NamedBlob[]): boolean => group.some(({ id }) => id !== group[0]?.id);

/** Warns of each. Refuses two pages of which one may be hidden, since publishing the other could show its text or files. */
export function checkTwins<T extends NamedBlob>(twins: readonly T[][], textOf: (file: T) => string, warn: Warn): void {
  const problem = "two files have this name, with its accents encoded differently";
  const hiding = twinsToRead(twins).find((file) => HIDING_FIELD.test(textOf(file)));
  if (hiding) throw new SiteError(`${problem}, and one may be hidden. Remove or rename one`, { file: hiding.path });
  for (const group of twins) {
    const outcome = differ(group) ? "They differ, and only one is published" : "They are the same";
    warn(`${problem}. ${outcome}. Remove or rename one`, { file: group[0]?.path ?? "" });
  }
}
