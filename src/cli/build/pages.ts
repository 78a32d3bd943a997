import { addClasses } from "../../assets/css/used-classes.ts";
import type { Asset } from "../../assets/index.ts";
import type { Renderer } from "../../render/renderer.ts";
import { walkPage } from "../../routing/walk.ts";
import { asText } from "../local/site.ts";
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
      if (this.#classes && output.kind === "document" && output.mediaType === "text/html")
        classes = classes.concat(addClasses(asText(output.body), this.#classes));
    }
    return { id, files, assets: [...assets.values()], classes };
  }
}

/** Hands out the pages' numbers, each once, to any threads that share its counter. */
export class PageQueue {
  readonly counter: Int32Array;
  readonly length: number;

  constructor(length: number, counter: Int32Array = new Int32Array(new SharedArrayBuffer(4))) {
    this.length = length;
    this.counter = counter;
  }

  get taken(): number {
    return Math.min(this.length, Atomics.load(this.counter, 0));
  }

  take(): number | undefined {
    const id = Atomics.add(this.counter, 0, 1);
    return id < this.length ? id : undefined;
  }

  close(): void {
    Atomics.store(this.counter, 0, this.length);
  }
}
