import { firstWhere } from "../support/binary-search.ts";
import { ID_LENGTH } from "./ids.ts";
import type { FileEntry } from "./types.ts";

/** One shard's files, held by column, so that an isolate has room for every shard of a large site. */
export class FileTable {
  readonly #paths: string[];
  readonly #ids: string;
  readonly #objects: string[];
  readonly #offsets: Uint32Array;
  readonly #lengths: Uint32Array;

  constructor(files: readonly FileEntry[]) {
    this.#paths = files.map(({ path }) => path);
    this.#ids = files.map(({ id }) => id).join("");
    this.#objects = files.map(({ ref }) => ref[0]);
    this.#offsets = Uint32Array.from(files, ({ ref }) => ref[1]);
    this.#lengths = Uint32Array.from(files, ({ ref }) => ref[2]);
  }

  /** Roughly. */
  get bytes(): number {
    return this.#paths.reduce((sum, path) => sum + path.length + ID_LENGTH + 32, 0);
  }

  get(path: string): FileEntry | undefined {
    const position = this.#positionOf(path);
    return this.#paths[position] === path ? this.#at(position) : undefined;
  }

  /** The files from `start` up to, but without, `end`. */
  between(start: string, end: string): FileEntry[] {
    const first = this.#positionOf(start);
    return Array.from({ length: this.#positionOf(end) - first }, (_, offset) => this.#at(first + offset));
  }

  #positionOf(path: string): number {
    return firstWhere(this.#paths.length, (position) => (this.#paths[position] as string) >= path);
  }

  #at(position: number): FileEntry {
    return {
      path: this.#paths[position] as string,
      id: this.#ids.slice(position * ID_LENGTH, (position + 1) * ID_LENGTH),
      ref: [this.#objects[position] as string, this.#offsets[position] as number, this.#lengths[position] as number],
    };
  }
}
