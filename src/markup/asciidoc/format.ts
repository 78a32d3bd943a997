import { hash } from "node:crypto";
import type { AsciiDocConfig } from "../../config/types.ts";
import type { Need } from "../../passes/needs.ts";
import type { ContentFormat } from "../format.ts";
import { type Heading, tableOfContents } from "../table-of-contents.ts";
import type { Converted } from "./convert.ts";
import { withIncludes } from "./includes.ts";

/** Asciidoctor is asynchronous, so it runs between passes. */
const conversion = (text: string, settings: AsciiDocConfig): Need<Converted> => ({
  key: `asciidoc/${hash("sha1", JSON.stringify([text, settings]))}`,
  load: async () => (await import("./convert.ts")).convert(text, settings),
  weigh: ({ html }) => 2 * html.length,
});

const idsOf = (headings: readonly Heading[]): string[] =>
  headings.flatMap(({ id, headings }) => [id, ...idsOf(headings)]);

export const asciidoc: ContentFormat = {
  name: "asciidoc",
  title: "AsciiDoc",
  aliases: ["adoc", "ad", "asciidocext"],
  paragraph: { tag: "div", open: '<div class="paragraph">\n<p>', close: "</p>\n</div>" },
  hasRenderHooks: false,
  omitsRawHtml: false,
  parse(text, context) {
    const { asciidocExt, tableOfContents: contents } = context.config.markup;
    for (const name of asciidocExt.extensions) {
      context.warn(
        `the Asciidoctor extension "${name}" is Ruby, and does not run; what it would draw is shown as text`,
        0,
      );
    }
    const { html = "", headings = [] } = context.needs.want(conversion(withIncludes(text, context), asciidocExt)) ?? {};
    const belowTitle = [{ id: "", level: 0, title: "", headings }];
    return {
      headings,
      identifiers: idsOf(headings).sort(),
      tableOfContents: () =>
        headings.length > 0
          ? tableOfContents(belowTitle, contents.startLevel, contents.endLevel, contents.ordered)
          : "",
      render: () => html,
    };
  },
  readable: async (text) => (await import("./convert.ts")).convert(text.replace(/^include::.*/gm, ""), {}),
};
