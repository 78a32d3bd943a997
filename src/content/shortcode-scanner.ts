import { Float, narrow, type Value } from "../go/values/value.ts";
import { SiteError } from "../support/error.ts";
import { matchAt } from "../support/patterns.ts";
import { Locator, type SourceText } from "./position.ts";

export interface Text {
  readonly kind: "text";
  readonly text: string;
  readonly offset: number;
}

export interface Tag {
  readonly kind: "open" | "close" | "self-closed";
  readonly name: string;
  /** Written with `%`, so that its output is Markdown. */
  readonly isMarkdown: boolean;
  readonly params: Value[] | Map<string, Value>;
  readonly offset: number;
}

const MAX_TAGS = 50_000;
const OPENER = /\{\{[<%]/g;
const SPACE = /[ \t\r\n]*/y;
const NAME = /[\p{L}\p{Nd}_][\p{L}\p{Nd}_/-]*(?:\.inline(?![^\s>%]))?/uy;
const WORD = /[\p{L}\p{Nd}_-][\p{L}\p{Nd}_.-]*/uy;
const BARE_VALUE = /[^ \t\r\n]*/y;
const QUOTE_OR_LINE_END = /(?<!\\)"|\n/g;
const ESCAPED_QUOTE_OR_LINE_END = /\\?"|\n/g;

export const isInline = (name: string): boolean => name.endsWith(".inline");

/** Splits text into shortcode tags and what lies between them. An escaped tag comes out as text. */
export function scanShortcodes(source: SourceText): (Text | Tag)[] {
  return new Scanner(source).scan();
}

class Scanner {
  readonly #source: SourceText;
  readonly #text: string;
  #at = 0;
  #tagStart = 0;

  constructor(source: SourceText) {
    this.#source = source;
    this.#text = source.text;
  }

  scan(): (Text | Tag)[] {
    const tokens: (Text | Tag)[] = [];
    for (let tags = 0; this.#at < this.#text.length; tags++) {
      const offset = this.#at;
      this.#tagStart = this.#search(OPENER)?.index ?? this.#text.length;
      if (this.#tagStart > offset)
        tokens.push({ kind: "text", text: this.#text.slice(offset, this.#tagStart), offset });
      if (this.#tagStart === this.#text.length) break;
      if (tags === MAX_TAGS) this.#fail(`the page has more than ${MAX_TAGS} shortcode tags; split it`);
      this.#at = this.#tagStart + 3;
      const closer = this.#text[this.#at - 1] === "%" ? "%}}" : ">}}";
      tokens.push(this.#skip("/*") ? this.#escapedTag(closer) : this.#tag(closer));
    }
    return tokens;
  }

  #escapedTag(closer: string): Text {
    const opener = this.#text.slice(this.#tagStart, this.#tagStart + 3);
    const inside = this.#until(`*/${closer}`, `this escaped shortcode never ends; end it with */${closer}`);
    return { kind: "text", text: opener + inside + closer, offset: this.#tagStart };
  }

  #tag(closer: string): Tag {
    this.#take(SPACE);
    let kind: Tag["kind"] = this.#skip("/") ? "close" : "open";
    this.#take(SPACE);
    const name =
      this.#take(NAME) ||
      this.#fail(`this shortcode has no name; to show it as text, put /* and */ inside its delimiters`);
    if (this.#text[this.#at] === ".") this.#fail(`a shortcode's name may have a period only in ".inline"`);
    const positional: Value[] = [];
    const named = new Map<string, Value>();
    for (this.#take(SPACE); !this.#skip(closer); this.#take(SPACE)) {
      if (kind !== "open" || this.#at >= this.#text.length) this.#fail(`shortcode "${name}" must end with ${closer}`);
      if (this.#skip("/")) kind = "self-closed";
      else this.#param(name, positional, named);
    }
    if (named.size > 0 && positional.length > 0) {
      this.#fail(
        `shortcode "${name}" mixes named and positional parameters; use one kind, and quote values with spaces`,
      );
    }
    const params = named.size > 0 ? named : positional;
    return { kind, name, isMarkdown: closer === "%}}", params, offset: this.#tagStart };
  }

  #param(shortcode: string, positional: Value[], named: Map<string, Value>): void {
    const quoted = this.#quoted();
    if (quoted !== undefined) {
      positional.push(quoted);
      return;
    }
    // Hugo passes over a stray backslash, such as one that ends a line.
    if (this.#skip("\\")) return;
    const word = this.#take(WORD);
    if (!word) {
      const character = String.fromCodePoint(this.#text.codePointAt(this.#at) ?? 0);
      this.#fail(
        `unexpected ${JSON.stringify(character)} in shortcode "${shortcode}"; quote the parameter, or end the tag`,
      );
    }
    this.#take(SPACE);
    if (this.#skip("=")) {
      this.#take(SPACE);
      named.set(word, this.#quoted() ?? typed(this.#take(BARE_VALUE)));
    } else {
      positional.push(typed(word));
    }
  }

  #quoted(): Value | undefined {
    if (this.#skip("`")) return this.#until("`", "a raw string in this shortcode never ends; end it with `");
    const isEscaped = this.#skip('\\"');
    if (!isEscaped && !this.#skip('"')) return undefined;
    const end = this.#search(isEscaped ? ESCAPED_QUOTE_OR_LINE_END : QUOTE_OR_LINE_END);
    if (!end || end[0] === "\n") {
      this.#fail("a quoted parameter of this shortcode does not end on its line; close it, or use `backticks`");
    }
    const value = this.#text.slice(this.#at, end.index);
    this.#at = end.index + end[0].length;
    // Hugo drops every backslash from a value that has an escaped quote, and none from any other.
    return value.includes('\\"') ? value.replaceAll("\\", "") : value;
  }

  #until(end: string, complaint: string): string {
    const index = this.#text.indexOf(end, this.#at);
    if (index < 0) this.#fail(complaint);
    const text = this.#text.slice(this.#at, index);
    this.#at = index + end.length;
    return text;
  }

  #search(pattern: RegExp): RegExpExecArray | null {
    return matchAt(pattern, this.#text, this.#at);
  }

  #take(pattern: RegExp): string {
    const text = this.#search(pattern)?.[0] ?? "";
    this.#at += text.length;
    return text;
  }

  #skip(text: string): boolean {
    const isThere = this.#text.startsWith(text, this.#at);
    if (isThere) this.#at += text.length;
    return isThere;
  }

  #fail(reason: string): never {
    throw new SiteError(reason, new Locator(this.#source).at(this.#tagStart));
  }
}

function typed(word: string): Value {
  if (word === "true" || word === "false") return word === "true";
  if (/^[-+]?\d*\.\d+$/.test(word)) return new Float(Number(word));
  if (!/^[-+]?\d{1,19}$/.test(word)) return word;
  const whole = BigInt(word);
  if (BigInt.asIntN(64, whole) !== whole) return word;
  return narrow(whole);
}
