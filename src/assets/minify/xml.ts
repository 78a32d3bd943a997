import { type Attribute, type Piece, readMarkup, XML } from "../../markup/html-reader.ts";

export const squeeze = (text: string): string =>
  text.replace(/[ \t\r\n\f]+/g, (run) => (run.includes("\n") ? "\n" : " "));

/** As `trim`, but a no-break space is text. */
export const trimSqueezed = (text: string): string => text.replace(/^[ \n]|[ \n]$/g, "");

const writeAttribute = ({ name, value, isSingleQuoted }: Attribute): string =>
  isSingleQuoted ? ` ${name}='${value}'` : ` ${name}="${value}"`;

function writeCdata(section: string): string {
  const text = section.slice("<![CDATA[".length, -"]]>".length);
  const escaped = text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return escaped.length <= section.length ? escaped : section;
}

function writePiece(piece: Piece, text: string, keepWhitespace: boolean): string {
  switch (piece.kind) {
    case "comment":
      return "";
    case "cdata":
      return writeCdata(text);
    case "instruction":
      return text.replace(/ \?>$/, "?>");
    case "raw":
    case "text":
      return keepWhitespace ? squeeze(text) : trimSqueezed(squeeze(text));
    case "open":
      return `<${piece.name}${piece.attributes.map(writeAttribute).join("")}${piece.isSelfClosed ? "/" : ""}>`;
    case "close":
      return `</${piece.name}>`;
  }
}

/** Also serves for SVG, in whose text and styles the spaces around a tag can matter. */
export function minifyXml(source: string, keepWhitespace: boolean): string {
  const output: string[] = [];
  let openTextElements = 0;
  let isJustOpened = false;
  readMarkup(source, XML, (piece) => {
    const holdsText = "name" in piece && /^(?:text|foreignObject)$/.test(piece.name);
    if (holdsText && piece.kind === "close") openTextElements--;
    if (holdsText && piece.kind === "open" && !piece.isSelfClosed) openTextElements++;
    const text = writePiece(piece, source.slice(piece.start, piece.end), keepWhitespace || openTextElements > 0);
    if (text === "") return;
    const isEmptyElement = piece.kind === "close" && isJustOpened && openTextElements <= 0;
    output.push(isEmptyElement ? `${output.pop()?.slice(0, -1)}/>` : text);
    isJustOpened = piece.kind === "open" && !piece.isSelfClosed;
  });
  return output.join("");
}
