import type { Element } from "hast";
import { defaultHandlers, type Handle } from "hast-util-to-mdast";
import type { FootnoteDefinition, FootnoteReference } from "mdast";
import { descendants, elementsOf } from "./html.ts";

const targetOf = (link: Element | undefined): string => /#(.+)$/.exec(String(link?.properties.href))?.[1] ?? "";

/** Handlers that turn the footnotes that Markdown renderers write back into Markdown's. */
export function footnoteHandlers(body: Element, fallback: Record<string, Handle>): Record<string, Handle> {
  const all = descendants(body);
  const linkIn = (node: Element) => elementsOf(node).find(({ tagName }) => tagName === "a");
  const cited = new Set(all.filter(({ tagName }) => tagName === "sup").map((sup) => targetOf(linkIn(sup))));
  const isNote = ({ tagName, properties }: Element) => tagName === "li" && cited.has(String(properties.id));
  const isNoteList = (node: Element) => elementsOf(node).length > 0 && elementsOf(node).every(isNote);
  const notesIn = (node: Element) =>
    String(node.properties.className).includes("footnotes") && elementsOf(node).every(isFurniture)
      ? elementsOf(node).flatMap(elementsOf)
      : [];
  const isFurniture = (node: Element) => node.tagName === "hr" || isNoteList(node);
  const labels = new Map(all.flatMap(notesIn).map(({ properties }, index) => [String(properties.id), `${index + 1}`]));

  const section: Handle = (state, node) => {
    const notes = notesIn(node);
    if (notes.length === 0) return defaultHandlers.div(state, node);
    return notes.map((note): FootnoteDefinition => {
      for (const parent of [note, ...descendants(note)]) {
        parent.children = parent.children.filter((each) => each.type !== "element" || !/^fnref/.test(targetOf(each)));
      }
      const identifier = labels.get(String(note.properties.id)) ?? "";
      return { type: "footnoteDefinition", identifier, children: state.toFlow(state.all(note)) };
    });
  };
  return {
    div: section,
    section,
    sup(state, node, parent) {
      const identifier = labels.get(targetOf(linkIn(node)));
      if (!identifier) return fallback.sup?.(state, node, parent) ?? state.all(node);
      return { type: "footnoteReference", identifier } satisfies FootnoteReference;
    },
  };
}
