import type { Element } from "hast";
import { defaultHandlers, type Handle, toMdast } from "hast-util-to-mdast";
import { gfmToMarkdown } from "mdast-util-gfm";
import { type Options, toMarkdown } from "mdast-util-to-markdown";
import { footnoteHandlers } from "./footnotes.ts";
import { descendants, parseHtml } from "./html.ts";
import { mendPhrasing } from "./phrasing.ts";
import { inlineHtml, rawHtmlHandlers } from "./raw-html.ts";
import { resolveUrl } from "./text.ts";

export interface Converted {
  readonly markdown: string;
  /** Tags that stayed HTML, which a site shows only if it allows raw HTML. */
  readonly raw: ReadonlySet<string>;
  /** Tags that became comments, and kinds of URL that were taken out, since they could run code. */
  readonly disabled: ReadonlySet<string>;
  /** Front matter that the Markdown refers to. */
  readonly params: Readonly<Record<string, string>>;
}

/** How a page uses a URL: as a picture or sound in it, as a link around a picture, or in any other way. */
export type UrlUse = "embed" | "enlargement" | "link";

export interface Conversion {
  /** Keeps no HTML: a frame or a player becomes a link, a script goes, and any other tag leaves its text. */
  readonly isPlain?: boolean;
  /** Changes the HTML before it is converted. */
  tidy?(body: Element): void;
  /** What to write for an absolute URL. */
  urlFor?(url: string, use: UrlUse): string;
}

/** Stands for the summary divider while text that looks like one is escaped. No HTML parses to a NUL. */
const DIVIDER = "\0";

const STYLE: Options = {
  bullet: "-",
  rule: "-",
  extensions: [gfmToMarkdown({ tablePipeAlign: false })],
  // What Hugo's Markdown reads beyond GitHub's: shortcodes, attributes, definition lists and the typographer's pairs.
  unsafe: [
    { character: "{", inConstruct: "phrasing" },
    { character: ":", atBreak: true },
    { character: "-", before: "-", inConstruct: "phrasing", notInConstruct: ["destinationRaw", "autolink"] },
    { character: ".", before: "\\.", inConstruct: "phrasing", notInConstruct: ["destinationRaw", "autolink"] },
    { character: "<", before: "<", inConstruct: "phrasing" },
    { character: ">", before: ">", inConstruct: "phrasing" },
  ],
};

/** Hugo finds these before it reads any Markdown, and so in code too. */
const HUGO_SYNTAX = /\{\{<((?:(?!\{\{).)*?)>\}\}|\{\{%((?:(?!\{\{).)*?)%\}\}|\{(?=\{[<%])|(?<=<!-)-(?=more-->)/gs;
const CHARACTER_NAMES: Record<string, string> = { "{": "brace", "-": "dash" };

function escapeHugoSyntax(markdown: string): Pick<Converted, "markdown" | "params"> {
  const params: Record<string, string> = {};
  const escaped = markdown.replace(HUGO_SYNTAX, (found, html?: string, text?: string) => {
    if (html !== undefined) return `{{</*${html}*/>}}`;
    if (text !== undefined) return `{{%/*${text}*/%}}`;
    // Hugo has no escape for half a shortcode or for the summary divider, so a shortcode writes one character.
    const name = CHARACTER_NAMES[found] as string;
    params[name] = found;
    return `{{% param ${name} %}}`;
  });
  return { markdown: escaped, params };
}

function useOf(node: Element): UrlUse {
  if (/^(audio|img|source|video)$/.test(node.tagName)) return "embed";
  return node.tagName === "a" && descendants(node).some(({ tagName }) => tagName === "img") ? "enlargement" : "link";
}

function settleUrls(elements: Element[], base: string, disabled: Set<string>, { urlFor }: Conversion): void {
  for (const node of elements) {
    const { tagName, properties } = node;
    for (const name of ["href", "src", "poster"]) {
      const written = properties[name];
      if (typeof written !== "string" || !written || written.startsWith("#")) continue;
      const url = resolveUrl(written.trim(), base);
      const scheme = URL.parse(url)?.protocol ?? "";
      const runsCode = /script:$/.test(scheme) || (scheme === "data:" && tagName !== "img");
      if (runsCode) disabled.add(`${tagName} ${name}="${scheme}…"`);
      properties[name] = runsCode ? undefined : (urlFor?.(url, useOf(node)) ?? url);
    }
  }
}

/** A heading keeps its id where the post links to it. */
function headingHandlers(elements: Element[]): Record<string, Handle> {
  const linked = new Set(elements.map(({ properties }) => properties.href));
  const heading: Handle = (state, node) => {
    const result = defaultHandlers.h1(state, node);
    const last = result.children.at(-1);
    if (last?.type === "text" && last.value.endsWith("}")) {
      // Even escaped, a closing brace may end what Hugo takes for the heading's attributes.
      last.value = last.value.slice(0, -1);
      result.children.push(inlineHtml("&#125;"));
    }
    const id = `#${node.properties.id}`;
    if (linked.has(id) && /^#[\p{L}\p{N}_:.-]+$/u.test(id)) result.children.push(inlineHtml(` {${id}}`));
    return result;
  };
  return Object.fromEntries([1, 2, 3, 4, 5, 6].map((level) => [`h${level}`, heading]));
}

export function htmlToMarkdown(html: string, base: string, conversion: Conversion = {}): Converted {
  const body = parseHtml(html);
  conversion.tidy?.(body);
  const elements = descendants(body);
  const [raw, disabled] = [new Set<string>(), new Set<string>()];
  settleUrls(elements, base, disabled, conversion);
  const rawHandlers = conversion.isPlain ? {} : rawHtmlHandlers(raw, disabled);
  const handlers: Record<string, Handle> = {
    ...rawHandlers,
    ...footnoteHandlers(body, rawHandlers),
    ...headingHandlers(elements),
    // A paragraph may hold a frame, which Markdown takes for a block of its own.
    p: defaultHandlers.div,
    a: (state, node) => (node.properties.href ? defaultHandlers.a(state, node) : state.all(node)),
  };
  const divider = body.children.find((node) => node.type === "comment" && /^more\b/.test(node.value));
  const comment = (_: unknown, node: unknown) =>
    node === divider ? ({ type: "html", value: DIVIDER } as const) : undefined;
  const tree = toMdast({ type: "root", children: body.children }, { handlers, nodeHandlers: { comment } });
  if ("children" in tree) mendPhrasing(tree);
  const { markdown, params } = escapeHugoSyntax(toMarkdown(tree, STYLE));
  return { markdown: markdown.replace(DIVIDER, "<!--more-->"), params, raw, disabled };
}
