import type { SiteConfig } from "../../config/types.ts";
import type { ContentFormat } from "../format.ts";
import { tableOfContents } from "../table-of-contents.ts";
import { Markdown } from "./index.ts";
import { readableMarkdown } from "./readable.ts";

const parsers = new WeakMap<SiteConfig, Markdown>();

function parserFor(config: SiteConfig): Markdown {
  const parser = parsers.get(config) ?? new Markdown(config.markup, { emoji: config.enableEmoji });
  parsers.set(config, parser);
  return parser;
}

/** Any headings, and then a line that begins a paragraph. Hooks may drop a table or an underlined heading. */
const OPENS_WITH_PARAGRAPH =
  /^(?:#+ [^\n{]*\n|\r?\n)*[a-zA-Z\u00c0-\u1fff\u3040-\ud7a3][^\n]*(?:\n[a-zA-Z][^\n]*)*(?:\n\r?\n|\n?$)/;

export const markdown: ContentFormat = {
  name: "markdown",
  title: "Markdown",
  aliases: ["md", "mdown", "goldmark"],
  paragraph: { tag: "p", open: "<p>", close: "</p>" },
  hasRenderHooks: true,
  omitsRawHtml: true,
  surelyShows(text) {
    const opening = OPENS_WITH_PARAGRAPH.exec(text)?.[0];
    return opening !== undefined && !opening.includes("{{");
  },
  parse(text, { config, needs }) {
    const parser = parserFor(config);
    const document = parser.parse(text, needs);
    const { headings, identifiers } = document;
    const { startLevel, endLevel, ordered } = config.markup.tableOfContents;
    return {
      headings,
      identifiers,
      tableOfContents: () => tableOfContents(headings, startLevel, endLevel, ordered),
      render: (options) => parser.render(document, options),
    };
  },
  readable: (text, { showsHtml, entities }) => ({ text: readableMarkdown(text, showsHtml, entities) }),
};
