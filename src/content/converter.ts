import { hash } from "node:crypto";
import type { SiteConfig } from "../config/types.ts";
import { Markdown, type MarkdownDocument, MarkdownError, type RenderOptions } from "../markup/markdown/index.ts";
import { SiteError } from "../support/error.ts";
import { templateHooks } from "./hooks.ts";
import type { ContentHost, ContentSource } from "./host.ts";
import type { Locate } from "./position.ts";

const MARKUP_NAMES = new Map<string, ContentSource["markup"]>([
  ["markdown", "markdown"],
  ["md", "markdown"],
  ["mdown", "markdown"],
  ["goldmark", "markdown"],
  ["html", "html"],
  ["htm", "html"],
]);

const engines = new WeakMap<SiteConfig, Markdown>();

function engineFor(config: SiteConfig): Markdown {
  const engine = engines.get(config) ?? new Markdown(config.markup, { emoji: config.enableEmoji });
  engines.set(config, engine);
  return engine;
}

export function resolveMarkup(name: string): ContentSource["markup"] {
  const markup = MARKUP_NAMES.get(name.toLowerCase());
  if (!markup) throw new SiteError(`Deckle does not render the markup "${name}"; convert the text to Markdown or HTML`);
  return markup;
}

export function parseMarkdown(host: ContentHost, text: string, locate: Locate): MarkdownDocument {
  return locatingFaults(locate, () => engineFor(host.config).parse(text, host.needs));
}

export function renderMarkdown(host: ContentHost, document: MarkdownDocument, locate: Locate): string {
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
  return locatingFaults(locate, () => engineFor(config).render(document, options));
}

function locatingFaults<T>(locate: Locate, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof MarkdownError ? new SiteError(error.reason, locate(error.offset), { cause: error }) : error;
  }
}
