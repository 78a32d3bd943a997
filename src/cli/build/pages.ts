import { addClasses } from "../../assets/css/used-classes.ts";
import type { Asset } from "../../assets/index.ts";
import type { Renderer } from "../../render/renderer.ts";
import { walkPage } from "../../routing/walk.ts";
import type { OutputFolder } from "./output-folder.ts";

/** What came of writing one page. */
export interface WrittenPage {
  readonly id: number;
  /** Each begins with a slash. */
  readonly files: readonly string[];
  readonly assets: readonly Asset[];
  /** Those that no earlier page of this thread had. */
  readonly classes: readonly string[];
}

/** Writes one thread's share of the pages. */
export class PageWriter {
  readonly #renderer: Renderer;
  readonly #folder: OutputFolder;
  readonly #classes: Set<string> | undefined;

  constructor(renderer: Renderer, folder: OutputFolder, gathersClasses: boolean) {
    this.#renderer = renderer;
    this.#folder = folder;
    this.#classes = gathersClasses ? new Set() : undefined;
  }

  async write(id: number): Promise<WrittenPage> {
    const assets = new Map<string, Asset>();
    const files: string[] = [];
    let classes: string[] = [];
    for await (const [file, output] of walkPage(this.#renderer, id, assets)) {
      if (!output || files.includes(file)) continue;
      if (await this.#folder.write(this.#renderer.context, file.slice(1), output)) files.push(file);
      const html = output.kind === "document" && output.mediaType === "text/html" && output.body;
      if (this.#classes && typeof html === "string") classes = classes.concat(addClasses(html, this.#classes));
    }
    return { id, files, assets: [...assets.values()], classes };
  }
}

/** A byte for each page, which threads share. It is set once one has taken the page. */
export const newClaims = (pages: number): Uint8Array => new Uint8Array(new SharedArrayBuffer(pages));

/**
 * Takes, one at a time, each page that no other thread has taken. Threads start far apart, because neighbouring pages
 * share work, such as a section's menu or a language's search index.
 */
export function* claimPages(claims: Uint8Array, start: number): Iterable<number> {
  for (let step = 0; step < claims.length; step++) {
    const id = (start + step) % claims.length;
    if (Atomics.exchange(claims, id, 1) === 0) yield id;
  }
}
