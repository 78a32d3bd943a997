import type { Params } from "../go/values/value.ts";
import type { FileDates } from "./dates.ts";
import type { Kind, Uncommon } from "./entry.ts";

/** What a page's entry is worked out from. */
export interface PageSource {
  readonly site: number;
  readonly kind: Kind;
  /** Its path with capitals and spaces as they were written. */
  readonly spelledPath: string;
  readonly file: string;
  readonly frontMatter: Params;
  readonly flags: number;
  readonly more: Uncommon;
  /** What follows its front matter. */
  readonly text?: string;
  readonly hasCjkText?: boolean;
  readonly fileDates?: FileDates;
}
