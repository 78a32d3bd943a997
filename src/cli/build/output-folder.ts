import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { locationOf } from "../../folder/open.ts";
import type { Output, RequestContext } from "../../render/types.ts";
import { SiteError } from "../../support/error.ts";
import { contentsOf } from "../local/site.ts";

/** Writes with synchronous calls, since for small files a trip to the thread pool costs more than the write. */
export class OutputFolder {
  readonly #root: string;
  readonly #made = new Set<string>();

  constructor(root: string) {
    this.#root = root;
    mkdirSync(root, { recursive: true });
  }

  /** False if a static host holds nothing for the output. */
  async write(context: RequestContext, file: string, output: Output): Promise<boolean> {
    const source = output.kind === "file" && locationOf(output.file.ref);
    if (source) {
      copyFileSync(source, this.#prepare(file));
      return true;
    }
    const contents = await contentsOf(context, output);
    if (contents !== undefined) writeFileSync(this.#prepare(file), contents);
    return contents !== undefined;
  }

  #prepare(file: string): string {
    const target = join(this.#root, file);
    if (!target.startsWith(join(this.#root, sep)))
      throw new SiteError(`the URL ${file} leads outside the site; remove its ".."`);
    const folder = dirname(target);
    if (!this.#made.has(folder)) mkdirSync(folder, { recursive: true });
    this.#made.add(folder);
    return target;
  }
}
