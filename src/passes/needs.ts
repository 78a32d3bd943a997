import type { FileEntry, Storage } from "../storage/types.ts";

/** Something that a synchronous pass may turn out to need. */
export interface Need<T> {
  /** Names the value in full, since loaded values are shared between requests and releases. */
  readonly key: string;
  load(storage: Storage): Promise<T>;
  /** The value, if it can be had without waiting. That saves a pass. */
  loadNow?(storage: Storage): T | undefined;
  /** Roughly how many bytes the value holds on to. Without it, the value lasts for this render only. */
  weigh?(value: T): number;
}

/** How synchronous code asks for what is asynchronous. A pass that missed anything is run again. */
export interface Needs {
  /** The value if it is at hand. Otherwise undefined: go on with a placeholder. A failed load throws here. */
  want<T>(need: Need<T>): T | undefined;
  /** As `want`, for when no placeholder will do: throws `pending`. */
  require<T>(need: Need<T>): T;
  /** Runs `make`, and tells whether it had all that it asked for. A value made from a placeholder must not be kept. */
  attempt<T>(make: () => T): { readonly value: T; readonly isComplete: boolean };
  /** Runs `make`, and throws `pending` if it used a placeholder. So what it returns is safe to keep. */
  complete<T>(make: () => T): T;
}

/** A site's files, for synchronous code. Every method may throw `pending`. */
export interface Files {
  get(path: string): FileEntry | undefined;
  /** Everything under a folder, at any depth, in path order. The root is "". */
  list(folder: string): FileEntry[];
  /** The names directly in a folder, without reading through its subfolders. */
  children(folder: string): { name: string; isFolder: boolean }[];
  read(entry: FileEntry): Uint8Array;
  /** As `read`, but gives undefined in place of throwing, so that one pass can ask for many files. */
  want(entry: FileEntry): Uint8Array | undefined;
}
