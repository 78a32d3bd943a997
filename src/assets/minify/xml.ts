import { type Attribute, type Piece, splitMarkup, squeeze, trimSqueezed } from "./markup.ts";

export const writeAttributes = (attributes: readonly Attribute[]): string =>
  attributes.map(({ name, value, quote }) => ` ${name}=${quote}${value}${quote}`).join("");

function writeCdata(section: string): string {
  const text = section.slice("<![CDATA[".length, -"]]>".length);
  const escaped = text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return escaped.length <= section.length ? escaped : section;
}

function writePiece(piece: Piece, keepWhitespace: boolean): string {
  switch (piece.kind) {
    case "comment":
      return "";
    case "cdata":
      return writeCdata(piece.text);
    case "instruction":
      return piece.text.replace(/ \?>$/, "?>");
    case "text":
      return keepWhitespace ? squeeze(piece.text) : trimSqueezed(squeeze(piece.text));
    case "open":
      return `<${piece.name}${writeAttributes(piece.attributes)}${piece.isEmpty ? "/" : ""}>`;
    case "close":
      return `</${piece.name}>`;
  }
}

/** Also serves for SVG, in whose text and styles the spaces around a tag can matter. */
export function minifyXml(source: string, keepWhitespace: boolean): string {
  const output: string[] = [];
  let spacious = 0;
  let isJustOpened = false;
  for (const piece of splitMarkup(source)) {
    const matters = "name" in piece && /^(?:text|foreignObject)$/.test(piece.name);
    if (matters && piece.kind === "close") spacious--;
    if (matters && piece.kind === "open" && !piece.isEmpty) spacious++;
    const text = writePiece(piece, keepWhitespace || spacious > 0);
    if (text === "") continue;
    if (piece.kind === "close" && isJustOpened && spacious <= 0) output.push(`${output.pop()?.slice(0, -1)}/>`);
    else output.push(text);
    isJustOpened = piece.kind === "open" && !piece.isEmpty;
  }
  return output.join("");
}
