import { SiteError } from "../../support/error.ts";
import { positionAt, type Source } from "./ast.ts";

export interface Token {
  /** A symbol is an operator, a parenthesis, the dot or a delimiter. */
  readonly kind: "text" | "word" | "field" | "variable" | "string" | "character" | "number" | "symbol" | "end";
  readonly text: string;
  readonly at: number;
  /** Whether space comes before it: `.A .B` is not `.A.B`. */
  readonly spaced: boolean;
}

type Pattern = readonly [Token["kind"], RegExp];

const NUMBER: Pattern = ["number", /[+-]?(?:0[xX][\da-fA-F_.]+(?:[pP][+-]?\d+)?|\.?\d[\d_.]*(?:[eE][+-]?\d+)?)\w*/y];
const SYMBOL: Pattern = ["symbol", /:=|[=|(),.]/y];
const STRING: Pattern = ["string", /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|`[^`]*`/y];

/** What may start at each character. Names are tried as ASCII first, since Unicode's classes are slow to set up. */
const PATTERNS: ReadonlyMap<string, readonly Pattern[]> = new Map<string, Pattern[]>([
  [
    ".",
    [
      ["field", /\.[a-zA-Z_]\w*(?![\w\x80-\uffff])/y],
      ["symbol", /\.(?![\w\x80-\uffff])/y],
      NUMBER,
      ["field", /\.[\p{L}_][\p{L}\p{Nd}_]*/uy],
      SYMBOL,
    ],
  ],
  [
    "$",
    [
      ["variable", /\$\w*(?![\w\x80-\uffff])/y],
      ["variable", /\$[\p{L}\p{Nd}_]*/uy],
    ],
  ],
  ["'", [["character", /'[^'\\\n]*(?:\\.[^'\\\n]*)*'/y]]],
  ...Array.from('"`', (char): [string, Pattern[]] => [char, [STRING]]),
  ...Array.from(":=|(),", (char): [string, Pattern[]] => [char, [SYMBOL]]),
]);
const ELSEWHERE: readonly Pattern[] = [
  ["word", /[a-zA-Z_]\w*(?![\w\x80-\uffff])/y],
  NUMBER,
  ["word", /[\p{L}_][\p{L}\p{Nd}_]*/uy],
];

const isSpace = (char: string | undefined): boolean => char === " " || char === "\n" || char === "\t" || char === "\r";

class Lexer {
  readonly tokens: Token[] = [];
  readonly #source: Source;
  readonly #text: string;
  #at = 0;

  constructor(source: Source) {
    this.#source = source;
    this.#text = source.text;
  }

  run(): void {
    const text = this.#text;
    if (text.startsWith("\ufeff")) this.#at = 1;
    for (let open = text.indexOf("{{"); open !== -1; open = text.indexOf("{{", this.#at)) {
      const trims = text[open + 2] === "-" && isSpace(text[open + 3]);
      let end = open;
      while (trims && end > this.#at && isSpace(text[end - 1])) end--;
      this.#pushText(end);
      this.#at = open + (trims ? 4 : 2);
      if (text.startsWith("/*", this.#at)) this.#comment(open);
      else this.#action(open);
    }
    this.#pushText(text.length);
    this.#push("end", "", text.length);
  }

  #push(kind: Token["kind"], text: string, at: number, spaced = false): void {
    this.tokens.push({ kind, text, at, spaced });
  }

  #pushText(end: number): void {
    if (end > this.#at) this.#push("text", this.#text.slice(this.#at, end), this.#at);
  }

  #fail(reason: string, at: number): never {
    throw new SiteError(reason, positionAt(this.#source, at));
  }

  #close(): boolean {
    if (this.#text.startsWith("}}", this.#at)) {
      this.#at += 2;
      return true;
    }
    if (!isSpace(this.#text[this.#at]) || !this.#text.startsWith("-}}", this.#at + 1)) return false;
    this.#at += 4;
    while (isSpace(this.#text[this.#at])) this.#at++;
    return true;
  }

  #comment(open: number): void {
    const end = this.#text.indexOf("*/", this.#at + 2);
    if (end === -1) this.#fail("unclosed comment; end it with */}}", open);
    this.#at = end + 2;
    if (!this.#close()) this.#fail("a comment must end at its closing delimiter; write */}} or */ -}}", end);
  }

  #action(open: number): void {
    this.#push("symbol", "{{", open);
    let at = this.#at;
    for (; !this.#close(); at = this.#at) {
      if (at >= this.#text.length) this.#fail("unclosed action; end it with }}", open);
      if (isSpace(this.#text[at])) this.#at++;
      else this.#token(at);
    }
    this.#push("symbol", "}}", at);
  }

  #token(at: number): void {
    const patterns = PATTERNS.get(this.#text.charAt(at)) ?? ELSEWHERE;
    for (let tried = 0; tried < patterns.length; tried++) {
      const { 0: kind, 1: pattern } = patterns[tried] as Pattern;
      pattern.lastIndex = at;
      if (!pattern.test(this.#text)) continue;
      this.#at = pattern.lastIndex;
      this.#push(kind, this.#text.slice(at, this.#at), at, isSpace(this.#text[at - 1]));
      return;
    }
    const char = String.fromCodePoint(this.#text.codePointAt(at) ?? 0);
    if ("\"'`".includes(char)) this.#fail(`unterminated string; close it with ${char}`, at);
    this.#fail(`unexpected ${JSON.stringify(char)} in an action; is a }} or a quotation mark missing?`, at);
  }
}

export function tokenize(source: Source): Token[] {
  const lexer = new Lexer(source);
  lexer.run();
  return lexer.tokens;
}
