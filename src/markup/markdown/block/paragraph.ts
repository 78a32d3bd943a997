import { normalizeLabel } from "../inline/links.ts";
import { headingOf } from "./leaves.ts";
import { type Line, offsetOf, phraseOf } from "./lines.ts";
import type { BlockRule, Run } from "./run.ts";
import { interruptsParagraph, rules, startsDescription } from "./starts.ts";
import { findTable } from "./table.ts";

const isUnderline = (line: Line): boolean => !line.lazy && line.indent < 4 && /^(?:=+|-+)[ \t]*$/.test(line.body);

function continuesParagraph(line: Line, { config }: Run): boolean {
  if (line.lazy) return true;
  if (line.body === "" || isUnderline(line) || interruptsParagraph(line, config)) return false;
  return !(config.extensions.definitionList && startsDescription(line));
}

/** Records the link definitions that a paragraph starts with, and counts their lines. */
function takeDefinitions(run: Run, lines: readonly Line[]): number {
  let count = 0;
  let text = phraseOf(lines).text;
  for (let match = rules.def.exec(text); match; match = rules.def.exec(text)) {
    const [written, label = "", destination = "", title] = match;
    const key = normalizeLabel(label);
    if (!run.links.has(key)) {
      const bare = destination.startsWith("<") ? destination.slice(1, -1) : destination;
      run.links.set(key, { destination: bare, title: title?.slice(1, -1) });
    }
    count += written.trimEnd().split("\n").length;
    text = text.slice(written.length);
  }
  return count;
}

/** A run of text lines, which may turn out to hold link definitions, a table or an underlined heading. */
export const paragraph: BlockRule = (run, first) => {
  const start = run.at;
  let next = run.lines[++run.at];
  while (next && continuesParagraph(next, run)) next = run.lines[++run.at];
  let lines = run.lines.slice(start, run.at);

  const defined = first.body[0] === "[" ? takeDefinitions(run, lines) : 0;
  if (defined > 0) {
    run.blocks.push({ type: "linkDefinition", offset: offsetOf(first) });
    lines = lines.slice(defined);
  }
  const found = run.config.extensions.table && lines.length > 1 ? findTable(lines, run.tally) : undefined;
  if (found) lines = lines.slice(0, found.start);
  if (lines[0]) {
    const offset = offsetOf(lines[0]);
    if (next && isUnderline(next) && !found) {
      run.blocks.push(headingOf(run, next.body[0] === "=" ? 1 : 2, phraseOf(lines), offset));
      run.at++;
    } else run.blocks.push({ type: "paragraph", offset, content: phraseOf(lines) });
  }
  if (found) run.blocks.push(found.table);
  return true;
};
