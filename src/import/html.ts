import type { Element, ElementContent, Properties } from "hast";
import { fromHtml } from "hast-util-from-html";

export function element(tagName: string, properties: Properties, ...content: (ElementContent | string)[]): Element {
  const children = content.map(
    (each): ElementContent => (typeof each === "string" ? { type: "text", value: each } : each),
  );
  return { type: "element", tagName, properties, children };
}

export function parseHtml(html: string): Element {
  const children = fromHtml(html, { fragment: true }).children.filter((node) => node.type !== "doctype");
  return { ...element("body", {}), children };
}

export const elementsOf = (node: Element): Element[] => node.children.filter((child) => child.type === "element");
export const descendants = (node: Element): Element[] =>
  elementsOf(node).flatMap((each) => [each, ...descendants(each)]);

export const classesOf = ({ properties: { className } }: Element): string[] =>
  Array.isArray(className) ? className.map(String) : [];

/** The first descendant with this tag, or with this class if the name begins with a dot. */
export function find(node: Element, name: string): Element | undefined {
  const isClass = name.startsWith(".");
  return descendants(node).find((each) => (isClass ? classesOf(each).includes(name.slice(1)) : each.tagName === name));
}

export function textIn(node: ElementContent | undefined): string {
  if (node?.type === "element") return node.children.map(textIn).join("");
  return node?.type === "text" ? node.value : "";
}

/** Gives what takes an element's place, or undefined to keep it. */
export type Replace = (node: Element) => ElementContent | ElementContent[] | undefined;

/** Works from the leaves up, so that an element is seen with its content replaced already. */
export function replaceElements(parent: Element, replace: Replace): void {
  parent.children = parent.children.flatMap((node) => {
    if (node.type !== "element") return node;
    replaceElements(node, replace);
    return replace(node) ?? node;
  });
}

/** Replaces each element by the rule for one of its classes. */
export function replaceByClass(parent: Element, rules: Readonly<Record<string, Replace>>): void {
  replaceElements(parent, (node) => {
    const name = classesOf(node).find((each) => Object.hasOwn(rules, each));
    return name === undefined ? undefined : rules[name]?.(node);
  });
}

export const linkParagraph = (href: unknown, label: string): Element =>
  element("p", {}, element("a", { href: String(href ?? "") }, label.trim() || String(href ?? "")));
