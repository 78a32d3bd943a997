import { escapeHtml } from "../../go/text/html-escape.ts";
import { markedLines, type Settings } from "./options.ts";
import { declarationsOf, isLayout, type Style } from "./styles.ts";
import type { CodeToken } from "./token-classes.ts";

/** The tags around the lines of code. */
export function codeTags({ type, hlInline }: Settings, preAttribute: string): [open: string, close: string] {
  const language = escapeHtml(type);
  if (hlInline) return [`<code class="code-inline language-${language}">`, "</code>"];
  const named = language && ` class="language-${language}" data-lang="${language}"`;
  return [`<pre tabindex="0"${preAttribute}><code${named}>`, "</code></pre>"];
}

/** Writes Chroma's HTML: with inline styles if there is a style, and otherwise with classes. */
class Formatter {
  readonly #settings: Settings;
  readonly #style: Style | undefined;
  readonly #marked: ReturnType<typeof markedLines>;
  readonly #lines: string[] = [];
  readonly #attributes = new Map<string, string>();

  constructor(tokens: readonly CodeToken[], settings: Settings, style: Style | undefined) {
    this.#settings = settings;
    this.#style = style;
    this.#marked = markedLines(settings);
    let line = "";
    for (const { kind, text } of tokens) {
      const attribute = kind && this.#attribute(kind);
      for (let start = 0; start < text.length; ) {
        const end = text.indexOf("\n", start) + 1 || text.length;
        const html = escapeHtml(text.slice(start, end));
        line += attribute ? `<span${attribute}>${html}</span>` : html;
        if (text[end - 1] === "\n") {
          this.#lines.push(line);
          line = "";
        }
        start = end;
      }
    }
    if (line) this.#lines.push(line);
  }

  write(): { wrapped: string; inner: string } {
    const { lineNos, lineNumbersInTable, hlInline } = this.#settings;
    const inTable = lineNos && lineNumbersInTable;
    const wrapper = this.#wrapperAttribute();
    const inner = this.#lines
      .map((line, index) => (hlInline ? line : this.#line(line, index, lineNos && !inTable)))
      .join("");
    const [open, close] = codeTags(this.#settings, wrapper);
    if (!inTable) return { wrapped: open + inner + close, inner };

    const numbers = this.#lines.map((_, index) => {
      const number = this.#number("lnt", index, "\n");
      return this.#isMarked(index) ? `<span${this.#attribute("hl")}>${number}</span>` : number;
    });
    const gutter = hlInline
      ? numbers.join("")
      : codeTags({ ...this.#settings, type: "" }, wrapper)[0] + numbers.join("") + close;
    const cell = this.#attribute("lntd");
    const wideCell = this.#style ? `${cell.slice(0, -1)};width:100%"` : cell;
    const row = `<td${cell}>\n${gutter}</td>\n<td${wideCell}>\n${open}${inner}${close}</td>`;
    return { wrapped: `<div${wrapper}>\n<table${this.#attribute("lntable")}><tr>${row}</tr></table>\n</div>\n`, inner };
  }

  #attribute(kind: string): string {
    if (!this.#style) return ` class="${kind}"`;
    let attribute = this.#attributes.get(kind);
    if (attribute === undefined) {
      // A style sheet repeats the colour of plain text for some classes. Inline, it is inherited.
      const isPlain = this.#style.looks.get(kind) === this.#style.looks.get("bg")?.split(" ")[0];
      const declarations = isPlain && !isLayout(kind) ? "" : declarationsOf(this.#style, kind);
      attribute = declarations && ` style="${declarations}"`;
      this.#attributes.set(kind, attribute);
    }
    return attribute;
  }

  #wrapperAttribute(): string {
    if (!this.#style) return ' class="chroma"';
    const width = this.#settings.tabWidth;
    const tabs = width === 0 || width === 8 ? "" : `-moz-tab-size:${width};-o-tab-size:${width};tab-size:${width};`;
    const grid = this.#marked.length > 0 ? "display:grid;" : "";
    return ` style="${declarationsOf(this.#style, "bg")}${tabs}-webkit-text-size-adjust:none;${grid}"`;
  }

  #isMarked(index: number): boolean {
    return this.#marked.some(([first, last]) => index >= first && index <= last);
  }

  #line(html: string, index: number, numbered: boolean): string {
    let attribute = this.#attribute("line");
    if (this.#isMarked(index)) {
      attribute = `${attribute.slice(0, -1)} ${this.#style ? declarationsOf(this.#style, "hl") : "hl"}"`;
    }
    const number = numbered ? this.#number("ln", index, "") : "";
    return `<span${attribute}>${number}<span${this.#attribute("cl")}>${html}</span></span>`;
  }

  #number(kind: string, index: number, ending: string): string {
    const { lineNoStart, anchorLineNos, lineAnchors } = this.#settings;
    const number = lineNoStart + index;
    const shown = String(number).padStart(String(lineNoStart + this.#lines.length - 1).length);
    if (!anchorLineNos) return `<span${this.#attribute(kind)}>${shown}${ending}</span>`;
    const id = escapeHtml(lineAnchors ? `${lineAnchors}-${number}` : String(number));
    return `<span${this.#attribute(kind)} id="${id}"><a${this.#attribute("lnlinks")} href="#${id}">${shown}</a>${ending}</span>`;
  }
}

export function format(tokens: readonly CodeToken[], settings: Settings, style: Style | undefined) {
  return new Formatter(tokens, settings, style).write();
}
