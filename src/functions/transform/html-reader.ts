import { DomUtils, ElementType, parseDocument } from "htmlparser2";

// Loaded on demand, with the parser and its table of entities. Turndown would need a whole DOM.

type Node = ReturnType<typeof parseDocument>["children"][number];
type Element = Extract<Node, { attribs: unknown }>;

export const decodeEntities = (text: string): string => DomUtils.textContent(parseDocument(text));

const blockElement =
  /^(?:p|div|section|article|header|footer|main|nav|aside|figure|figcaption|details|summary|d[dlt])$/;
const hiddenElement = /^(?:head|script|style|noscript|template|iframe|textarea)$/;
const emphasis: Record<string, string> = { em: "*", i: "*", strong: "**", b: "**" };

/** Stands for a newline in code or before an indent, which tidying must leave alone. */
const keptNewline = "\0";

const isElement = (node: Node): node is Element => "attribs" in node;
const block = (text: string): string => `\n\n${text}\n\n`;
const tidy = (text: string): string => text.replace(/[ \n]+/g, (gap) => (/\n *\n/.test(gap) ? "\n\n" : gap)).trim();
const contentOf = (node: { children: Node[] }): string => node.children.map(convert).join("");
const childElements = (node: Element): Element[] => node.children.filter(isElement);
const indented = (text: string, indent: string): string => text.replace(/[\n\0]/g, keptNewline + indent);

function escapeText(text: string): string {
  return text
    .replace(/[ \t\n\f\r\0]+/g, " ")
    .replace(/[\\*`[\]]|(?<!\w)_|_(?!\w)|^[#+-](?= )|(?<=^\d{1,9})\.(?= )/g, "\\$&")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;");
}

function fenceFor(code: string, shortest: number): string {
  return "`".repeat((code.match(/`+/g) ?? []).reduce((length, run) => Math.max(length, run.length + 1), shortest));
}

function codeBlock(element: Element): string {
  const code = DomUtils.textContent(element).replace(/\n$/, "");
  const classes = [element, ...childElements(element)].map(({ attribs }) => attribs.class).join(" ");
  const fence = fenceFor(code, 3);
  return block(
    `${fence}${/\blang(?:uage)?-(\S+)/.exec(classes)?.[1] ?? ""}\n${code}\n${fence}`.replaceAll("\n", keptNewline),
  );
}

function list(element: Element): string {
  const start = Number(element.attribs.start) || 1;
  const items = childElements(element).map((item, index) => {
    const marker = element.name === "ol" ? `${start + index}. ` : "- ";
    return marker + indented(tidy(contentOf(item)), " ".repeat(marker.length));
  });
  return block(items.join("\n"));
}

function table(element: Element): string {
  const cellText = (cell: Element): string => tidy(contentOf(cell)).replace(/\n+/g, " ").replaceAll("|", "\\|");
  const rows = DomUtils.getElementsByTagName("tr", element).map((row) => childElements(row).map(cellText));
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  }
  const lines = rows.map(
    (row) => `| ${widths.map((width, column) => (row[column] ?? "").padEnd(width)).join(" | ")} |`,
  );
  return block(lines.toSpliced(1, 0, `|${widths.map((width) => "-".repeat(width + 2)).join("|")}|`).join("\n"));
}

function destination(url = "", title = ""): string {
  return `(${url.replaceAll(" ", "%20").replace(/[()]/g, "\\$&")}${title && ` ${JSON.stringify(title)}`})`;
}

function convert(node: Node): string {
  if (node.type === ElementType.Text) return escapeText(node.data);
  if (!isElement(node) || hiddenElement.test(node.name)) return "";
  const { name, attribs } = node;
  if (name === "br") return "  \n";
  if (name === "hr") return block("* * *");
  if (name === "pre") return codeBlock(node);
  if (name === "ul" || name === "ol") return list(node);
  if (name === "table") return table(node);
  if (name === "img") return `![${escapeText(attribs.alt ?? "")}]${destination(attribs.src, attribs.title)}`;
  if (name === "code") {
    const code = DomUtils.textContent(node);
    return fenceFor(code, 1) + code.replace(/^`/, " `").replace(/`$/, "` ") + fenceFor(code, 1);
  }
  const content = contentOf(node);
  if (name === "a") return `[${content.trim()}]${destination(attribs.href, attribs.title)}`;
  if (name === "blockquote") return block(`> ${indented(tidy(content), "> ")}`);
  if (/^h[1-6]$/.test(name)) return block(`${"#".repeat(Number(name[1]))} ${tidy(content)}`);
  const mark = Object.hasOwn(emphasis, name) && emphasis[name];
  if (mark && content.trim()) return content.replace(content.trim(), (words) => mark + words + mark);
  return blockElement.test(name) ? block(tidy(content)) : content;
}

export function htmlToMarkdown(html: string): string {
  return tidy(contentOf(parseDocument(html))).replaceAll(keptNewline, "\n");
}
