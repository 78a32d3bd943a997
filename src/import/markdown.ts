import type { Element } from "hast";
import { fromHtml } from "hast-util-from-html";
import { defaultHandlers, type Handle, toMdast } from "hast-util-to-mdast";
import { gfmToMarkdown } from "mdast-util-gfm";
import { type Options, toMarkdown } from "mdast-util-to-markdown";
import { footnoteHandlers } from "./footnotes.ts";
import { descendants, inlineHtml, rawHtmlHandlers } from "./raw-html.ts";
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

function settleUrls(elements: Element[], base: string, disabled: Set<string>): void {
  for (const { tagName, properties } of elements) {
    for (const name of ["href", "src", "poster"]) {
      const written = properties[name];
      if (typeof written !== "string" || written.startsWith("#")) continue;
      const url = resolveUrl(written.trim(), base);
      const scheme = URL.parse(url)?.protocol ?? "";
      const runsCode = /script:$/.test(scheme) || (scheme === "data:" && tagName !== "img");
      if (runsCode) disabled.add(`${tagName} ${name}="${scheme}…"`);
      properties[name] = runsCode ? undefined : url;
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

export function htmlToMarkdown(html: string, base: string): Converted {
  const tree = fromHtml(html, { fragment: true });
  const children = tree.children.filter((node) => node.type !== "doctype");
  const body: Element = { type: "element", tagName: "body", properties: {}, children };
  const elements = descendants(body);
  const [raw, disabled] = [new Set<string>(), new Set<string>()];
  settleUrls(elements, base, disabled);
  const rawHandlers = rawHtmlHandlers(raw, disabled);
  const handlers: Record<string, Handle> = {
    ...rawHandlers,
    ...footnoteHandlers(body, rawHandlers),
    ...headingHandlers(elements),
    // A paragraph may hold a frame, which Markdown takes for a block of its own.
    p: defaultHandlers.div,
    a: (state, node) => (node.properties.href ? defaultHandlers.a(state, node) : state.all(node)),
  };
  const markdown = toMarkdown(toMdast(tree, { handlers, nodeHandlers: { comment: () => undefined } }), STYLE);
  return { ...escapeHugoSyntax(markdown), raw, disabled };
}
