import type { GoldmarkConfig } from "../../../config/types.ts";
import { escapePattern } from "../../../support/patterns.ts";
import { MARKER_START } from "../included.ts";
import { EMAIL_START, URL_START } from "./linkify.ts";

export interface PassthroughDelimiter {
  readonly open: string;
  readonly close: string;
  readonly isBlock: boolean;
}

/** What one configuration makes special inside a line. */
export interface InlineSyntax {
  readonly config: GoldmarkConfig;
  /** Longest opener first, so that `$$` is not read as `$`. */
  readonly passthrough: readonly PassthroughDelimiter[];
  /** Finds the next place at which something other than text may start. */
  readonly special: RegExp;
  /** Slower, and so kept for text that has an at sign. */
  readonly specialWithEmail: RegExp;
}

export function inlineSyntax(config: GoldmarkConfig, emoji: boolean): InlineSyntax {
  const { passthrough: configured, extras, strikethrough, typographer, linkify } = config.extensions;
  const { block, inline } = configured.enable ? configured.delimiters : { block: [], inline: [] };
  const passthrough = [...block, ...inline]
    .map(([open, close], index) => ({ open, close, isBlock: index < block.length }))
    .filter(({ open, close }) => open && close)
    .sort((a, b) => b.open.length - a.open.length);
  const patterns = [
    String.raw`[\n\\\x60*_<[\]${MARKER_START}]|!\[`,
    ...passthrough.map(({ open }) => escapePattern(open)),
    !typographer.disable && String.raw`['"]|--|\.\.\.|>>`,
    (strikethrough || extras.delete.enable || extras.subscript.enable) && "~",
    extras.superscript.enable && String.raw`\^`,
    extras.insert.enable && String.raw`\+\+`,
    extras.mark.enable && "==",
    emoji && ":",
    linkify && URL_START,
  ].filter(Boolean);
  const email = linkify ? String.raw`|(?<=[ \t(])${EMAIL_START}` : "";
  return {
    config,
    passthrough,
    special: new RegExp(patterns.join("|"), "g"),
    specialWithEmail: new RegExp(patterns.join("|") + email, "g"),
  };
}
