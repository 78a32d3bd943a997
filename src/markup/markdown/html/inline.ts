import type { GoldmarkConfig } from "../../../config/types.ts";
import { attributesForHook, writeKnownAttributes } from "../attributes.ts";
import { type Entities, escapeHtml, resolveNamedEntities, unescapeMarkdown, urlAttribute } from "../escape.ts";
import type { Attributes, HookBase, HookKind, Hooks, LinkData } from "../hooks.ts";
import { stripIncludeMarkers } from "../included.ts";
import type { Inline, Link, Passthrough } from "../tokens.ts";
import { joinsLines } from "./east-asian.ts";

export interface WriteOptions {
  readonly hooks?: Hooks;
  /** Tells this document's footnote ids from those of others, where `enableAutoIDPrefix` is set. */
  readonly documentId?: string;
  /** Called for each piece of raw HTML that is left out because `unsafe` is off. */
  readonly onOmittedHtml?: () => void;
}

function textOf(token: Inline): string {
  if ("children" in token) return token.children.map(textOf).join("");
  if (token.type === "break") return "\n";
  if (token.type === "emoji") return token.name;
  return token.type === "text" || token.type === "code" || token.type === "symbol" ? token.text : "";
}

/** Hugo's `.PlainText`, which ids are made from too. It keeps backslashes and numeric entities as written. */
export function plainText(tokens: readonly Inline[], entities: Entities): string {
  return resolveNamedEntities(tokens.map(textOf).join(""), entities);
}

function asEntities(text: string): string {
  return [...text].map((char) => (char === "\u200d" ? "&zwj;" : `&#x${char.codePointAt(0)?.toString(16)};`)).join("");
}

/** Writes the inline tokens of one rendering, and keeps the counts and the included page that hooks are told of. */
export class InlineWriter {
  readonly hooks: Hooks;
  readonly footnotePrefix: string;
  /** The end of a tag that has no content. */
  readonly voidEnd: string;
  readonly #config: GoldmarkConfig;
  readonly #entities: Entities;
  readonly #onOmittedHtml: (() => void) | undefined;
  readonly #ordinals = new Map<string, number>();
  readonly #includedPages: string[] = [];

  constructor(
    config: GoldmarkConfig,
    entities: Entities,
    { hooks = {}, documentId = "", onOmittedHtml }: WriteOptions,
  ) {
    this.hooks = hooks;
    this.footnotePrefix = config.extensions.footnote.enableAutoIDPrefix ? `h${documentId}` : "";
    this.voidEnd = config.renderer.xhtml ? " />" : ">";
    this.#config = config;
    this.#entities = entities;
    this.#onOmittedHtml = onOmittedHtml;
  }

  write(tokens: readonly Inline[]): string {
    let html = "";
    for (let at = 0, token = tokens[0]; token; token = tokens[++at]) {
      if (token.type === "break") html += this.#lineBreak(token.hard, tokens[at - 1], tokens[at + 1]);
      else html += this.token(token, tokens.length === 1);
    }
    return html;
  }

  token(token: Inline, isAlone: boolean, attributes?: Attributes): string {
    switch (token.type) {
      case "text":
        return this.text(token.text);
      case "symbol":
        return token.text;
      case "break":
        return "\n";
      case "code":
        return `<code>${escapeHtml(stripIncludeMarkers(token.text))}</code>`;
      case "span":
        return `<${token.tag}>${this.write(token.children)}</${token.tag}>`;
      case "html":
        return this.rawHtml(stripIncludeMarkers(token.text), "<!-- raw HTML omitted -->");
      case "link":
        return this.#link(token);
      case "image":
        return this.#image(token, isAlone, attributes);
      case "autolink":
        return this.#autolink(token);
      case "emoji":
        return asEntities(token.text);
      case "checkbox":
        return `<input ${token.checked ? 'checked="" ' : ""}disabled="" type="checkbox"${this.voidEnd} `;
      case "footnoteReference": {
        const link = `<a href="#${this.footnotePrefix}fn:${token.number}" class="footnote-ref" role="doc-noteref">`;
        return `<sup id="${this.referenceId(token.number, token.repeat)}">${link}${token.number}</a></sup>`;
      }
      case "passthrough":
        return this.#passthrough(token, attributes);
      case "included":
        if (token.path === undefined) this.#includedPages.pop();
        else this.#includedPages.push(token.path);
        return "";
    }
  }

