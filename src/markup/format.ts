import type { SiteConfig } from "../config/types.ts";
import type { Needs } from "../passes/needs.ts";
import { SiteError } from "../support/error.ts";
import { asciidoc } from "./asciidoc/format.ts";
import { html } from "./html.ts";
import type { Entities } from "./markdown/escape.ts";
import { markdown } from "./markdown/format.ts";
import type { RenderOptions } from "./markdown/index.ts";
import { org } from "./org/format.ts";
import type { Heading } from "./table-of-contents.ts";

/** A new format is a module that exports a `ContentFormat`, and a row here. CONTRIBUTING.md says what a new extension needs. */
const FORMATS: readonly ContentFormat[] = [markdown, html, asciidoc, org];

/** The formats that Hugo hands to a program that has no counterpart in a Worker. */
const REFUSED = [
  { names: ["rst"], title: "reStructuredText", program: "rst2html", reader: "rst" },
  { names: ["pandoc", "pdc"], title: "Pandoc's Markdown", program: "pandoc", reader: "markdown" },
];

/** A language in which a page's text is written. No code outside its module knows one format from another. */
export interface ContentFormat {
  /** The subtype of its media type, as in text/markdown. It is stored in the catalog, so it must never change. */
  readonly name: string;
  /** For messages. */
  readonly title: string;
  /** The other names by which `markup` may choose it. */
  readonly aliases: readonly string[];
  /** What it writes around a paragraph. Summaries are cut at its end. Undefined if the author writes the tags. */
  readonly paragraph: Paragraph | undefined;
  /** What ends a summary, with the white space after it, if not only `<!--more-->` does. */
  readonly divider?: RegExp;
  /** Whether render hooks run, which then need to know which page included text came from. */
  readonly hasRenderHooks: boolean;
  /** Whether raw HTML is left out unless `markup.goldmark.renderer.unsafe` is set. */
  readonly omitsRawHtml: boolean;
  /**
   * Parses text in which shortcodes have been replaced. Throws a `MarkupError`. It is synchronous, so a library is
   * loaded through `context.needs`, and until it has arrived any document will do.
   */
  parse(text: string, context: ParseContext): Document;
  /** True only if a text, which may call shortcodes, gives some output whatever they and the hooks print. */
  surelyShows?(text: string): boolean;
  /** What a reader sees of a text that has no shortcodes, for the search index. It must not read other files. */
  readable(text: string, options: ReadableOptions): Readable | Promise<Readable>;
}

export interface Paragraph {
  /** The outermost element. */
  readonly tag: string;
  readonly open: string;
  readonly close: string;
}

export interface ParseContext {
  readonly config: SiteConfig;
  readonly needs: Needs;
  /** The page's file, from the site's root. */
  readonly file: string;
  /** The text of a file that this reader may see, by its path from the site's root. May throw `pending`. */
  readFile(path: string): string | undefined;
  warn(message: string, offset: number): void;
}

/** A parsed text. Rendering does not change it. */
export interface Document {
  readonly headings: readonly Heading[];
  /** The ids in `.Fragments.Identifiers`, sorted. Related content is found by them too. */
  readonly identifiers: readonly string[];
  tableOfContents(): string;
  render(options: RenderOptions): string;
}

export interface ReadableOptions {
  readonly showsHtml: boolean;
  /** All of HTML's named entities. */
  readonly entities: Entities;
}

export type Readable = { readonly text: string } | { readonly html: string };

/** The format of a page that names none, and of text that a template passes in on an HTML page. */
export const DEFAULT_FORMAT = markdown;

const BY_NAME = new Map(FORMATS.flatMap((format) => [format.name, ...format.aliases].map((name) => [name, format])));

/** Throws a SiteError for a format that is not rendered. */
export function formatNamed(written: string): ContentFormat {
  const name = written.toLowerCase();
  const format = BY_NAME.get(name);
  if (format) return format;
  const refused = REFUSED.find(({ names }) => names.includes(name));
  if (!refused) {
    const known = FORMATS.map((format) => format.name).join(", ");
    throw new SiteError(`Deckle does not render the markup "${written}"; use one of ${known}`);
  }
  const { title, program, reader } = refused;
  throw new SiteError(
    `Deckle does not render ${title} ("${name}"), for which Hugo runs ${program}; convert the text to Markdown, as with "pandoc --from ${reader} --to gfm"`,
  );
}

/** How a catalog entry says its format. It says nothing for the default one. */
export interface StoredFormat {
  format?: string;
  /** Stored format 1 has this in place of `format`. */
  isHtml?: true;
}

export const storeFormat = (format: ContentFormat): StoredFormat => ({
  format: format === DEFAULT_FORMAT ? undefined : format.name,
});

export function storedFormat({ format, isHtml }: StoredFormat): ContentFormat {
  if (format) return formatNamed(format);
  return isHtml ? html : DEFAULT_FORMAT;
}
