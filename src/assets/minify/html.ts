import type { MinifyConfig } from "../../config/types.ts";
import { type Attribute, type Piece, splitMarkup, squeeze, trimSqueezed } from "./markup.ts";
import { writeAttributes } from "./xml.ts";

type Settings = MinifyConfig["tdewolff"]["html"];
type Open = Extract<Piece, { kind: "open" }>;
/** Minifies what a page holds in another language, or gives it back. */
type Embedded = (mediaType: string, text: string) => string;

const RAW = /^(?:script|style|textarea|svg)$/i;
/** Elements around which white space shows nothing. */
const BLOCK =
  /^(?:address|article|aside|base|blockquote|body|br|caption|col|colgroup|d[dlt]|details|div|fieldset|figcaption|figure|footer|form|h[1-6r]|head|header|hgroup|html|legend|li|link|main|menu|meta|nav|[ou]l|optgroup|option|p|pre|section|style|summary|table|tbody|t[dhr]|tfoot|thead|title)$/;
const BOOLEAN =
  /^(?:allowfullscreen|async|autofocus|autoplay|checked|controls|default|defer|disabled|formnovalidate|inert|ismap|itemscope|loop|multiple|muted|nomodule|novalidate|open|playsinline|readonly|required|reversed|selected)$/;
const LIST_OR_URL =
  /^(?:class|rel|href|src|srcset|sizes|action|cite|poster|type|media|lang|width|height|allow|sandbox)$/;
const USELESS_IF_EMPTY = /^(?:class|dir|id|name|style|on\w+)$/;

const attributeOf = (tag: Open, name: string): string | undefined =>
  tag.attributes.find((attribute) => attribute.name.toLowerCase() === name)?.value;

function minifyValue(tag: Open, name: string, value: string, embedded: Embedded): string {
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

function isRedundant(tag: Open, name: string, value: string): boolean {
  if (value === "" && USELESS_IF_EMPTY.test(name)) return true;
  if (tag.name === "input")
    return (
      name === "value" && value === "" && !/^(?:radio|checkbox|submit|reset)$/.test(attributeOf(tag, "type") ?? "")
    );
  if (tag.name === "a") return name === "name" && value === attributeOf(tag, "id");
  return tag.name === "script" && name === "charset" && attributeOf(tag, "src") !== undefined;
}

function writeAttribute({ name, value }: Omit<Attribute, "quote">, { keepQuotes }: Settings): string {
  if (value === "") return ` ${name}`;
  if (!keepQuotes && !/[\s"'`=<>]/.test(value)) return ` ${name}=${value}`;
  return value.includes('"') && !value.includes("'")
    ? ` ${name}='${value}'`
    : ` ${name}="${value.replaceAll('"', "&#34;")}"`;
}

function writeOpen(tag: Open, settings: Settings, embedded: Embedded): string {
  if (tag.name === "svg") return `<svg${writeAttributes(tag.attributes)}${tag.isEmpty ? "/" : ""}>`;
  const isUtf8 = /^text\/html; ?charset=utf-8$/i.test(attributeOf(tag, "content") ?? "");
  if (tag.name === "meta" && isUtf8) return `<meta${writeAttribute({ name: "charset", value: "utf-8" }, settings)}>`;
  const attributes = tag.attributes.map((attribute) => {
    const name = attribute.name.toLowerCase();
    const value = minifyValue(tag, name, attribute.value, embedded);
    return isRedundant(tag, name, value) ? "" : writeAttribute({ name, value }, settings);
  });
  // In MathML, unlike HTML, the slash closes the element.
  return `<${tag.name}${attributes.join("")}${tag.isEmpty && /^(?:mspace|mprescripts|none)$/.test(tag.name) ? " /" : ""}>`;
}

function rawText(tag: Open, text: string, embedded: Embedded): string {
  if (tag.name === "style") return embedded("text/css", text);
  if (tag.name === "svg") return /<svg/i.test(text) ? text : embedded("image/svg+xml", text);
  if (tag.name !== "script") return text;
  const type = attributeOf(tag, "type") || "module";
  if (type === "module") return embedded("text/javascript", text);
  return /json$|javascript$/.test(type) ? embedded(type, text) : text;
}

export function minifyHtml(source: string, settings: Settings, embedded: Embedded): string {
  const isKept = (text: string) =>
    settings.keepComments || (settings.keepSpecialComments && /^<!--(?:\[if |<!\[endif|#)/.test(text));
  const pieces = splitMarkup(source, RAW)
    .filter((piece) => piece.kind !== "comment" || isKept(piece.text))
    .map((piece) => ("name" in piece ? { ...piece, name: piece.name.toLowerCase() } : piece));
  const isEdge = (piece: Piece | undefined) =>
    !piece || piece.kind === "instruction" || (!settings.keepWhitespace && "name" in piece && BLOCK.test(piece.name));
  let preformatted = 0;
  let isInHead = false;
  const output = pieces.map((piece, at) => {
    const [before, after] = [pieces[at - 1], pieces[at + 1]];
    if ("name" in piece) {
      if (piece.name === "pre") preformatted += piece.kind === "open" ? 1 : -1;
      if (piece.name === "head" || piece.name === "body") isInHead = piece.name === "head" && piece.kind === "open";
      return piece.kind === "open" ? writeOpen(piece, settings, embedded) : `</${piece.name}>`;
    }
    if (piece.kind !== "text") return /^<!doctype html>$/i.test(piece.text) ? "<!doctype html>" : piece.text;
    if (before?.kind === "open" && RAW.test(before.name) && !(before.isEmpty && before.name === "svg")) {
      return rawText(before, piece.text, embedded);
    }
    if (preformatted > 0) return piece.text;
    let text = squeeze(piece.text);
    if (isInHead && /^[ \n]$/.test(text)) return "";
    if (isEdge(before)) text = text.replace(/^[ \n]/, "");
    return isEdge(after) ? text.replace(/[ \n]$/, "") : text;
  });
  const isHollow = (at: number) => /^<(?:script|style)>$/.test(output[at] ?? "") && output[at + 1] === "";
  return output.filter((_, at) => !isHollow(at) && !isHollow(at - 2)).join("");
}
