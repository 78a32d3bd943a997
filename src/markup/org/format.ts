import { escapeHtml } from "../../go/text/html-escape.ts";
import type { Need } from "../../passes/needs.ts";
import type { ContentFormat } from "../format.ts";
import { highlight } from "../highlight/index.ts";
import { entitiesFor } from "../markdown/escape.ts";

const load = () => Promise.all([import("./blocks.ts"), import("./writer.ts")]);
const library: Need<Awaited<ReturnType<typeof load>>> = { key: "org", load, weigh: () => 0 };

export const org: ContentFormat = {
  name: "org",
  title: "Org",
  aliases: [],
  paragraph: { tag: "p", open: "<p>", close: "</p>" },
  divider: /^# more\b[ \t\r\n]*|<!--more-->[ \t\r\n]*/m,
  hasRenderHooks: false,
  omitsRawHtml: false,
  parse(text, { config, needs, warn }) {
    const unread = /^[ \t]*#\+(include|setupfile|macro):/im.exec(text);
    if (unread)
      warn(`#+${unread[1]} is not read, so what it would add is left out; put the text in the page`, unread.index);
    const [{ readBlocks }, { OrgWriter }] = needs.require(library);
    // Org writes HTML's entities with a backslash.
    const entities = entitiesFor(
      (text.match(/\\[a-zA-Z]+\d*/g) ?? []).map((name) => `&${name.slice(1)};`).join(""),
      needs,
    );
    const code = (source: string, language: string) =>
      highlight(source, language, undefined, config.markup.highlight, needs);
    const writer = new OrgWriter(readBlocks(text.replaceAll("\0", "\ufffd")), { entities, code });
    return { headings: [], identifiers: [], tableOfContents: () => writer.tableOfContents, render: () => writer.html };
  },
  async readable(text, { entities }) {
    const [{ readBlocks }, { OrgWriter }] = await load();
    return new OrgWriter(readBlocks(text), { entities, code: escapeHtml });
  },
};
