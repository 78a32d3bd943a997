import { toInt, toText, toTextList } from "../../go/values/cast.ts";
import { lookupPath } from "../../go/values/member.ts";
import { isList, type Value } from "../../go/values/value.ts";

const delimiters = new Map(Object.entries({ strong: "**", em: "_", code: "`", "strike-through": "~~" }));

const textAt = (node: Value, path: string): string => toText(lookupPath(node, path));

const isTextBlock = (node: Value): boolean => textAt(node, "_type") === "block";

function listAt(node: Value, path: string): Value[] {
  const list = lookupPath(node, path);
  return isList(list) ? [...list] : [];
}

/** A mark that neighbouring spans share is opened once. */
function spans(block: Value): string {
  const links = new Map(listAt(block, "markDefs").map((mark) => [textAt(mark, "_key"), textAt(mark, "href")]));
  const opener = (mark: string): string => (links.get(mark) ? "[" : (delimiters.get(mark) ?? ""));
  const closer = (mark: string): string => (links.get(mark) ? `](${links.get(mark)})` : opener(mark));
  const open: string[] = [];
  let text = "";
  for (const span of [...listAt(block, "children"), null]) {
    const marks = toTextList(lookupPath(span, "marks"));
    const ended = open.findIndex((mark) => !marks.includes(mark));
    if (ended !== -1) text += open.splice(ended).reverse().map(closer).join("");
    const started = marks.filter((mark) => !open.includes(mark));
    open.push(...started);
    text += started.map(opener).join("") + textAt(span, "text");
  }
  return text;
}

function blockText(block: Value, next: Value): string {
  const type = textAt(block, "_type");
  if (type === "image") return `![${textAt(block, "asset.altText")}](${textAt(block, "asset.url")})\n`;
  if (type === "code") {
    const file = textAt(block, "filename");
    const info = textAt(block, "language") + (file && ` {filename=${JSON.stringify(file)}}`);
    return `\`\`\`${info}\n${textAt(block, "code")}\n\`\`\`\n`;
  }
  if (!isTextBlock(block)) return "";
  const list = textAt(block, "listItem");
  if (list) {
    const indent = "   ".repeat(Math.max(toInt(lookupPath(block, "level")) - 1, 0));
    return `${indent}${list === "number" ? "1." : "*"} ${spans(block)}\n${isTextBlock(next) && !textAt(next, "listItem") ? "\n" : ""}`;
  }
  const style = textAt(block, "style");
  const prefix = /^h[1-6]$/.test(style) ? `${"#".repeat(Number(style[1]))} ` : style === "blockquote" ? "> " : "";
  return `${prefix}${spans(block)}\n${isTextBlock(next) ? "\n" : ""}`;
}

/** Sanity's Portable Text as Markdown. */
export function portableText(input: Value): string {
  const blocks = isList(input) ? [...input] : [input];
  return blocks.map((block, index) => blockText(block, blocks[index + 1] ?? null)).join("");
}
