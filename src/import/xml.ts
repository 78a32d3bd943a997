import { decodeHTMLStrict } from "entities";
import { Parser } from "htmlparser2";
import { lineAt } from "../data/text.ts";
import { escapeHtml } from "../go/text/html-escape.ts";
import { SiteError } from "../support/error.ts";
import { resolveUrl } from "./text.ts";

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
]);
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

/** Forgives what feeds often have and XML forbids: a bare "&", HTML's entities, and tags left open. */
export function parseXml(xml: string, source: string): { root: XmlElement | undefined; isWhole: boolean } {
  const base = /^https?:/.test(source) ? source : "";
  const document: XmlElement = { name: "", attributes: {}, children: [], base, namespaces: new Map() };
  const open: XmlElement[] = [];
  let isData = false;
  let isWhole = false;
  const parser: Parser = new Parser(
    {
      onopentag(tag, attributes) {
        if (open.length === MAX_DEPTH) {
          const position = { file: source, line: lineAt(xml, parser.startIndex) };
          throw new SiteError(`elements are nested more than ${MAX_DEPTH} deep. Close those before this one`, position);
        }
        const parent = open.at(-1) ?? document;
        const element = openElement(tag, attributes, parent);
        parent.children.push(element);
        open.push(element);
      },
      onclosetag(_, isImplied) {
        open.pop();
        isWhole ||= open.length === 0 && !isImplied;
      },
      ontext: (text) => open.at(-1)?.children.push(isData ? text : decodeHTMLStrict(text)),
      oncdatastart: () => (isData = true),
      oncdataend: () => (isData = false),
    },
    { xmlMode: true, decodeEntities: false },
  );
  parser.end(xml);
  return { root: document.children.find((node) => typeof node !== "string"), isWhole };
}

export const children = (parent: XmlElement | undefined, name: string): XmlElement[] =>
  parent?.children.filter((node): node is XmlElement => typeof node !== "string" && node.name === name) ?? [];

export const child = (parent: XmlElement | undefined, name: string): XmlElement | undefined =>
  children(parent, name)[0];

export const textOf = (node: XmlElement | string | undefined): string =>
  typeof node === "object" ? node.children.map(textOf).join("") : (node ?? "");

/** An element's content as HTML. `writeText` is for its own text, which may be HTML already. */
export function htmlOf(element: XmlElement | undefined, writeText = escapeHtml): string {
  const write = (node: XmlElement | string): string => {
    if (typeof node === "string") return writeText(node);
    const attributes = Object.entries(node.attributes).map(([name, value]) => ` ${name}="${escapeHtml(value)}"`);
    return `<${node.name}${attributes.join("")}>${htmlOf(node)}${VOID_ELEMENT.test(node.name) ? "" : `</${node.name}>`}`;
  };
  return element?.children.map(write).join("") ?? "";
}
