import { matchAt } from "../../../support/patterns.ts";
import { MarkupError } from "../../error.ts";
import { trimEnd } from "../escape.ts";
import { includedPath, MARKER_END, MARKER_START, stripIncludeMarkers } from "../included.ts";
import { tokenizer } from "../tokenizer.ts";
import type { Inline, LinkTarget, Phrase } from "../tokens.ts";
import { depthAround, type Piece, pairDelimiters, readDelimiter } from "./emphasis.ts";
import { readBareLink } from "./linkify.ts";
import { readLinkEnd } from "./links.ts";
import type { InlineSyntax, PassthroughDelimiter } from "./syntax.ts";
import type { Typographer } from "./typographer.ts";

/** What the phrases of one document share. */
export interface InlineContext {
  readonly syntax: InlineSyntax;
  readonly links: ReadonlyMap<string, LinkTarget>;
  readonly typographer: Typographer;
  /** How many pieces its earlier phrases had. */
  pieces: number;
  emoji(name: string): string | undefined;
  referToFootnote(label: string): Inline | undefined;
}

/** The first paragraph of an item may start with a checkbox, and code in a cell may hold escaped bars. */
export type Place = "item" | "cell" | "other";

interface Bracket {
  readonly isImage: boolean;
  /** Where its label starts in the text. */
  readonly start: number;
  /** Its place among the pieces. */
  readonly index: number;
  readonly offset: number;
}

/** Runs of text, links, line breaks and the like, all of which are in memory at once. */
const MAX_PIECES = 300_000;

