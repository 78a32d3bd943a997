import { SiteError } from "../support/error.ts";

/** A fault at `offset` in the text that a format was given. The caller knows the file, and adds the position. */
export class MarkupError extends SiteError {
  readonly offset: number;

  constructor(reason: string, offset: number) {
    super(reason);
    this.offset = offset;
  }
}

const MAX_DEPTH = 100;

/** Parsers and writers recurse, so nesting has a limit well within the stack's. */
export function checkDepth(depth: number, offset: number): void {
  if (depth > MAX_DEPTH) {
    throw new MarkupError(`the text is nested more than ${MAX_DEPTH} levels deep; flatten it`, offset);
  }
}
