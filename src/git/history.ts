import type { Need } from "../passes/needs.ts";
import { decodeRecord, type Versioned } from "../storage/records.ts";
import { REPOSITORY } from "../storage/reserved-paths.ts";
import { PAGE_EXTENSION } from "../storage/site-files.ts";
import type { FileEntry } from "../storage/types.ts";

/** A commit that is no merge and changed a page. Dates are in ISO 8601, with their offsets. */
export interface Commit {
  readonly hash: string;
  readonly authorName: string;
  readonly authorEmail: string;
  readonly authorDate: string;
  readonly commitDate: string;
  readonly subject: string;
  readonly body: string;
  /** From the site's root. */
  readonly files: readonly string[];
}

/** How far a walk from one commit back through its ancestors has come. */
export interface Log {
  readonly head: string;
  /** Newest first, as `git log` has them. */
  readonly commits: readonly Commit[];
  /** The start of the id of every commit that was walked, end to end. */
  readonly seen: string;
}

/** What `HISTORY_FILE` holds. One that a folder gave has no head, since its clone may be shallow. */
export interface StoredHistory extends Versioned, Log {
  /** The site's folder in the repository. */
  readonly folder: string;
  /** When each page's file was saved, in milliseconds, if it came from a folder and the site asks. */
  readonly saved?: Readonly<Record<string, number>> | undefined;
  /** A walk from a newer head that has yet to reach these commits. */
  readonly unfinished?: (Log & { readonly next: readonly string[]; readonly hasMetHead: boolean }) | undefined;
}

const MOST_FOR_A_FILE = 100;
const MAY_BE_PAGE = new RegExp(`^(?!(?:.*/)?(?:layouts|static|node_modules)/).*\\.${PAGE_EXTENSION}$`, "i");

export const mayBePage = (path: string): boolean => MAY_BE_PAGE.test(path);

/** The site's name for a file of the repository, if that may be a page. */
export function pageFileOf(path: string, folder: string): string[] {
  const own =
    folder === "" ? path : path.startsWith(`${folder}/`) ? path.slice(folder.length + 1) : `${REPOSITORY}/${path}`;
  return mayBePage(own) ? [own.normalize("NFC")] : [];
}

/** Keeps each file's newest commits only, so that the history grows with the site and not with its age. */
export function trimmed(commits: readonly Commit[]): Commit[] {
  const counts = new Map<string, number>();
  const hasRoom = (file: string) => (counts.set(file, (counts.get(file) ?? 0) + 1).get(file) ?? 0) <= MOST_FOR_A_FILE;
  return commits
    .map((commit) => ({ ...commit, files: commit.files.filter(hasRoom) }))
    .filter(({ files }) => files.length > 0);
}

export class History {
  readonly #commits = new Map<string, Commit[]>();
  readonly #saved: Readonly<Record<string, number>>;

  constructor(bytes?: Uint8Array) {
    const stored = bytes && decodeRecord<StoredHistory>(bytes, "The history");
    this.#saved = stored?.saved ?? {};
    for (const commit of stored?.commits ?? []) {
      for (const file of commit.files) this.#commits.set(file, [...this.commitsOf(file), commit]);
    }
  }

  /** Newest first. */
  commitsOf(file: string): readonly Commit[] {
    return this.#commits.get(file) ?? [];
  }

  /** In milliseconds. Where there was no file, as in a deploy from git, it is the time of the last commit. */
  savedAt(file: string): number | undefined {
    const [last] = this.commitsOf(file);
    return this.#saved[file] ?? (last && Date.parse(last.commitDate));
  }

  /** The files to which two histories give different dates. */
  differences(other: History): Set<string> {
    const files = [this, other].flatMap((one) => [...one.#commits.keys(), ...Object.keys(one.#saved)]);
    const datesIn = (one: History, file: string) => `${one.commitsOf(file)[0]?.authorDate} ${one.savedAt(file)}`;
    return new Set(files.filter((file) => datesIn(this, file) !== datesIn(other, file)));
  }
}

export const historyNeed = ({ id, ref }: FileEntry): Need<History> => ({
  key: `history/${id}`,
  load: async ({ blobs }) => new History(await blobs.read(ref)),
  weigh: () => 2 * ref[2],
});
