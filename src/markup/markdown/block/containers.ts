import { trimEnd } from "../escape.ts";
import { tokenizer } from "../tokenizer.ts";
import type { Block, Container, Paragraph } from "../tokens.ts";
import { afterMarker, dedent, type Line, offsetOf, phraseAt } from "./lines.ts";
import { type BlockRule, isAfterBlank, type Run } from "./run.ts";
import { FOOTNOTE_MARKER, listMarker, mayBeLazy, startsDescription } from "./starts.ts";

/** Lexes a container. `inside` takes its marker off a line, or gives undefined for a line that has none. */
function contents(run: Run, first: Line, inside: (line: Line) => Line | undefined, endsAt?: (line: Line) => boolean) {
  const lines = [first];
  for (let line = run.lines[run.at + 1]; line; line = run.lines[run.at + lines.length]) {
    const inner = line.lazy ? line : inside(line);
    if (inner) lines.push(inner);
    else if (lines.at(-1)?.body && !endsAt?.(line) && mayBeLazy(line, run.config)) lines.push({ ...line, lazy: true });
    else break;
  }
  return run.nest(lines);
}

function indentedBy(columns: number): (line: Line) => Line | undefined {
  return (line) => {
    if (line.body === "") return dedent(line, line.indent);
    return line.indent >= columns ? dedent(line, columns) : undefined;
  };
}

const quoted = (line: Line): Line | undefined =>
  line.indent < 4 && line.body[0] === ">" ? dedent(afterMarker(line, 1), 1) : undefined;

export const blockquote: BlockRule = (run, line) => {
  const first = quoted(line);
  if (first) run.blocks.push({ type: "blockquote", offset: offsetOf(line), children: contents(run, first, quoted) });
  return first !== undefined;
};

function listItem(run: Run, line: Line, markerLength: number): Container {
  const item = { type: "item", offset: offsetOf(line), afterBlank: isAfterBlank(run) } as const;
  // Goldmark measures a tab after the marker from the container's edge, not from the start of the line.
  const rest = afterMarker({ ...line, column: 0 }, markerLength);
  if (rest.body === "" && run.lines[run.at + 1]?.body === "") {
    do run.at++;
    while (run.lines[run.at]?.body === "");
    return { ...item, children: [] };
  }
  const gap = rest.body === "" || rest.indent > 4 ? 1 : rest.indent;
  return { ...item, children: contents(run, dedent(rest, gap), indentedBy(line.indent + markerLength + gap)) };
}

export const list: BlockRule = (run, first) => {
  const [firstMarker, number] = listMarker(first) ?? [];
  if (!firstMarker) return false;
  const items: Container[] = [];
  for (let line = run.lines[run.at]; line && !line.lazy; line = run.lines[run.at]) {
    const marker = listMarker(line)?.[0];
    if (!marker || marker.at(-1) !== firstMarker.at(-1) || tokenizer.hr(line.body)) break;
    items.push(listItem(run, line, marker.length));
  }
  const isSpaced = (blocks: Block[]): boolean => blocks.some((block, index) => index > 0 && block.afterBlank);
  if (!isSpaced(items) && !items.some((item) => isSpaced(item.children))) {
    for (const item of items) for (const block of item.children) if (block.type === "paragraph") block.bare = true;
  }
  const start = number === undefined ? undefined : Number(number);
  run.blocks.push({ type: "list", offset: offsetOf(first), start, children: items });
  return true;
};

export const footnote: BlockRule = (run, line) => {
  const [marker, label] = (run.config.extensions.footnote.enable && FOOTNOTE_MARKER.exec(line.body)) || [];
  if (!marker || !label) return false;
  const children = contents(run, afterMarker(line, marker.length), indentedBy(4));
  run.blocks.push({ type: "footnote", offset: offsetOf(line), label, children, references: 0, number: 0 });
  return true;
};

function termsOf({ content }: Paragraph): Block[] {
  return content.text.split("\n").map((text, index) => {
    const offset = content.starts[index] ?? 0;
    return { type: "term", offset, content: phraseAt(trimEnd(text), offset) };
  });
}

/** `: text` describes the terms above it, which were lexed as a paragraph. */
export const description: BlockRule = (run, line) => {
  const previous = run.blocks.at(-1);
  if (!run.config.extensions.definitionList || !startsDescription(line)) return false;
  if (previous?.type !== "paragraph" && previous?.type !== "definitions") return false;
  if (previous.type === "paragraph") run.blocks.pop();
  let definitions = run.blocks.at(-1);
  if (definitions?.type !== "definitions") {
    definitions = { type: "definitions", offset: previous.offset, afterBlank: isAfterBlank(run), children: [] };
    run.blocks.push(definitions);
  }
  if (previous.type === "paragraph") for (const term of termsOf(previous)) definitions.children.push(term);

  const afterBlank = isAfterBlank(run);
  const rest = afterMarker(line, 1);
  const gap = rest.indent >= 8 ? 5 : rest.indent;
  const children = contents(run, dedent(rest, gap), indentedBy(gap + 1), startsDescription);
  const lead = children.find((block) => block.type === "paragraph");
  if (lead && !afterBlank) lead.bare = true;
  definitions.children.push({ type: "description", offset: offsetOf(line), afterBlank, children });
  return true;
};
