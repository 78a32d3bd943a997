import { QuoteType, Tokenizer } from "htmlparser2";

/*
 * The engine's reader of HTML and XML: htmlparser2's tokenizer, giving each piece with its place in the source, so that
 * a caller can rewrite one piece and keep the rest as it was written. It builds no tree and decodes no entities.
 *
 * Code that wants decoded values or a tree uses htmlparser2's parser, over the same tokenizer. Three other readers
 * remain. The template escaper reads fragments that stop in the middle of a tag or a script, in the states of Go's
 * html/template. `deckle import` repairs a tree as browsers do. A preview's links are moved by workerd's HTMLRewriter.
 */

interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Attribute extends Span {
  readonly name: string;
  /** Without its quotes, and with its entities as they were written. */
  readonly value: string;
  readonly isSingleQuoted: boolean;
}

export interface OpenTag extends Span {
  readonly kind: "open";
  /** In lower case, unless the source is XML. */
  readonly name: string;
  readonly attributes: readonly Attribute[];
  readonly isSelfClosed: boolean;
}

export type Piece =
  | OpenTag
  | (Span & { readonly kind: "close"; readonly name: string })
  /** "raw" is the contents of a script or the like. "instruction" is any other `<!…>` or `<?…>`, or a tag cut short. */
  | (Span & { readonly kind: "text" | "raw" | "comment" | "cdata" | "instruction" });

export interface Dialect {
  readonly isXml: boolean;
  /** The elements whose contents are not markup. They must be among those that HTML reads so. */
  readonly rawElements: readonly string[];
}

export const XML: Dialect = { isXml: true, rawElements: [] };
/** Hugo's text functions find tags in `<title>`, `<textarea>` and `<iframe>`, where a browser would not. */
export const HTML: Dialect = { isXml: false, rawElements: ["script", "style"] };

const ignore = (): void => {};

/** Calls `visit` with each piece in turn, until it returns "stop". */
export function readMarkup(source: string, dialect: Dialect, visit: (piece: Piece) => unknown): void {
  const { isXml, rawElements } = dialect;
  /** Where the last piece ended. */
  let at = 0;
  let isRaw = false;
  let tag = { start: 0, name: "", attributes: [] as Attribute[] };
  let attribute = { start: 0, name: "", value: "" };

  const emit = (piece: Piece): void => {
    at = piece.end;
    if (tokenizer.running && visit(piece) === "stop") tokenizer.pause();
  };
  const nameAt = (start: number, end: number) =>
    isXml ? source.slice(start, end) : source.slice(start, end).toLowerCase();
  const afterBracket = (from: number): number => source.indexOf(">", from) + 1 || source.length;
  const endOpenTag = (bracket: number, isSelfClosed: boolean): void => {
    const { start, name, attributes } = tag;
    isRaw = !isSelfClosed && rawElements.includes(name);
    emit({ kind: "open", start, end: bracket + 1, name, attributes, isSelfClosed });
  };
  const endOther = (_: number, last: number): void => {
    const kind = source.startsWith("<!--", at)
      ? "comment"
      : source.startsWith("<![CDATA[", at)
        ? "cdata"
        : "instruction";
    emit({ kind, start: at, end: afterBracket(last) });
  };

  const tokenizer: Tokenizer = new Tokenizer(
    { xmlMode: isXml, decodeEntities: false, recognizeSelfClosing: true },
    {
      // The tokenizer asks this at each opening tag. In a foreign context, no element's contents are raw.
      isInForeignContext: () => !rawElements.some((name) => startsElement(source, at, name)),
      ontext: (start, end) => emit({ kind: isRaw ? "raw" : "text", start, end }),
      onopentagname(start, end) {
        tag = { start: start - 1, name: nameAt(start, end), attributes: [] };
      },
      onattribname(start, end) {
        attribute = { start, name: source.slice(start, end), value: "" };
      },
      onattribdata(start, end) {
        attribute.value += source.slice(start, end);
      },
      onattribend(quote, end) {
        const { start, name, value } = attribute;
        tag.attributes.push({ start, end, name, value, isSingleQuoted: quote === QuoteType.Single });
      },
      onopentagend: (bracket) => endOpenTag(bracket, false),
      onselfclosingtag: (bracket) => endOpenTag(bracket, true),
      onclosetag(start, end) {
        isRaw = false;
        emit({ kind: "close", start: at, end: afterBracket(end), name: nameAt(start, end) });
      },
      oncomment: endOther,
      oncdata: endOther,
      ondeclaration: endOther,
      onprocessinginstruction: endOther,
      onattribentity: ignore,
      ontextentity: ignore,
      onend: ignore,
    },
  );
  tokenizer.write(source);
  // The tokenizer's own ending reports unfinished markup in several ways, so what is left is named here.
  if (at < source.length) emit({ kind: kindOfRest(source.slice(at), isRaw), start: at, end: source.length });
}

/** A tag as generators write it, which the tokenizer could read in no other way. */
const PLAIN_TAG = /<\/([a-z][a-z\d]*)>|<([a-z][a-z\d]*)(?: +[\w:-]+(?:="[^"]*")?)* *\/?>/y;

/**
 * As `readMarkup` for HTML, without the attributes. Rendered Markdown is nearly all text and plain tags, which one
 * pattern reads several times sooner, so the tokenizer takes over only from the first piece that is anything else.
 */
export function readTags(source: string, visit: (kind: Piece["kind"], nameOrText: string) => void): void {
  let at = 0;
  for (let bracket = source.indexOf("<"); bracket >= 0; bracket = source.indexOf("<", at)) {
    PLAIN_TAG.lastIndex = bracket;
    const tag = PLAIN_TAG.exec(source);
    const name = tag && (tag[1] ?? (tag[2] as string));
    if (!name || HTML.rawElements.some((raw) => name.startsWith(raw))) break;
    if (bracket > at) visit("text", source.slice(at, bracket));
    at = PLAIN_TAG.lastIndex;
    visit(tag[1] ? "close" : "open", name);
  }
  const rest = source.slice(at);
  if (!rest.includes("<")) visit("text", rest);
  else
    readMarkup(rest, HTML, (piece) =>
      visit(piece.kind, "name" in piece ? piece.name : rest.slice(piece.start, piece.end)),
    );
}

function startsElement(source: string, bracket: number, name: string): boolean {
  const isLikely = (source.charCodeAt(bracket + 2) | 0x20) === name.charCodeAt(1);
  return isLikely && source.slice(bracket + 1, bracket + 1 + name.length).toLowerCase() === name;
}

function kindOfRest(rest: string, isRaw: boolean): "raw" | "text" | "comment" | "instruction" {
  if (isRaw) return "raw";
  if (rest === "<") return "text";
  return rest.startsWith("<!--") ? "comment" : "instruction";
}
