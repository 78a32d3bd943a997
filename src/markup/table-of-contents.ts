/** A skipped level is filled by a heading with no id, no title and level 0. */
export interface Heading {
  readonly id: string;
  readonly level: number;
  /** HTML. */
  readonly title: string;
  readonly headings: Heading[];
}

/** Adds a heading under the latest one of each level above it. */
export function addHeading(tree: Heading[], depth: number, heading: Heading): void {
  let siblings = tree;
  for (let level = 1; level < depth; level++) {
    const parent = siblings.at(-1) ?? { id: "", level: 0, title: "", headings: [] };
    if (siblings.length === 0) siblings.push(parent);
    siblings = parent.headings;
  }
  siblings.push(heading);
}

/** An `endLevel` of -1 means every level. */
export function tableOfContents(
  headings: readonly Heading[],
  startLevel: number,
  endLevel: number,
  ordered: boolean,
): string {
  const tag = ordered ? "ol" : "ul";
  const list = (siblings: readonly Heading[], level: number, indent: string): string => {
    if (level < startLevel) return siblings.map((heading) => list(heading.headings, level + 1, indent)).join("");
    if (siblings.length === 0 || (endLevel !== -1 && level > endLevel)) return "";
    const inner = `${indent}    `;
    const items = siblings.map(({ id, title, headings: children }) => {
      const link = id || title ? `<a href="#${id.replaceAll('"', "&quot;")}">${title}</a>` : "";
      return `${inner}<li>${link}${list(children, level + 1, inner)}</li>\n`;
    });
    return `\n${indent}  <${tag}>\n${items.join("")}${indent}  </${tag}>\n${indent}`;
  };
  return `<nav id="TableOfContents">${list(headings, 1, "")}</nav>`;
}
