import type { MarkupConfig } from "../../../config/types.ts";
import type { Needs } from "../../../passes/needs.ts";
import { MarkupError } from "../../error.ts";
import { highlightFence } from "../../highlight/index.ts";
import { isHighlightOption } from "../../highlight/options.ts";
import { attributeText, readAttributes, writeAttributes, writeKnownAttributes } from "../attributes.ts";
import type { Tree } from "../document.ts";
import { escapeHtml } from "../escape.ts";
import type { Attributes } from "../hooks.ts";
import type { Block, Container, Fence, Footnote, HeadingBlock, Table } from "../tokens.ts";
import { InlineWriter, type WriteOptions } from "./inline.ts";
import { writeTable } from "./table.ts";

export interface RenderOptions extends WriteOptions {
  readonly needs: Needs;
}

const ALERT = /^<p>\[!([a-zA-Z]+)\]([-+]?)(.*)/;
const OMITTED = "<!-- raw HTML omitted -->\n";

function fenceAttributes({ info, offset }: Fence): Attributes {
  const end = info.indexOf("}", Math.max(0, info.indexOf("{")));
  const start = end < 0 ? -1 : info.lastIndexOf("{", end);
  if (start < 0) return new Map();
  const written = info.slice(start, end + 1);
  const found = readAttributes(written, 0);
  if (found) return found.attributes;
  throw new MarkupError(`failed to parse the Markdown attributes ${written}; you may need to quote the values`, offset);
}

/** What follows an alert's first line, which holds its type and title. */
function alertBody(html: string): string {
  const trimmed = html.trim();
  const lineEnd = trimmed.indexOf("\n");
  if (lineEnd < 0) return "";
  return (trimmed.endsWith("</p>", lineEnd) ? "" : "<p>") + trimmed.slice(lineEnd + 1);
}

function withoutFinalNewlines(text: string): string {
  let end = text.length;
  while (text[end - 1] === "\n" || text[end - 1] === "\r") end--;
  return text.slice(0, end);
}

/** Writes blocks with the very newlines that Goldmark puts between them, on which summaries depend. */
class BlockWriter {
  readonly #config: MarkupConfig;
  readonly #needs: Needs;
  readonly #inline: InlineWriter;

  constructor(config: MarkupConfig, tree: Tree, options: RenderOptions) {
    this.#config = config;
    this.#needs = options.needs;
    this.#inline = new InlineWriter(config.goldmark, tree.entities, options);
  }

  write(blocks: readonly Block[]): string {
    let html = "";
    for (const block of blocks) {
      html += this.#block(block);
      if (block.type === "paragraph" && block.bare && block !== blocks.at(-1)) html += "\n";
    }
    return html;
  }

  footnotes(footnotes: readonly Footnote[]): string {
    if (footnotes.length === 0) return "";
    const items = footnotes.map((footnote) => this.#footnote(footnote)).join("");
    return `<div class="footnotes" role="doc-endnotes">\n<hr${this.#inline.voidEnd}\n<ol>\n${items}</ol>\n</div>\n`;
  }

  #block(block: Block): string {
    const open = (tag: string): string => `<${tag}${writeKnownAttributes(tag, block.attributes)}`;
    switch (block.type) {
      case "paragraph": {
        const html = this.#inline.write(block.content.tokens);
        return block.bare ? html : `${open("p")}>${html}</p>\n`;
      }
      case "heading":
        return this.#heading(block);
      case "fence":
        return this.#fence(block);
      case "blockquote":
        return this.#blockquote(block);
      case "table":
        return this.#table(block);
      case "list": {
        const tag = block.start === undefined ? "ul" : "ol";
        const start = block.start === undefined || block.start === 1 ? "" : ` start="${block.start}"`;
        return `<${tag}${start}${writeKnownAttributes(tag, block.attributes)}>\n${this.write(block.children)}</${tag}>\n`;
      }
      case "item": {
        const [first] = block.children;
        return `<li>${!first || (first.type === "paragraph" && first.bare) ? "" : "\n"}${this.write(block.children)}</li>\n`;
      }
      case "definitions":
        return `${open("dl")}>\n${this.write(block.children)}</dl>\n`;
      case "term":
        return `${open("dt")}>${this.#inline.write(block.content.tokens)}</dt>\n`;
      case "description":
        return `<dd>${block.afterBlank ? "\n" : ""}${this.write(block.children)}</dd>\n`;
      case "rule":
        return `${open("hr")}${this.#inline.voidEnd}\n`;
      case "indentedCode":
        return `<pre><code>${escapeHtml(block.text)}</code></pre>\n`;
      case "rawHtml":
        return this.#inline.rawHtml(block.text, block.hasClosingLine ? OMITTED + OMITTED : OMITTED);
      case "alone":
        return this.#inline.token(block.token, true, block.attributes);
      default:
        return "";
    }
  }

