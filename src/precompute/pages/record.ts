import type { Asset } from "../../assets/index.ts";
import type { Served } from "../../render/types.ts";
import type { Versioned } from "../../storage/records.ts";

/** The hashes of the page files that an answer read. */
export type FileHashes = readonly number[] | "all";

export type StoredAnswer =
  /** Its body follows the record's first line, or has a row of its own. */
  | ({ readonly kind: "body" } & Served)
  | { readonly kind: "redirect"; readonly location: string }
  /** An image that the job has not come to yet, and that the engine makes on request. */
  | { readonly kind: "recipe"; readonly asset: Asset };

/** The first line of a stored answer. It holds no time of making, so an unchanged answer has unchanged bytes. */
export interface PageRecord extends Versioned {
  /** From the host's root, as a static host would name the file. */
  readonly path: string;
  readonly answer: StoredAnswer;
  readonly files: FileHashes;
  readonly expiresAt?: number | undefined;
  readonly isVolatile?: true | undefined;
  readonly showsRemote?: true | undefined;
  /** A generated asset that may hold the text of pages. It is true for as long as a page that links it is. */
  readonly isGenerated?: true | undefined;
}

/** The hashes of the files that differ between two trees. */
export type Changes = ReadonlySet<number> | "many";

export function isAffected(files: FileHashes | undefined, changes: Changes): boolean {
  if (!files || files.length === 0) return false;
  return changes === "many" || (files === "all" ? changes.size > 0 : files.some((file) => changes.has(file)));
}
