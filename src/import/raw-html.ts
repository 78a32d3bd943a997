import type { Element } from "hast";
import { toHtml } from "hast-util-to-html";
import { defaultHandlers, type Handle, type State } from "hast-util-to-mdast";
import type { Html, Link, RootContent } from "mdast";
import { descendants, elementsOf } from "./html.ts";

/** Tags that stay HTML around content that becomes Markdown, which is thus shown even where raw HTML is off. */
const INLINE = "abbr bdi bdo ins kbd mark rp rt ruby small sub sup u".split(" ");
const BLOCK = "details summary figure figcaption".split(" ");
/** These run code, or can carry it. They are kept as comments, for the writer to decide about. */
const ACTIVE = "applet canvas embed form math object script style svg template".split(" ");
/** Attributes that cannot run code. */
const KEPT = new Set(
  "allowFullScreen colSpan controls dir height kind label lang loop muted open playsInline poster preload rowSpan scope src srcLang title type width".split(
    " ",
  ),
);
const BLOCKS_IN_A_CELL = /^(blockquote|br|details|dl|figure|h[1-6]|iframe|ol|pre|table|ul)$/;

/** `hName` tells the converter that this HTML belongs inside a paragraph. */
export const inlineHtml = (value: string): Html => ({ type: "html", value, data: { hName: "span" } });
const blockHtml = (value: string): Html => ({ type: "html", value });

function openingTag(node: Element): string {
  const properties = Object.fromEntries(Object.entries(node.properties).filter(([name]) => KEPT.has(name)));
  return toHtml({ ...node, properties, children: [] })
    .replace(/<\/\w+>$/, "")
    .replace(/\s+/g, " ");
}

const around = (node: Element, content: RootContent[], html: (value: string) => Html): RootContent[] => [
  html(openingTag(node)),
  ...content,
  html(`</${node.tagName}>`),
];

const link = (url: unknown, text: string): Link[] =>
  url ? [{ type: "link", url: String(url), children: [{ type: "text", value: text }] }] : [];

const inline: Handle = (state, node) => around(node, state.all(node), inlineHtml);
const block = (state: State, node: Element) => around(node, state.toFlow(state.all(node)), blockHtml);

/** The link inside is what a reader gets where raw HTML is off. */
const player: Handle = (_, node) => {
  const sources = elementsOf(node).filter(({ tagName }) => tagName === "source" || tagName === "track");
  const url = node.properties.src ?? sources[0]?.properties.src;
  const content = [
    ...sources.map(openingTag).map(inlineHtml),
    ...link(url, node.tagName === "video" ? "Video" : "Audio"),
  ];
  return around({ ...node, properties: { ...node.properties, controls: true } }, content, inlineHtml);
};

const frame: Handle = (state, node) => {
  const { src, title } = node.properties;
  return around(node, state.toFlow(link(src, String(title || src))), blockHtml);
};

function fitsMarkdown(table: Element): boolean {
  const inside = descendants(table);
  const isPlain = (node: Element) =>
    !BLOCKS_IN_A_CELL.test(node.tagName) &&
    node.tagName !== "caption" &&
    Number(node.properties.colSpan ?? 1) * Number(node.properties.rowSpan ?? 1) === 1 &&
    elementsOf(node).filter(({ tagName }) => tagName === "p").length < 2;
  return inside.every(isPlain) && inside.some(({ tagName }) => tagName === "th");
}

function rawTable(state: State, node: Element): RootContent[] {
  if (/^(caption|td|th)$/.test(node.tagName)) return block(state, node);
  const parts = elementsOf(node).flatMap((part) => (part.tagName === "colgroup" ? [] : rawTable(state, part)));
  return around(node, parts, blockHtml);
}

function comment(_: State, node: Element): Html {
  // One line, since a blank one would end the comment inside a paragraph.
  const html = toHtml(node).replace(/--(!?)>/g, "--$1&gt;");
  return blockHtml(`<!-- ${html.replace(/\n\s*/g, "&#10;")} -->`);
}

/** Handlers for what Markdown cannot express. They add the name of each tag that they meet to one of the sets. */
export function rawHtmlHandlers(raw: Set<string>, disabled: Set<string>): Record<string, Handle> {
  const noting = (seen: Set<string>, tags: string[], handle: Handle): Record<string, Handle> => {
    const noted: Handle = (state, node, parent) => {
      seen.add(node.tagName);
      return handle(state, node, parent);
    };
    return Object.fromEntries(tags.map((tag) => [tag, noted]));
  };
  return {
    ...noting(raw, INLINE, inline),
    ...noting(raw, BLOCK, block),
    ...noting(raw, ["audio", "video"], player),
    ...noting(raw, ["iframe"], frame),
    ...noting(disabled, ACTIVE, comment),
    table(state, node) {
      if (fitsMarkdown(node)) return defaultHandlers.table(state, node);
      raw.add("table");
      return rawTable(state, node);
    },
  };
}
