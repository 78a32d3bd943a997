/**
 * What a rendered value depends on, besides the settings, templates, catalog and files other than pages, on which
 * every value is taken to depend.
 */
export interface Inputs {
  /** The page files that it read. */
  readonly files: readonly string[] | "all";
  /** When something that it made of the clock will change, or Infinity. */
  readonly expiresAt: number;
  /** It shows the clock in a way that may change at any moment. */
  readonly isVolatile: boolean;
  /** It shows a remote file, which the scheduled job may replace. */
  readonly showsRemote: boolean;
}

/** A value that read more page files than this is taken to have read them all. */
const MOST_FILES = 256;

export const NO_INPUTS: Inputs = { files: [], expiresAt: Infinity, isVolatile: false, showsRemote: false };

export const listFiles = (paths: readonly string[]): Inputs["files"] => (paths.length > MOST_FILES ? "all" : paths);

export function combineInputs(parts: readonly Inputs[]): Inputs {
  const first = parts.find((part) => part !== NO_INPUTS);
  if (!first || parts.every((part) => part === first || part === NO_INPUTS)) return first ?? NO_INPUTS;
  let files: Set<string> | undefined = new Set();
  let expiresAt = Infinity;
  let isVolatile = false;
  let showsRemote = false;
  for (const part of parts) {
    if (part.files === "all" || (files && files.size > MOST_FILES)) files = undefined;
    else for (const file of part.files) files?.add(file);
    expiresAt = Math.min(expiresAt, part.expiresAt);
    isVolatile ||= part.isVolatile;
    showsRemote ||= part.showsRemote;
  }
  return { files: files ? listFiles([...files]) : "all", expiresAt, isVolatile, showsRemote };
}
