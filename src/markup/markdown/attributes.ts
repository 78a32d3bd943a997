import { matchAt } from "../../support/patterns.ts";
import { escapeHtml } from "./escape.ts";
import type { Attributes, AttributeValue, LineRanges } from "./hooks.ts";
import type { WrittenAttributes } from "./tokens.ts";

const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const NUMBER = String.raw`[-+]?\d+(?:\.\d*)?(?:[eE][-+]?\d+)?`;
const WORD = String.raw`[a-zA-Z_:][\w:.-]*`;
const SCALAR = new RegExp(`[ \\t]*(?:(${STRING})|(${NUMBER})|(${WORD}))`, "y");
const NAME = new RegExp(`[ \\t]*(?:([#.])([\\w:.\\u0080-\\uffff-]*)|(${WORD})[ \\t]*=)`, "y");
const SEPARATOR = /[ \t]*(?:,[ \t]*)?/y;
const LIST_START = /[ \t]*\[[ \t]*/y;
const STRING_ESCAPES: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

class AttributeReader {
  readonly #text: string;
  at: number;

  constructor(text: string, at: number) {
    this.#text = text;
    this.at = at;
  }

  attributes(): WrittenAttributes | undefined {
    const attributes: WrittenAttributes = new Map();
    while (!this.#skip("}")) {
      const [found, sign, shorthand, written] = this.#match(NAME) ?? [];
      if (!found) return undefined;
      const name = written ?? (sign === "#" ? "id" : "class");
      const value = shorthand ?? (this.#match(LIST_START) ? this.#ranges() : this.#scalar());
      if (value === undefined || (name === "class" && typeof value !== "string")) return undefined;
      attributes.set(name, name === "class" && attributes.has(name) ? `${attributes.get(name)} ${value}` : value);
      this.#match(SEPARATOR);
    }
    return attributes;
  }

  #scalar(): string | number | boolean | undefined {
    const [, quoted, number, word] = this.#match(SCALAR) ?? [];
    if (quoted) return quoted.slice(1, -1).replace(/\\(["/\\bfnrt])/g, (_, char) => STRING_ESCAPES[char] ?? char);
    if (number) return Number(number);
    return word === "true" || word === "false" ? word === "true" : word;
  }

  #ranges(): LineRanges | undefined {
    const ranges: [number, number][] = [];
    while (!this.#skip("]")) {
      const item = this.#scalar();
      if (item === undefined) return undefined;
      const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(String(item)) ?? [];
      if (first) ranges.push([Number(first) - 1, Number(last) - 1]);
      this.#match(SEPARATOR);
    }
    return ranges;
  }

  #skip(char: string): boolean {
    if (this.#text[this.at] !== char) return false;
    this.at++;
    return true;
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    const match = matchAt(pattern, this.#text, this.at);
    if (match) this.at = pattern.lastIndex;
    return match;
  }
}

/** Reads `{#id .class name=value}`, whose opening brace is at `start`. */
export function readAttributes(
  text: string,
  start: number,
): { attributes: WrittenAttributes; end: number } | undefined {
  const reader = new AttributeReader(text, start + 1);
  const attributes = reader.attributes();
  return attributes && { attributes, end: reader.at };
}

export const NO_ATTRIBUTES: Attributes = new Map();

const isEventHandler = (name: string): boolean => /^on/i.test(name);

export function attributesForHook(attributes: Attributes | undefined): Attributes {
  if (!attributes) return NO_ATTRIBUTES;
  const kept = [...attributes].filter(([name]) => !isEventHandler(name));
  return new Map(kept.map(([name, value]) => [name.toLowerCase(), value]));
}

export function attributeText(value: AttributeValue | undefined): string {
  return value === undefined || typeof value === "object" ? "" : String(value);
}

/** Writes all but event handlers. */
export function writeAttributes(attributes: Iterable<readonly [string, AttributeValue]> | undefined): string {
  let html = "";
  for (const [name, value] of attributes ?? []) {
    if (!isEventHandler(name)) html += ` ${name}="${escapeHtml(attributeText(value))}"`;
  }
  return html;
}

const GLOBAL_NAMES =
  /^(?:data-.*|accesskey|autocapitalize|autofocus|class|contenteditable|dir|draggable|enterkeyhint|hidden|id|inert|inputmode|is|item(?:id|prop|ref|scope|type)|lang|part|role|slot|spellcheck|style|tabindex|title|translate)$/;

const NAMES_BY_TAG: Record<string, RegExp> = {
  blockquote: /^cite$/,
  ol: /^(?:start|reversed|type)$/,
  ul: /^(?:start|reversed|type)$/,
  hr: /^(?:align|color|noshade|size|width)$/,
  img: /^(?:align|border|crossorigin|decoding|height|importance|intrinsicsize|ismap|loading|referrerpolicy|sizes|srcset|usemap|width)$/,
};

/** Goldmark writes only the attributes that HTML gives the element, and leaves a value empty unless it is text. */
export function writeKnownAttributes(tag: string, attributes: Attributes | undefined): string {
  if (!attributes) return "";
  const known = [...attributes].filter(([name]) => GLOBAL_NAMES.test(name) || NAMES_BY_TAG[tag]?.test(name));
  return writeAttributes(known.map(([name, value]) => [name, typeof value === "string" ? value : ""]));
}
