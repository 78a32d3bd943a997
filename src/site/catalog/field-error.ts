import { SiteError } from "../../values/error.ts";

/** A fault in one field of front matter, raised where the file is not known. */
export class FieldError extends SiteError {
  readonly field: string;

  constructor(field: string, problem: string) {
    super(`${field}: ${problem}`);
    this.field = field;
  }

  /** The same fault, at the line of the file's text that sets the field. */
  in(file: string, text: string): SiteError {
    const setsField = (line: string) =>
      line
        .toLowerCase()
        .replace(/^[\s{"']+/, "")
        .startsWith(this.field);
    const line = text.split("\n", 2000).findIndex(setsField) + 1;
    return new SiteError(this.reason, line > 0 ? { file, line } : { file });
  }
}
