import type { Nodes, Parents, RootContent } from "mdast";

/* Rich-text editors leave HTML that looks right, and whose plain translation is Markdown with stray marks in it. */

const MARKS = new Set(["delete", "emphasis", "strong"]);

const isBlank = (node: Nodes | undefined): boolean =>
  node?.type === "break" || (node?.type === "text" && /^[ \t\n]*$/.test(node.value));

/** Takes the line breaks and spaces off both ends, and gives them. */
function takeEdges({ children }: Parents): [before: RootContent[], after: RootContent[]] {
  const after = children.splice(children.findLastIndex((node) => !isBlank(node)) + 1);
  return [
    children.splice(
      0,
      children.findIndex((node) => !isBlank(node)),
    ),
    after,
  ];
}

/** What takes a node's place. `within` holds the marks that are around it. */
function mended(node: RootContent, within: readonly string[]): RootContent[] {
  if (!("children" in node)) return [node];
  const isMark = MARKS.has(node.type);
  mendPhrasing(node, isMark ? [...within, node.type] : within);
  if (within.includes(node.type)) return node.children;
  if (!isMark && node.type !== "paragraph") return [node];
  const [before, after] = takeEdges(node);
  const kept = node.children.length > 0 ? [node] : [];
  return isMark ? [...before, ...kept, ...after] : kept;
}

/** Moves line breaks out of the ends of marks and paragraphs, and joins marks of one kind that touch or nest. */
export function mendPhrasing(parent: Parents, within: readonly string[] = []): void {
  const children: RootContent[] = [];
  for (const node of (parent.children as RootContent[]).flatMap((child) => mended(child, within))) {
    // A `<br>` between two items is put at the start of the second, outside any paragraph.
    if (node.type === "break" && parent.type === "listItem") continue;
    const last = children.at(-1);
    if (MARKS.has(node.type) && last?.type === node.type) {
      const joined = last as Parents;
      (joined.children as RootContent[]).push(...(node as Parents).children);
      mendPhrasing(joined, [...within, node.type]);
    } else children.push(node);
  }
  (parent.children as RootContent[]) = children;
}
