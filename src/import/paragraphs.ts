import type { Element, ElementContent } from "hast";
import { element } from "./html.ts";

const BLOCK =
  /^(address|article|aside|blockquote|caption|center|d[dlt]|details|div|fieldset|fig(ure|caption)|footer|form|h[1-6r]|header|li|main|nav|[ou]l|p|pre|section|summary|t([dhr]|able|body|foot|head))$/;
const HOLDS_PARAGRAPHS = /^(article|aside|blockquote|body|center|dd|details|div|li|main|section|td)$/;
const VERBATIM = /^(audio|math|object|pre|script|select|style|svg|textarea|video)$/;

const isBreak = (node: ElementContent | undefined) => node?.type === "element" && node.tagName === "br";
const isSpace = (node: ElementContent) => node.type === "text" && /^[ \t\n]*$/.test(node.value);
const isDivider = (node: ElementContent) => node.type === "comment" && /^more\b/.test(node.value);
const isBlock = (node: ElementContent): boolean =>
  node.type === "element" && (BLOCK.test(node.tagName) || node.children.some(isBlock));

/** Makes a `<br>` of each line ending, as WordPress does when it shows a post. */
export function breakLines(parent: Element): void {
  if (VERBATIM.test(parent.tagName)) return;
  const { children } = parent;
  parent.children = children.flatMap((node, at): ElementContent[] => {
    if (node.type === "element") breakLines(node);
    if (node.type !== "text") return [node];
    const [before, after] = [children[at - 1], children[at + 1]];
    const isEdge = (sibling: ElementContent | undefined) => (sibling ? isBlock(sibling) : isBlock(parent));
    let text = isBreak(before) ? node.value.replace(/^[ \t]*\n/, "") : node.value;
    if (isEdge(before) || (!before && parent.tagName === "body")) text = text.trimStart();
    if (isEdge(after) || (!after && parent.tagName === "body")) text = text.trimEnd();
    return text
      .split("\n")
      .flatMap((value, line) => [...(line > 0 ? [element("br", {})] : []), { type: "text", value }]);
  });
}

/** Makes paragraphs of text that two or more `<br>` divide. */
export function splitParagraphs(parent: Element): void {
  if (VERBATIM.test(parent.tagName)) return;
  for (const node of parent.children) if (node.type === "element") splitParagraphs(node);
  if (!HOLDS_PARAGRAPHS.test(parent.tagName)) return;
  const result: ElementContent[] = [];
  let paragraph: Element | undefined;
  let gap: ElementContent[] = [];
  let isSplit = false;
  for (const node of parent.children) {
    if (isBreak(node) || isSpace(node)) {
      gap.push(node);
      continue;
    }
    const isApart = gap.filter(isBreak).length > 1;
    isSplit ||= isApart;
    if (isBlock(node) || isDivider(node)) {
      result.push(node);
      paragraph = undefined;
    } else if (paragraph && !isApart) paragraph.children.push(...gap, node);
    else {
      paragraph = element("p", {}, node);
      result.push(paragraph);
    }
    gap = [];
  }
  // A list item or a cell of one line stays as it is, or its list would become a loose one.
  if (isSplit || !/^(dd|li|td)$/.test(parent.tagName)) parent.children = result;
}
