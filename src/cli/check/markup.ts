import { Parser } from "htmlparser2";

export interface Token {
  readonly text: string;
  /** Where it starts in the source. */
  readonly offset: number;
}

/** Asset names and integrity values hash a minifier's output, which is each minifier's own. */
const ASSET_HASH = /(?<=\.)[0-9a-f]{32,128}(?=\.)|(?<=_hu)_?[0-9a-f]{8,}\w*|(?<=\b(?:md5|sha\d{3})-)[\w+/=]{22,}/g;

export const maskHashes = (text: string): string => text.replace(ASSET_HASH, "HASH");

const squeeze = (text: string): string => text.replace(/[ \t\r\n]+/g, " ").trim();

function openingTag(name: string, attributes: Record<string, string>): string {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${squeeze(value)}"`);
  return `<${name}${pairs.sort().join("")}>`;
}

/**
 * What a browser or feed reader would make of a document. Left out are spacing, comments, the order of
 * attributes, the generator's name and the colouring of code.
 */
export function tokenize(source: string, xmlMode: boolean): Token[] {
  const tokens: Token[] = [];
  let text = "";
  let textOffset = 0;
  let preDepth = 0;
  const isColouring = (name: string) => preDepth > 0 && name === "span";
  const add = (token: string) => {
    // A feed's text is itself HTML.
    const inner = xmlMode && text.includes("<") ? tokenize(text, false).map((token) => token.text) : [text];
    for (const part of inner) {
      const shown = preDepth > 0 ? part.trimEnd() : squeeze(part);
      if (shown) tokens.push({ text: maskHashes(shown), offset: textOffset });
    }
    text = "";
    if (token) tokens.push({ text: maskHashes(token), offset: parser.startIndex });
  };
  const parser: Parser = new Parser(
    {
      ontext(data) {
        if (!text) textOffset = parser.startIndex;
        text += data;
      },
      onopentag(name, attributes) {
        if (isColouring(name) || (name === "meta" && attributes.name === "generator")) return;
        add(openingTag(name, attributes));
        if (name === "pre") preDepth++;
      },
      onclosetag(name, isImplied) {
        if (name === "generator") text = "";
        if (!isColouring(name) && !isImplied) add(`</${name}>`);
        if (name === "pre") preDepth--;
      },
      onend: () => add(""),
    },
    { xmlMode },
  );
  parser.end(source);
  return tokens;
}
