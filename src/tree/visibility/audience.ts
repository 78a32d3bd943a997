import type { Entry } from "../../catalog/entry.ts";
import type { SiteConfig } from "../../config/types.ts";
import type { VisibilityRules } from "./rules.ts";

/** Who is reading. A preview also shows drafts and scheduled pages, and the owner sees every page. */
export type Audience = "public" | "preview" | "owner";

export interface Reader {
  readonly audience: Audience;
  /** The path of one hidden page to serve all the same, for a shared link. No list shows it. */
  readonly alsoShow?: string;
  /** The files of pages that count as private, whatever they say. */
  readonly withheld?: readonly string[];
}

/** Whether this reader sees just what any visitor does. Only such a reader's answers may be stored or cached. */
export const isAnyVisitor = ({ audience, alsoShow }: Reader): boolean =>
  audience === "public" && alsoShow === undefined;

/** For cache keys: readers with different names may see different pages. */
export const readerName = ({ audience, alsoShow, withheld }: Reader): string =>
  JSON.stringify([audience, alsoShow, withheld]);

/** `[deckle] private` closes the whole site to visitors. */
export const isPrivateSite = (config: SiteConfig): boolean => config.deckle.private;

/** Whether the reader needs a shared link to see anything. A preview's URL cannot be guessed, so it serves as one. */
export const isClosedTo = ({ audience }: Reader, config: SiteConfig): boolean =>
  audience === "public" && isPrivateSite(config);

/** What a reader sees at the time `at`. `pathsOf` gives the URL paths of a page's outputs. */
export function rulesFor(reader: Reader, at: number, pathsOf: (entry: Entry) => string[]): VisibilityRules {
  const { audience, alsoShow, withheld } = reader;
  return {
    at,
    showsUnpublished: audience !== "public",
    showsPrivate: audience === "owner",
    showsExpired: audience === "owner",
    withheld: withheld && new Set(withheld),
    isShared: alsoShow === undefined ? undefined : (entry) => pathsOf(entry).includes(alsoShow),
  };
}
