import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

/** A file to write: its contents, or the file that it is a copy of. */
export interface Write {
  readonly target: string;
  readonly contents: string | Uint8Array | { readonly source: string };
}

/** Writes with synchronous calls, since for small files a trip to the thread pool costs more than the write. */
export class Disk {
  readonly #made = new Set<string>();

  write({ target, contents }: Write): void {
    const folder = dirname(target);
    if (!this.#made.has(folder)) mkdirSync(folder, { recursive: true });
    this.#made.add(folder);
    if (typeof contents === "string" || contents instanceof Uint8Array) writeFileSync(target, contents);
    else copyFileSync(contents.source, target);
  }
}
