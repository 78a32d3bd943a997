import { SiteError } from "../support/error.ts";
import { lineAt } from "./text.ts";

export type FrontMatterFormat = "yaml" | "toml" | "json";

const MAX_FRONT_MATTER = 1024 * 1024;

export interface Body {
  /** Undefined when the text has no front matter. */
  readonly format: FrontMatterFormat | undefined;
  /** The front matter, with its fences. */
  readonly head: string;
  /** The lines of the file on which `head` and `body` begin. */
  readonly headLine: number;
  readonly bodyLine: number;
  readonly body: string;
}

/** Finds where a page's front matter ends, without parsing it. */
export function splitBody(text: string, file = ""): Body {
  const start = Math.max(0, text.search(/\S/));
  const format = formatAt(text, start, file);
  if (!format) return { format, head: "", headLine: 1, bodyLine: 1, body: text };
  const headLine = lineAt(text, start);
  const end = format === "json" ? endOfBraces(text, start) : endOfFence(text, start);
  if (end === -1) {
    const closer = format === "json" ? "}" : text.slice(start, start + 3);
    throw new SiteError(`the front matter never ends: close it with a line of ${closer}`, { file, line: headLine });
  }
  if (end - start > MAX_FRONT_MATTER) {
    throw new SiteError("the front matter is over 1 MB: move its data to a file in data/", { file, line: headLine });
  }
  const restOfLine = /[ \t]*(?:\r?\n|$)/y;
  restOfLine.lastIndex = end;
  const bodyStart = restOfLine.test(text) ? restOfLine.lastIndex : end;
  const head = text.slice(start, end);
  return { format, head, headLine, bodyLine: lineAt(text, bodyStart), body: text.slice(bodyStart) };
}

/** What only looks like front matter is an error, since taking it for text could publish a draft. */
function formatAt(text: string, start: number, file: string): FrontMatterFormat | undefined {
  const opening = text.slice(start, start + 3);
  if (opening.startsWith("{")) return opening.startsWith("{{") ? undefined : "json";
  const fault = (reason: string) => new SiteError(reason, { file, line: lineAt(text, start) });
  if (/^#\+\w/.test(opening)) throw fault("Org front matter is not supported: write it in YAML, between lines of ---");
  if (opening !== "---" && opening !== "+++") return undefined;
  const restOfLine = /[ \t]*(?:#.*)?(?:\r?\n|$)/y;
  restOfLine.lastIndex = start + 3;
  if (!restOfLine.test(text)) throw fault(`front matter must open with ${opening} alone on its line`);
  return opening === "---" ? "yaml" : "toml";
}

function endOfFence(text: string, start: number): number {
  const at = text.indexOf(`\n${text.slice(start, start + 3)}`, start);
  return at === -1 ? -1 : at + 4;
}

function endOfBraces(text: string, start: number): number {
  let depth = 0;
  let isQuoted = false;
  for (let at = start; at < text.length; at++) {
    const character = text[at];
    if (character === "\\") at++;
    else if (character === '"') isQuoted = !isQuoted;
    else if (character === "{" && !isQuoted) depth++;
    else if (character === "}" && !isQuoted && --depth === 0) return at + 1;
  }
  return -1;
}
