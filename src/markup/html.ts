import type { ContentFormat } from "./format.ts";

/** A page that is written in HTML is sent as it is. */
export const html: ContentFormat = {
  name: "html",
  title: "HTML",
  aliases: ["htm"],
  paragraph: undefined,
  hasRenderHooks: false,
  omitsRawHtml: false,
  parse: (text) => ({ headings: [], identifiers: [], tableOfContents: () => "", render: () => text }),
  readable: (text) => ({ html: text }),
};
