import { Buffer } from "node:buffer";
import { Parser } from "htmlparser2";
import { imageSize } from "image-size";
import { minifyCss } from "../../assets/minify/css.ts";
import { minifyAttributes } from "../../assets/minify/html.ts";

/** A language whose texts may be spelt in several ways and mean the same. */
export type Language = "script" | "style" | "json" | "path";

export interface Token {
  readonly text: string;
  /** Where it starts in the source. */
  readonly offset: number;
  readonly language?: Language;
}

type Attributes = Record<string, string>;

/** Asset names and integrity values hash a minifier's output, which is each minifier's own. */
const ASSET_HASH = /(?<=\.)[0-9a-f]{32,128}(?=\.)|(?<=_hu)_?[0-9a-f]{8,}\w*|(?<=\b(?:md5|sha\d{3})-)[\w+/=]{22,}/g;
const INLINE_IMAGE = /(?<=data:image\/(?:png|jpeg|gif|webp);base64,)[\w+/=]+/g;

export const maskHashes = (text: string): string => text.replace(ASSET_HASH, "HASH");

/** Encoders differ in their bytes, so an image that was generated is known by its width and height. */
export function sizeOfImage(bytes: Uint8Array): string | undefined {
  try {
    const { width, height } = imageSize(bytes);
    return `${width}x${height}`;
  } catch {
    return undefined;
  }
}

const mask = (text: string): string =>
  maskHashes(text).replace(INLINE_IMAGE, (data) => sizeOfImage(Buffer.from(data, "base64")) ?? data);

const squeeze = (text: string): string => text.replace(/[ \t\r\n]+/g, " ").trim();

/** What an editor left in a drawing, and attributes that have their default value. */
const UNSEEN_IN_SVG =
  /^(?:version=|baseprofile=|xmlns\b|(?!xlink:)\w+:|[xy]=0$|type=text\/css$|preserveaspectratio=xMidYMid meet$|\w+=$)/;

function drawingValue(name: string, value: string): string {
  if (/^(?:fill|stroke|\w*-?color)$/.test(name)) return minifyCss(`color:${value}`).slice("color:".length);
  if (!/^[-+.\d\s,]+(?:px|%|r?em|e-?\d+)?$/.test(value)) return value;
  return squeeze(value.replace(/[-+]?[.\d]+(?:e-?\d+)?/g, (number) => ` ${Number(number)}`).replace(/,|px$/g, " "));
}

/** The attributes that a reader could tell, each in one spelling and in one order. */
function attributesOf(name: string, written: Attributes, isDrawing: boolean): [name: string, value: string][] {
  const attributes = Object.entries(written).map(([name, value]) => ({ name, value }));
  return minifyAttributes({ name, attributes }, (_, code) => code)
    .map(({ name, value }): [string, string] => [name, isDrawing && name !== "d" ? drawingValue(name, value) : value])
    .filter(([name, value]) => !(isDrawing && UNSEEN_IN_SVG.test(`${name}=${value}`)))
    .sort();
}

function languageOfAttribute(name: string, isDrawing: boolean): Language | undefined {
  if (name === "style") return "style";
  if (name.startsWith("on")) return "script";
  return isDrawing && name === "d" ? "path" : undefined;
}

function languageOfElement(name: string, { type = "" }: Attributes): Language | undefined {
  if (name !== "script") return name === "style" ? "style" : undefined;
  if (/json$|^importmap$|^speculationrules$/.test(type)) return "json";
  return /^$|^module$|script$/.test(type) ? "script" : undefined;
}

/** Code in an attribute is a token of its own, made whole so that it parses. */
function tokensOfTag(name: string, written: Attributes, isDrawing: boolean, offset: number): Token[] {
  let tag = `<${name}`;
  const code: Token[] = [];
  for (const [key, value] of attributesOf(name, written, isDrawing)) {
    const language = languageOfAttribute(key, isDrawing);
    tag += language ? ` ${key}` : ` ${key}="${squeeze(value)}"`;
    const text =
      language === "style" ? `${name} { ${value} }` : language === "script" ? `${key}=()=>{${value}\n}` : value;
    if (language) code.push({ text, offset, language });
  }
  return [{ text: `${tag}>`, offset }, ...code];
}

/**
 * What a browser or feed reader would make of a document. Left out are spacing, comments, the order and spelling of
 * attributes, the generator's name and the colouring of code.
 */
export function tokenize(source: string, xmlMode: boolean): Token[] {
  const tokens: Token[] = [];
  let text = "";
  let offset = 0;
  let language: Language | undefined;
  const depth = { pre: 0, svg: 0 };
  const isColouring = (name: string) => depth.pre > 0 && name === "span";
  const endText = () => {
    const shown = language ? text.trim() : depth.pre > 0 ? text.trimEnd() : squeeze(text);
    // A feed's text is itself HTML, whose spacing Hugo's minifier squeezes even in code.
    if (xmlMode && !language && /[<&]/.test(text)) {
      for (const token of tokenize(squeeze(text), false)) tokens.push({ ...token, offset });
    } else if (shown) tokens.push({ text: shown, offset, language });
    text = "";
  };
  const parser: Parser = new Parser(
    {
      ontext(data) {
        if (!text) offset = parser.startIndex;
        text += data;
      },
      onopentag(name, attributes) {
        if (isColouring(name) || (name === "meta" && attributes.name === "generator")) return;
        endText();
        if (name === "pre" || name === "svg") depth[name]++;
        tokens.push(...tokensOfTag(name, attributes, depth.svg > 0, parser.startIndex));
        language = languageOfElement(name, attributes);
      },
      onclosetag(name, isImplied) {
        if (name === "generator") text = "";
        if (isColouring(name)) return;
        // In XML and SVG, `<a/>` and `<a></a>` are the same.
        if (!isImplied || xmlMode || depth.svg > 0) {
          endText();
          if (/^<(?:script|style)>$/.test(tokens.at(-1)?.text ?? "")) tokens.pop();
          else tokens.push({ text: `</${name}>`, offset: parser.startIndex });
        }
        if (name === "pre" || name === "svg") depth[name]--;
        language = undefined;
      },
      onend: endText,
    },
    { xmlMode },
  );
  parser.end(source);
  return tokens.map((token) => ({ ...token, text: mask(token.text) }));
}
