import type { MinifyConfig } from "../../config/types.ts";
import { type Dialect, type Piece, readMarkup } from "../../markup/html-reader.ts";
import { squeeze, trimSqueezed } from "./xml.ts";

type Settings = MinifyConfig["tdewolff"]["html"];
type Attribute = { readonly name: string; readonly value: string };
type Tag = { readonly name: string; readonly attributes: readonly Attribute[] };
/** Minifies what a page holds in another language, or gives it back. */
type Embedded = (mediaType: string, text: string) => string;

const PAGE: Dialect = { isXml: false, rawElements: ["script", "style", "textarea"] };
/** Elements around which white space shows nothing. */
const BLOCK =
  /^(?:address|article|aside|base|blockquote|body|br|caption|col|colgroup|d[dlt]|details|div|fieldset|figcaption|figure|footer|form|h[1-6r]|head|header|hgroup|html|legend|li|link|main|menu|meta|nav|[ou]l|optgroup|option|p|pre|section|style|summary|table|tbody|t[dhr]|tfoot|thead|title)$/;
const BOOLEAN =
  /^(?:allowfullscreen|async|autofocus|autoplay|checked|controls|default|defer|disabled|formnovalidate|inert|ismap|itemscope|loop|multiple|muted|nomodule|novalidate|open|playsinline|readonly|required|reversed|selected)$/;
const LIST_OR_URL =
  /^(?:class|rel|href|src|srcset|sizes|action|cite|poster|type|media|lang|width|height|allow|sandbox)$/;
const USELESS_IF_EMPTY = /^(?:class|dir|id|name|style|on\w+)$/;

const attributeOf = (tag: Tag, name: string): string | undefined =>
  tag.attributes.find((attribute) => attribute.name.toLowerCase() === name)?.value;

function minifyValue(tag: Tag, name: string, value: string, embedded: Embedded): string {
  // An entity may hide a quote or a semicolon from the other minifiers.
  if (name === "style" && !value.includes("&")) return embedded("text/css", value);
  if (name.startsWith("on") && !value.includes("&"))
    return embedded("text/javascript", value.replace(/^\s*javascript:/, ""));
  if (name === "content" && attributeOf(tag, "name") === "keywords") return value.replaceAll(", ", ",");
  if (name === "content" && attributeOf(tag, "name") === "viewport")
    return value.replace(/(?<=[,=]) +|(?<=\d)\.0\b/g, "");
  if (BOOLEAN.test(name) && !tag.name.includes("-")) return "";
  return LIST_OR_URL.test(name) ? trimSqueezed(value.replace(/[ \t\r\n\f]+/g, " ")) : value;
}

function isRedundant(tag: Tag, name: string, value: string): boolean {
  if (value === "" && USELESS_IF_EMPTY.test(name)) return true;
  if (tag.name === "input")
    return (
      name === "value" && value === "" && !/^(?:radio|checkbox|submit|reset)$/.test(attributeOf(tag, "type") ?? "")
    );
  if (tag.name === "a") return name === "name" && value === attributeOf(tag, "id");
  return tag.name === "script" && name === "charset" && attributeOf(tag, "src") !== undefined;
}