  text(written: string): string {
    return escapeHtml(unescapeMarkdown(written, this.#entities));
  }

  plainText(tokens: readonly Inline[]): string {
    return plainText(tokens, this.#entities);
  }

  referenceId(number: number, repeat: number): string {
    return `${this.footnotePrefix}fnref${repeat || ""}:${number}`;
  }

  /** Comments are left out with no notice. */
  rawHtml(html: string, notice: string): string {
    if (this.#config.renderer.unsafe) return html;
    if (html.startsWith("<!--")) return "";
    this.#onOmittedHtml?.();
    return notice;
  }

  /** Counts one more element of a kind. Hugo counts autolinks apart from other links. */
  hookBase(kind: HookKind | "autolink", offset: number, attributes?: Attributes): HookBase {
    const ordinal = this.#ordinals.get(kind) ?? 0;
    this.#ordinals.set(kind, ordinal + 1);
    return { ordinal, offset, innerPage: this.#includedPages.at(-1), attributes: attributesForHook(attributes) };
  }

  #lineBreak(hard: boolean, above: Inline | undefined, below: Inline | undefined): string {
    const { renderer, extensions } = this.#config;
    if (!hard && below?.type === "included") return "";
    if (hard || renderer.hardWraps) return `<br${this.voidEnd}\n`;
    const { enable, eastAsianLineBreaks, eastAsianLineBreaksStyle } = extensions.cjk;
    if (!enable || !eastAsianLineBreaks || above?.type !== "text" || below?.type !== "text") return "\n";
    return joinsLines(above.text, below.text, eastAsianLineBreaksStyle) ? "" : "\n";
  }

  #linkData(link: Link, attributes?: Attributes): LinkData {
    const text = this.write(link.children);
    const { destination, title = "" } = link;
    const plain = this.plainText(link.children);
    return { ...this.hookBase(link.type, link.offset, attributes), destination, title, text, plainText: plain };
  }

  #url({ destination }: Link): string {
    return urlAttribute(unescapeMarkdown(destination, this.#entities), this.#config.renderer.unsafe);
  }

  #title({ title }: Link): string {
    return title === undefined ? "" : ` title="${this.text(title)}"`;
  }

  #link(link: Link): string {
    const hook = this.hooks.link?.("");
    if (hook) return hook(this.#linkData(link));
    return `<a href="${this.#url(link)}"${this.#title(link)}>${this.write(link.children)}</a>`;
  }

  #autolink({ url, text, offset }: Inline & { type: "autolink" }): string {
    const hook = this.hooks.link?.("");
    if (hook) return hook({ ...this.hookBase("autolink", offset), destination: url, title: "", text, plainText: text });
    return `<a href="${urlAttribute(url, this.#config.renderer.unsafe)}">${escapeHtml(text)}</a>`;
  }

  #image(image: Link, isAlone: boolean, attributes: Attributes | undefined): string {
    const hook = this.hooks.image?.("");
    const isBlock = isAlone && !this.#config.parser.wrapStandAloneImageWithinParagraph;
    if (hook) return hook({ ...this.#linkData(image, attributes), isBlock });
    const rest = this.#title(image) + writeKnownAttributes("img", attributes);
    return `<img src="${this.#url(image)}" alt="${this.#altText(image.children)}"${rest}${this.voidEnd}`;
  }

  #altText(tokens: readonly Inline[]): string {
    const parts = tokens.map((token) => {
      if ("children" in token) return this.#altText(token.children);
      if (token.type === "code") return escapeHtml(token.text);
      return token.type === "text" || token.type === "symbol" || token.type === "break" ? this.token(token, false) : "";
    });
    return parts.join("");
  }

  #passthrough({ isBlock, text, inner, offset }: Passthrough, attributes: Attributes | undefined): string {
    const type = isBlock ? "block" : "inline";
    const hook = this.hooks.passthrough?.(type);
    return hook
      ? hook({ ...this.hookBase("passthrough", offset, attributes), type, inner })
      : stripIncludeMarkers(text);
  }
}
