import { decodeHTMLStrict } from "entities";
import { Parser } from "htmlparser2";
import { lineAt } from "../data/text.ts";
import { escapeHtml } from "../go/text/html-escape.ts";
import { SiteError } from "../support/error.ts";
import { LARGEST_RECORD, recordTooLarge, textChunks } from "./files.ts";
import { oneLine, resolveUrl } from "./text.ts";
import type { SourceFile } from "./types.ts";

export interface XmlElement {
  /** With the prefix in PREFIXES, whichever the feed chose. */
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: (XmlElement | string)[];
  /** From the nearest xml:base, or else where the feed came from. */
  readonly base: string;
  readonly namespaces: ReadonlyMap<string, string>;
}

const PREFIXES = new Map([
  ["http://www.w3.org/2005/Atom", "atom:"],
  ["http://purl.org/rss/1.0/", ""],
  ["http://purl.org/rss/1.0/modules/content/", "content:"],
  ["http://purl.org/dc/elements/1.1/", "dc:"],
  ["http://www.w3.org/1999/02/22-rdf-syntax-ns#", "rdf:"],
  ["http://www.w3.org/1999/xhtml", ""],
  ["http://www.w3.org/2007/app", "app:"],
  ["http://purl.org/atom/app#", "app:"],
  ["http://search.yahoo.com/mrss/", "media:"],
  ["http://www.itunes.com/dtds/podcast-1.0.dtd", "itunes:"],
  ["http://schemas.google.com/blogger/2018", "blogger:"],
  ...["1.0", "1.1", "1.2"].map((version) => [`http://wordpress.org/export/${version}/`, "wp:"] as const),
]);
const ROOT = /^(rss|rdf:RDF|atom:feed)$/;
const RECORD = /^(item|atom:entry)$/;
const VOID_ELEMENT = /^(area|br|col|embed|hr|img|input|source|track|wbr)$/;
const MAX_DEPTH = 256;

function openElement(tag: string, written: Record<string, string>, parent: XmlElement): XmlElement {
  const attributes = Object.entries(written).map(([name, value]) => [name, decodeHTMLStrict(value)] as const);
  const declared = attributes.filter(([name]) => /^xmlns(:|$)/.test(name));
  const namespaces = declared.length
    ? new Map([...parent.namespaces, ...declared.map(([name, uri]) => [name.slice("xmlns:".length), uri] as const)])
    : parent.namespaces;
  const colon = tag.indexOf(":");
  const prefix = PREFIXES.get(namespaces.get(tag.slice(0, Math.max(0, colon))) ?? "");
  return {
    name: prefix === undefined ? tag : prefix + tag.slice(colon + 1),
    attributes: Object.fromEntries(attributes),
    children: [],
    base: "xml:base" in written ? resolveUrl(decodeHTMLStrict(written["xml:base"] ?? ""), parent.base) : parent.base,
    namespaces,
  };
}

/**
 * Reads a feed one item at a time. It forgives what feeds often have and XML forbids: a bare "&", HTML's entities,
 * and tags left open.
 */
export class XmlFeedReader {
  /** All that has been read but the items. It stays undefined if the file is no feed. */
  root: XmlElement | undefined;
  readonly #file: SourceFile;
  readonly #open: XmlElement[];
  readonly #ready: XmlElement[] = [];
  #text = "";
  #state: "reading" | "whole" | "other" | "too deep" | "joined" = "reading";

  constructor(file: SourceFile) {
    this.#file = file;
    this.#open = [{ name: "", attributes: {}, children: [], base: file.url ?? "", namespaces: new Map() }];
  }

  async *items(): AsyncGenerator<XmlElement> {
    const parser = this.#parser();
    const position = { file: this.#file.name, line: 1 };
    let sinceItem = 0;
    for await (const chunk of textChunks(this.#file)) {
      parser.write(chunk);
      position.line += lineAt(chunk, chunk.length) - 1;
      if (this.#state === "other") return;
      if (this.#state === "too deep") {
        throw new SiteError(`elements are nested more than ${MAX_DEPTH} deep. Close those before this line`, position);
      }
      if (this.#state === "joined") {
        throw new SiteError("several feeds or exports are joined in this file. Import each by itself", position);
      }
      sinceItem = this.#ready.length > 0 ? 0 : sinceItem + chunk.length;
      if (sinceItem > LARGEST_RECORD) throw recordTooLarge(position);
      yield* this.#ready.splice(0);
    }
    // What follows the closing tag is read too, since an archive's checksum is tested at the end.
    if (this.root && this.#state !== "whole")
      throw new SiteError("the file breaks off before its closing tag. Download it again", position);
  }

  #parser(): Parser {
    return new Parser(
      {
        onopentag: (tag, attributes) => {
          if (this.#state === "reading") this.#begin(tag, attributes);
          else if (this.#state === "whole" && /^(item|entry)$/.test(tag)) this.#state = "joined";
        },
        onclosetag: () => this.#state === "reading" && this.#end(),
        ontext: (text) => (this.#text += text),
        oncdatastart: () => this.#endText(decodeHTMLStrict),
        oncdataend: () => this.#endText(String),
      },
      { xmlMode: true, decodeEntities: false },
    );
  }

  /** Entities are decoded only here, since a chunk may end within one. */
  #endText(decode: (text: string) => string): void {
    const isBetweenItems = this.#open.length <= 3 && !RECORD.test(this.#parent.name) && !this.#text.trim();
    if (this.#text && !isBetweenItems) this.#parent.children.push(decode(this.#text));
    this.#text = "";
  }

  get #parent(): XmlElement {
    return this.#open.at(-1) as XmlElement;
  }

  #begin(tag: string, attributes: Record<string, string>): void {
    this.#endText(decodeHTMLStrict);
    const element = openElement(tag, attributes, this.#parent);
    if (this.#open.length > MAX_DEPTH) this.#state = "too deep";
    else if (!this.root && !ROOT.test(element.name)) this.#state = "other";
    else this.root ??= element;
    this.#parent.children.push(element);
    this.#open.push(element);
  }

  #end(): void {
    this.#endText(decodeHTMLStrict);
    const element = this.#open.pop() as XmlElement;
    if (element === this.root) this.#state = "whole";
    else if (this.#open.length <= 3 && RECORD.test(element.name)) {
      this.#parent.children.pop();
      this.#ready.push(element);
    }
  }
}

export const children = (parent: XmlElement | undefined, name: string): XmlElement[] =>
  parent?.children.filter((node): node is XmlElement => typeof node !== "string" && node.name === name) ?? [];

export const child = (parent: XmlElement | undefined, name: string): XmlElement | undefined =>
  children(parent, name)[0];

export const textOf = (node: XmlElement | string | undefined): string =>
  typeof node === "object" ? node.children.map(textOf).join("") : (node ?? "");

/** The text of the first of these children that has any, on one line. */
export function field(parent: XmlElement | undefined, ...names: string[]): string {
  return names.map((name) => oneLine(textOf(child(parent, name)))).find(Boolean) ?? "";
}

/** An element's content as HTML. `writeText` is for its own text, which may be HTML already. */
export function htmlOf(element: XmlElement | undefined, writeText = escapeHtml): string {
  const write = (node: XmlElement | string): string => {
    if (typeof node === "string") return writeText(node);
    const attributes = Object.entries(node.attributes).map(([name, value]) => ` ${name}="${escapeHtml(value)}"`);
    return `<${node.name}${attributes.join("")}>${htmlOf(node)}${VOID_ELEMENT.test(node.name) ? "" : `</${node.name}>`}`;
  };
  return element?.children.map(write).join("") ?? "";
}