const BACKTICKS = /`+/y;
const CHECKBOX = /^\[([ \txX])\][ \t]*/;
const EMOJI = /:([\w+-]{1,64}):/y;
const FOOTNOTE_REFERENCE = /\[\^((?:[^[\]\\\n]|\\.)+)\]/y;
const HTML_CLOSERS = [
  ["<!--", "-->"],
  ["<![", "]]>"],
  ["<?", "?>"],
  ["<", ">"],
] as const;

/**
 * Lexes a phrase in one pass, with marked's tokenizer for code, tags and autolinks. Brackets and delimiters wait on a
 * stack, as CommonMark describes: marked looks ahead from each, past the footnotes and formulas that come first here.
 */
class InlineLexer {
  readonly #text: string;
  readonly #starts: readonly number[];
  readonly #context: InlineContext;
  readonly #place: Place;
  readonly #pieces: Piece[] = [];
  readonly #brackets: Bracket[] = [];
  /** Closers that do not occur in the rest of the text, so that none is sought twice. */
  readonly #absent = new Set<string>();
  /** Where the text starts that is not yet in a piece. */
  #pending = 0;
  #at = 0;
  #lastLinkEnd = 0;
  #line = 0;
  #lineStart = 0;
  #lineEnd: number;

  constructor({ text, starts }: Phrase, context: InlineContext, place: Place) {
    this.#text = text;
    this.#starts = starts;
    this.#context = context;
    this.#place = place;
    this.#lineEnd = text.indexOf("\n");
  }

  lex(): Inline[] {
    const text = this.#text;
    const { syntax } = this.#context;
    const hasEmail = text.includes("@");
    const special = hasEmail ? syntax.specialWithEmail : syntax.special;
    const checkbox = this.#place === "item" && syntax.config.extensions.taskList && CHECKBOX.exec(text);
    if (checkbox) this.#add({ type: "checkbox", checked: /x/i.test(checkbox[0]) }, checkbox[0].length);
    while (this.#at < text.length) {
      if (hasEmail && this.#at === this.#pending && this.#bareLink()) continue;
      const match = matchAt(special, text, this.#at);
      if (!match) break;
      this.#at = match.index;
      if (!this.#passthrough() && !this.#special()) this.#at++;
      this.#checkSize();
    }
    this.#addText(text.slice(this.#pending));
    this.#checkSize();
    this.#context.pieces += this.#pieces.length;
    return pairDelimiters(this.#pieces, this.#starts[0] ?? 0);
  }

  #checkSize(): void {
    if (this.#context.pieces + this.#pieces.length <= MAX_PIECES) return;
    throw new MarkupError(
      `the page has more than ${MAX_PIECES} pieces of text and markup; split it`,
      this.#starts[0] ?? 0,
    );
  }

  #special(): boolean {
    switch (this.#text[this.#at]) {
      case "\n":
        return this.#lineBreak();
      case "\\":
        return this.#backslash();
      case "`":
        return this.#code();
      case "!":
      case "[":
        return this.#footnoteReference() || this.#openBracket();
      case "]":
        return this.#closeBracket();
      case "<":
        return this.#angleBracket() || this.#typography();
      case "*":
      case "_":
      case "~":
      case "^":
      case "+":
      case "=":
        return this.#delimiter();
      case ":":
        return this.#emoji();
      case MARKER_START:
        return this.#includeMarker();
      default:
        return this.#typography() || this.#bareLink();
    }
  }

  #addText(text: string): void {
    if (text) this.#pieces.push({ type: "text", text });
  }

  /** Adds the text so far, and then a piece that stands for the next `length` characters. */
  #add(piece: Piece, length: number): true {
    this.#addText(this.#text.slice(this.#pending, this.#at));
    this.#pieces.push(piece);
    this.#at += length;
    this.#pending = this.#at;
    return true;
  }

  #offset(): number {
    while (this.#lineEnd >= 0 && this.#lineEnd < this.#at) {
      this.#line++;
      this.#lineStart = this.#lineEnd + 1;
      this.#lineEnd = this.#text.indexOf("\n", this.#lineStart);
    }
    return (this.#starts[this.#line] ?? 0) + this.#at - this.#lineStart;
  }

  #find(closer: string, from: number): number {
    const index = this.#absent.has(closer) ? -1 : this.#text.indexOf(closer, from);
    if (index < 0) this.#absent.add(closer);
    return index;
  }

  #lineBreak(): true {
    const text = this.#text.slice(this.#pending, this.#at);
    // With linkify on, Goldmark drops no more than the last three spaces.
    const keepsSpaces = this.#context.syntax.config.extensions.linkify && text.endsWith("   ");
    this.#addText(keepsSpaces ? text.slice(0, -3) : trimEnd(text));
    this.#pending = this.#at;
    return this.#add({ type: "break", hard: text.endsWith("  ") }, 1);
  }

  #backslash(): true {
    const next = this.#text.charAt(this.#at + 1);
    if (next === "\n") return this.#add({ type: "break", hard: true }, 2);
    const { cjk } = this.#context.syntax.config.extensions;
    const isEscapedSpace = next === " " && cjk.enable && cjk.escapedSpace && this.#text[this.#at + 2] !== "\n";
    if (isEscapedSpace) return this.#add({ type: "symbol", text: "" }, 2);
    this.#at += next === MARKER_START ? 1 : 2;
    // Two backslashes before a passthrough's opener keep it from opening.
    if (next === "\\") this.#at += this.#opener()?.open.length ?? 0;
    return true;
  }

  #code(): true {
    const fence = matchAt(BACKTICKS, this.#text, this.#at)?.[0] ?? "`";
    const token = this.#absent.has(fence) ? undefined : tokenizer.codespan(this.#text.slice(this.#at));
    if (!token) {
      this.#absent.add(fence);
      return this.#add({ type: "text", text: fence }, fence.length);
    }
    const text = this.#place === "cell" ? token.text.replaceAll("\\|", "|") : token.text;
    return this.#add({ type: "code", text }, token.raw.length);
  }

  #footnoteReference(): boolean {
    const bang = this.#text[this.#at] === "!" ? 1 : 0;
    const [written, label] = matchAt(FOOTNOTE_REFERENCE, this.#text, this.#at + bang) ?? [];
    const reference = label && this.#context.referToFootnote(label);
    if (!written || !reference) return false;
    this.#at += bang;
    return this.#add(reference, written.length);
  }

  #openBracket(): boolean {
    const isImage = this.#text[this.#at] === "!";
    if (isImage && this.#text[this.#at + 1] !== "[") return false;
    const offset = this.#offset();
    this.#add({ type: "text", text: isImage ? "![" : "[" }, isImage ? 2 : 1);
    this.#brackets.push({ isImage, start: this.#at, index: this.#pieces.length - 1, offset });
    return true;
  }

  #closeBracket(): boolean {
    const bracket = this.#brackets.pop();
    if (!bracket || (!bracket.isImage && this.#lastLinkEnd > bracket.start)) return false;
    const found = readLinkEnd(this.#text, bracket.start, this.#at, this.#context.links);
    if (!found) return false;
    const { isImage, index, offset } = bracket;
    this.#addText(this.#text.slice(this.#pending, this.#at));
    this.#pending = this.#at;
    const children = pairDelimiters(this.#pieces.splice(index + 1), offset);
    this.#pieces.pop();
    if (!isImage) this.#lastLinkEnd = found.end;
    const destination = stripIncludeMarkers(found.target.destination);
    const title = found.target.title && stripIncludeMarkers(found.target.title);
    const depth = depthAround(children, offset);
    const type = isImage ? "image" : "link";
    return this.#add({ type, destination, title, children, depth, offset }, found.end - this.#at);
  }

  #angleBracket(): boolean {
    const rest = this.#text.slice(this.#at);
    const link = tokenizer.autolink(rest);
    if (link)
      return this.#add({ type: "autolink", url: link.href, text: link.text, offset: this.#offset() }, link.raw.length);
    const closer = HTML_CLOSERS.find(([opener]) => rest.startsWith(opener))?.[1] ?? ">";
    if (!/^<(?:[a-zA-Z/?]|![-[A-Z])/.test(rest) || this.#find(closer, this.#at) < 0) return false;
    const tag = tokenizer.tag(rest)?.raw;
    return tag !== undefined && this.#add({ type: "html", text: tag }, tag.length);
  }

  #delimiter(): boolean {
    const delimiter = readDelimiter(this.#text, this.#at, this.#context.syntax.config);
    return delimiter !== undefined && this.#add(delimiter, delimiter.length);
  }

  #emoji(): boolean {
    const name = matchAt(EMOJI, this.#text, this.#at)?.[1];
    const text = name && this.#context.emoji(name);
    return !!name && !!text && this.#add({ type: "emoji", name, text }, name.length + 2);
  }

  #typography(): boolean {
    const { typographer } = this.#context.syntax.config.extensions;
    const found = typographer.disable ? undefined : this.#context.typographer.read(this.#text, this.#at);
    return found !== undefined && this.#add({ type: "symbol", text: typographer[found.mark] }, found.length);
  }

  #bareLink(): boolean {
    const { linkify, linkifyProtocol } = this.#context.syntax.config.extensions;
    const startsWord = this.#at === this.#pending || /[ \t(]/.test(this.#text.charAt(this.#at - 1));
    if (!linkify || !startsWord || this.#brackets.length > 0) return false;
    const link = readBareLink(this.#text, this.#at, linkifyProtocol);
    return link !== undefined && this.#add({ type: "autolink", ...link, offset: this.#offset() }, link.text.length);
  }

  #opener(): PassthroughDelimiter | undefined {
    return this.#context.syntax.passthrough.find(({ open }) => this.#text.startsWith(open, this.#at));
  }

  #passthrough(): boolean {
    const delimiter = this.#opener();
    if (!delimiter) return false;
    const { open, close, isBlock } = delimiter;
    const start = this.#at + open.length;
    const end = this.#find(close, start);
    if (end < 0) return this.#add({ type: "text", text: open }, open.length);
    if (end === start) return false;
    const inner = this.#text.slice(start, end);
    const text = open + inner + close;
    return this.#add({ type: "passthrough", isBlock, text, inner, offset: this.#offset() }, text.length);
  }

  #includeMarker(): boolean {
    const end = this.#find(MARKER_END, this.#at);
    if (end < 0) return false;
    const path = includedPath(this.#text.slice(this.#at + 1, end));
    return this.#add({ type: "included", path }, end - this.#at + (this.#text[end + 1] === "\n" ? 2 : 1));
  }
}

export function lexPhrase(phrase: Phrase, context: InlineContext, place: Place): void {
  phrase.tokens = new InlineLexer(phrase, context, place).lex();
}