function writeAttribute({ name, value }: Attribute, { keepQuotes }: Settings): string {
  if (value === "") return ` ${name}`;
  if (!keepQuotes && !/[\s"'`=<>]/.test(value)) return ` ${name}=${value}`;
  return value.includes('"') && !value.includes("'")
    ? ` ${name}='${value}'`
    : ` ${name}="${value.replaceAll('"', "&#34;")}"`;
}

/** A tag's attributes in their shortest form, without those that change nothing. */
export function minifyAttributes(tag: Tag, embedded: Embedded): Attribute[] {
  const isUtf8 = tag.name === "meta" && /^text\/html; ?charset=utf-8$/i.test(attributeOf(tag, "content") ?? "");
  if (isUtf8) return [{ name: "charset", value: "utf-8" }];
  return tag.attributes.flatMap((attribute) => {
    const name = attribute.name.toLowerCase();
    const value = minifyValue(tag, name, attribute.value, embedded);
    return isRedundant(tag, name, value) ? [] : { name, value };
  });
}

function writeOpen(tag: Tag, isSelfClosed: boolean, settings: Settings, embedded: Embedded): string {
  const attributes = minifyAttributes(tag, embedded).map((attribute) => writeAttribute(attribute, settings));
  // In MathML, unlike HTML, the slash closes the element.
  const slash = isSelfClosed && /^(?:mspace|mprescripts|none)$/.test(tag.name) ? " /" : "";
  return `<${tag.name}${attributes.join("")}${slash}>`;
}

function rawText(tag: Tag, text: string, embedded: Embedded): string {
  if (tag.name === "style") return embedded("text/css", text);
  if (tag.name !== "script") return text;
  const type = attributeOf(tag, "type") || "module";
  if (type === "module") return embedded("text/javascript", text);
  return /json$|javascript$/.test(type) ? embedded(type, text) : text;
}

type Part = Piece | { readonly kind: "svg"; readonly start: number; readonly end: number };

/** The pieces of a page, with each outermost `<svg>` element as one part, since that is minified as XML. */
function partsOf(source: string): Part[] {
  const parts: Part[] = [];
  let openDrawings = 0;
  let start = 0;
  readMarkup(source, PAGE, (piece) => {
    const isSvgTag = "name" in piece && piece.name === "svg";
    if (openDrawings === 0) {
      if (!isSvgTag || piece.kind === "close") return void parts.push(piece);
      start = piece.start;
    }
    if (isSvgTag) openDrawings += piece.kind !== "open" ? -1 : piece.isSelfClosed ? 0 : 1;
    if (openDrawings === 0) parts.push({ kind: "svg", start, end: piece.end });
  });
  // A drawing that is never closed is left as it was written.
  if (openDrawings > 0) parts.push({ kind: "instruction", start, end: source.length });
  return parts;
}

export function minifyHtml(source: string, settings: Settings, embedded: Embedded): string {
  const textOf = ({ start, end }: Part) => source.slice(start, end);
  const isKept = (text: string) =>
    settings.keepComments || (settings.keepSpecialComments && /^<!--(?:\[if |<!\[endif|#)/.test(text));
  const parts = partsOf(source).filter((part) => part.kind !== "comment" || isKept(textOf(part)));
  const isEdge = (part: Part | undefined) =>
    !part || part.kind === "instruction" || (!settings.keepWhitespace && "name" in part && BLOCK.test(part.name));
  let preformatted = 0;
  let isInHead = false;
  const output = parts.map((part, at) => {
    const [before, after] = [parts[at - 1], parts[at + 1]];
    if ("name" in part) {
      if (part.name === "pre") preformatted += part.kind === "open" ? 1 : -1;
      if (part.name === "head" || part.name === "body") isInHead = part.name === "head" && part.kind === "open";
      return part.kind === "open" ? writeOpen(part, part.isSelfClosed, settings, embedded) : `</${part.name}>`;
    }
    const written = textOf(part);
    if (part.kind === "svg") return embedded("image/svg+xml", written);
    if (part.kind === "raw") return before?.kind === "open" ? rawText(before, written, embedded) : written;
    if (part.kind !== "text") return /^<!doctype html>$/i.test(written) ? "<!doctype html>" : written;
    if (preformatted > 0) return written;
    let text = squeeze(written);
    if (isInHead && /^[ \n]$/.test(text)) return "";
    if (isEdge(before)) text = text.replace(/^[ \n]/, "");
    return isEdge(after) ? text.replace(/[ \n]$/, "") : text;
  });
  // A script or style with no attributes and no contents goes, with its closing tag.
  const written = output.filter(Boolean);
  const isHollow = (at: number) =>
    /^<(?:script|style)>$/.test(written[at] ?? "") && written[at + 1] === `</${written[at]?.slice(1)}`;
  return written.filter((_, at) => !isHollow(at) && !isHollow(at - 1)).join("");
}
