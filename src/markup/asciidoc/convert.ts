import { type AbstractBlock, load, NullLogger, type Section } from "@asciidoctor/core";
import type { AsciiDocConfig } from "../../config/types.ts";
import { SiteError } from "../../support/error.ts";
import type { Heading } from "../table-of-contents.ts";

export interface Converted {
  readonly html: string;
  /** Those of its table of contents, which it has only if the `toc` attribute is set. */
  readonly headings: Heading[];
}

/** These would have Asciidoctor read files or ask other hosts. A document cannot turn them on again. */
const LOCKED = { "data-uri": null, "allow-uri-read": null, docinfo: null, "max-include-depth": "0" };
const CONTENTS = /<div id="toc"[^>]*>\n(?:<div id="toctitle"[^>]*>.*<\/div>\n)[\s\S]*?<\/ul>\n<\/div>\n?/;

function headingsOf(blocks: readonly AbstractBlock<string>[], depth: number): Heading[] {
  return (blocks as Section[]).map((section) => ({
    id: section.getId() ?? "",
    level: (section.getLevel() ?? 0) + 1,
    title: (section.isNumbered() ? `${section.sectnum()} ` : "") + (section.getTitle() ?? ""),
    headings: depth > 1 ? headingsOf(section.getSections(), depth - 1) : [],
  }));
}

export async function convert(text: string, settings: Partial<AsciiDocConfig>): Promise<Converted> {
  const given = Object.entries(settings.attributes ?? {}).map(([name, value]) => [
    name,
    value === false ? null : value,
  ]);
  const attributes = { ...(settings.sectionNumbers && { sectnums: "" }), ...Object.fromEntries(given), ...LOCKED };
  try {
    // Safe mode keeps it within its base folder, and that does not exist.
    const options = {
      safe: "safe",
      base_dir: "/deckle/no-files",
      standalone: settings.noHeaderOrFooter === false,
      attributes,
    };
    const document = await load(text, { ...options, logger: new NullLogger() });
    const html = `${await document.convert()}\n`;
    const headings = CONTENTS.test(html)
      ? headingsOf(document.getSections(), Number(document.getAttribute("toclevels", "2")))
      : [];
    return { html: settings.preserveTOC ? html : html.replace(CONTENTS, ""), headings };
  } catch (cause) {
    throw new SiteError(`Asciidoctor: ${(cause as Error).message}`, undefined, { cause });
  }
}
