import { Lexer } from "marked";
import type { GoldmarkConfig } from "../../config/types.ts";
import { readAttributes } from "../attributes.ts";
import type { Line } from "./lines.ts";

export const rules = Lexer.rules.block.normal;

export const LIST_MARKER = /^(?:[-+*]|(\d{1,9})[.)])(?=[ \t]|$)/;
export const FOOTNOTE_MARKER = /^\[\^((?![ \t]*\])(?:[^[\]\\]|\\.)+)\]:/;

export const startsDescription = (line: Line): boolean => line.indent === 0 && /^:[ \t]/.test(line.body);

/** Whether a line starts a block of its own although a paragraph is open. */
export function interruptsParagraph({ body, indent }: Line, config: GoldmarkConfig): boolean {
  if (indent > 3) return false;
  if (body[0] === "[") return config.extensions.footnote.enable && FOOTNOTE_MARKER.test(body);
  if (body[0] === "{") return config.parser.attribute.block && readAttributes(body, 0) !== undefined;
  return /^[-+*_#>`~<\d]/.test(body) && rules.paragraph.exec(`a\n${body}\n`)?.[0] === "a";
}

/** Whether a line that lacks its container's marker could still go on with a paragraph inside. */
export function mayBeLazy(line: Line, config: GoldmarkConfig): boolean {
  if (line.body === "" || interruptsParagraph(line, config)) return false;
  return line.indent > 3 || !LIST_MARKER.test(line.body);
}
