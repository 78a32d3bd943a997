import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Temporary files, which go when the import ends or is interrupted. */
export class Scratch implements Disposable {
  readonly #folder = mkdtempSync(join(tmpdir(), "deckle-import-"));
  readonly #cleanups: (() => void)[] = [() => rmSync(this.#folder, { recursive: true, force: true })];
  #count = 0;

  readonly #interrupted = (signal: NodeJS.Signals) => {
    this[Symbol.dispose]();
    console.error("Stopped. Run the same command again to go on.");
    process.kill(process.pid, signal);
  };

  constructor() {
    process.once("SIGINT", this.#interrupted).once("SIGTERM", this.#interrupted);
  }

  newPath(): string {
    return join(this.#folder, String(this.#count++));
  }

  defer(cleanup: () => void): void {
    this.#cleanups.push(cleanup);
  }

  [Symbol.dispose](): void {
    process.off("SIGINT", this.#interrupted).off("SIGTERM", this.#interrupted);
    for (const cleanup of this.#cleanups.splice(0).reverse()) cleanup();
  }
}
