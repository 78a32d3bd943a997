import { hash } from "node:crypto";
import { MarkupError } from "../markup/error.ts";
import type { ContentFormat, Document } from "../markup/format.ts";
import type { RenderOptions } from "../markup/markdown/index.ts";
import { SiteError } from "../support/error.ts";
import { templateHooks } from "./hooks.ts";
import type { ContentHost, ContentSource } from "./host.ts";
import type { Locate } from "./position.ts";

/** Connects the formats to one page: to its files, its render hooks, and the positions of its errors. */
export class Converter {
  readonly #host: ContentHost;
  readonly #file: string;

  constructor(host: ContentHost, { file }: ContentSource) {
    this.#host = host;
    this.#file = file;
  }

  parse(format: ContentFormat, text: string, locate: Locate): Document {
    const { config, needs, readFile } = this.#host;
    const warn = (message: string, offset: number) => this.#host.warn(message, locate(offset));
    return locatingFaults(locate, () => format.parse(text, { config, needs, file: this.#file, readFile, warn }));
  }

  render(document: Document, locate: Locate): string {
    const host = this.#host;
    const { config, needs } = host;
    const { enableAutoIDPrefix } = config.markup.goldmark.extensions.footnote;
    const options: RenderOptions = {
      needs,
      hooks: templateHooks({ host, locate }),
      documentId: enableAutoIDPrefix ? hash("md5", host.page.Path()).slice(0, 16) : undefined,
      onOmittedHtml() {
        if (config.ignoreLogs.includes("warning-goldmark-raw-html")) return;
        host.warn("raw HTML is left out; set markup.goldmark.renderer.unsafe to keep it", { file: locate(0).file });
      },
    };
    return locatingFaults(locate, () => document.render(options));
  }
}

function locatingFaults<T>(locate: Locate, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof MarkupError ? new SiteError(error.reason, locate(error.offset), { cause: error }) : error;
  }
}
