import { mkdirSync } from "node:fs";
import { join, sep } from "node:path";
import { isMainThread } from "node:worker_threads";
import { locationOf } from "../../folder/open.ts";
import type { Output, RequestContext } from "../../render/types.ts";
import { SiteError } from "../../support/error.ts";
import { contentsOf } from "../local/site.ts";
import { Disk } from "./disk.ts";
import type { DiskThread } from "./disk-thread.ts";

/** A smaller site is written sooner than a thread would start. */
const FILES_BEFORE_A_THREAD = 100;

/** Where a build's files go. Call `flush` to be sure that they are there, and then dispose of it. */
export class OutputFolder implements AsyncDisposable {
  readonly #root: string;
  readonly #disk = new Disk();
  #thread: DiskThread | undefined;
  #count = 0;

  constructor(root: string) {
    this.#root = join(root, sep);
    mkdirSync(root, { recursive: true });
  }

  /** False if a static host holds nothing for the output. */
  async write(context: RequestContext, file: string, output: Output): Promise<boolean> {
    const source = output.kind === "file" && locationOf(output.file.ref);
    const contents = source ? { source } : await contentsOf(context, output);
    if (contents === undefined) return false;
    const target = join(this.#root, file);
    if (!target.startsWith(this.#root)) throw new SiteError(`the URL ${file} leads outside the site; remove its ".."`);
    // The thread loads only its own module, which the import keeps apart from the engine.
    if (++this.#count === FILES_BEFORE_A_THREAD && isMainThread)
      this.#thread = new (await import("./disk-thread.ts")).DiskThread();
    await (this.#thread ?? this.#disk).write({ target, contents });
    return true;
  }

  async flush(): Promise<void> {
    await this.#thread?.flush();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#thread?.stop();
  }
}
