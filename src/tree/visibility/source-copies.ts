import { PAGE_EXTENSION } from "../../storage/site-files.ts";

const BACKUP = String.raw`(?:bak|backup|orig|old|tmp|temp|sav|save|sw[a-p]|rej|copy|new|part|\d+)`;
/** Quick, since every file of every bundle is asked. */
const MAY_BE_COPY = new RegExp(`\\.${PAGE_EXTENSION}[^a-z/][^/]*$|\\.${BACKUP}$`, "i");
const AFTER_EXTENSION = new RegExp(`^(.*?\\.${PAGE_EXTENSION})([^a-z/][^/]*)$`, "i");
const BACKUP_ENDING = new RegExp(`[._ -]${BACKUP}$|[~#]$`, "i");

/** A file that is named after a page's source, as editors, `sed -i` and merges name their copies. */
export interface SourceCopy {
  /** The page's file without its extension: `content/p` for `content/p.md.bak` and for `content/p.tmp`. */
  readonly stem: string;
  /** It can be nothing but a copy of a page, even if no such page is left. `index.html.gz` may be a download. */
  readonly isBackup: boolean;
}

export const stemOf = (file: string): string => file.replace(/\.[^./]*$/, "");

export function asSourceCopy(file: string): SourceCopy | undefined {
  if (!MAY_BE_COPY.test(file)) return undefined;
  const [, source, ending = ""] = AFTER_EXTENSION.exec(file.replace(/\/#(?=[^/]*#$)/, "/")) ?? [];
  return { stem: stemOf(source ?? file), isBackup: BACKUP_ENDING.test(ending) };
}
