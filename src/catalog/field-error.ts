import { SettingError } from "../config/settings.ts";
import { SiteError } from "../support/error.ts";

/** A fault in one field of front matter, raised where the file is not known. */
export class FieldError extends SiteError {
  readonly field: string;

  constructor(field: string, problem: string) {
    super(`${field}: ${problem}`);
    this.field = field;
  }
}

/** Runs work on a file's front matter, and gives its faults the line that sets the field. */
export function inFrontMatter<T>(file: string, text: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof SiteError) || error.position) throw error;
    const field = error instanceof FieldError ? error.field : error instanceof SettingError ? error.keys[0] : undefined;
    const setsField = (line: string) =>
      field !== undefined &&
      line
        .toLowerCase()
        .replace(/^[\s{["']+/, "")
        .startsWith(field);
    const line = Math.max(0, text.split("\n", 2000).findIndex(setsField)) + 1;
    throw new SiteError(error.reason, { file, line }, { cause: error });
  }
}