  #heading({ level, content, offset, attributes }: HeadingBlock): string {
    const text = this.#inline.write(content.tokens);
    const hook = this.#inline.hooks.heading?.("");
    if (!hook) return `<h${level}${writeAttributes(attributes)}>${text}</h${level}>\n`;
    const anchor = attributeText(attributes?.get("id"));
    const plainText = this.#inline.plainText(content.tokens);
    return hook({ ...this.#inline.hookBase("heading", offset, attributes), level, anchor, text, plainText });
  }

  #fence(fence: Fence): string {
    const [word = ""] = fence.info.split(" ", 1);
    if (!this.#config.highlight.codeFences) {
      return `<pre><code${word && ` class="language-${this.#inline.text(word)}"`}>${escapeHtml(fence.text)}</code></pre>\n`;
    }
    const [type = ""] = word.split("{", 1);
    const written = [...fenceAttributes(fence)];
    const options = new Map(written.filter(([name]) => isHighlightOption(name)));
    const attributes = new Map(written.filter(([name]) => !options.has(name)));
    const inner = withoutFinalNewlines(fence.text);
    const data = { ...this.#inline.hookBase("codeblock", fence.offset, attributes), type, inner, options };
    const hook = this.#inline.hooks.codeblock?.(type);
    return hook ? hook(data) : highlightFence(data, this.#config.highlight, this.#needs);
  }

  #blockquote({ children, offset, attributes }: Container): string {
    const text = this.write(children);
    const base = this.#inline.hookBase("blockquote", offset, attributes);
    const [, alertType = "", alertSign = "", title = ""] = (this.#inline.hooks.blockquote && ALERT.exec(text)) || [];
    const type = alertType ? "alert" : "regular";
    const hook = this.#inline.hooks.blockquote?.(type);
    if (!hook) {
      const open = attributes ? `<blockquote${writeKnownAttributes("blockquote", attributes)}>` : "<blockquote>\n";
      return `${open}${text}</blockquote>\n`;
    }
    const alert = { alertType: alertType.toLowerCase(), alertSign, alertTitle: title.trim().replace(/<\/p>$/, "") };
    return hook({ ...base, ...alert, type, text: alertType ? alertBody(text) : text });
  }

  #table({ rows, offset, attributes }: Table): string {
    const cells = rows.map((row) =>
      row.map(({ content, alignment }) => ({ text: this.#inline.write(content.tokens), alignment })),
    );
    const hook = this.#inline.hooks.table?.("") ?? writeTable;
    return hook({
      ...this.#inline.hookBase("table", offset, attributes),
      head: cells.slice(0, 1),
      body: cells.slice(1),
    });
  }

  #footnote({ children, number, references }: Footnote): string {
    const { backlinkHTML } = this.#config.goldmark.extensions.footnote;
    let backlinks = "";
    for (let repeat = 0; repeat < references; repeat++) {
      const id = this.#inline.referenceId(number, repeat);
      backlinks += `&#160;<a href="#${id}" class="footnote-backref" role="doc-backlink">${backlinkHTML}</a>`;
    }
    const html = this.write(children);
    const close = children.at(-1)?.type === "paragraph" ? "</p>\n" : "";
    const body = html.slice(0, html.length - close.length) + backlinks + close;
    return `<li id="${this.#inline.footnotePrefix}fn:${number}">\n${body}</li>\n`;
  }
}

export function writeTree(tree: Tree, config: MarkupConfig, options: RenderOptions): string {
  const writer = new BlockWriter(config, tree, options);
  return writer.write(tree.blocks) + writer.footnotes(tree.footnotes);
}
