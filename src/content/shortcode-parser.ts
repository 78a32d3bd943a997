import { SiteError } from "../support/error.ts";
import { Locator, type SourceText } from "./position.ts";
import { isInline, scanShortcodes, type Tag, type Text } from "./shortcode-scanner.ts";

const MAX_NESTING = 100;

export interface Call {
  readonly kind: "call";
  readonly tag: Tag;
  /** Counts from 0 among the shortcodes of the same parent. */
  readonly ordinal: number;
  /** The white space before the opening tag, if nothing else precedes it. */
  readonly indentation: string;
  readonly inner: Part[];
}

export type Part = Text | Call;

/** Whether a shortcode's template reads `.Inner`; undefined if there is no such shortcode. */
export type UsesInner = (name: string) => boolean | undefined;

/** The names of the shortcodes that a text calls. Throws a SiteError for a malformed tag. */
export function shortcodeNames(source: SourceText): Set<string> {
  return new Set(scanShortcodes(source).flatMap((token) => (token.kind === "text" ? [] : token.name)));
}

/** Pairs the tags. Only its template tells whether a shortcode has a closing tag. Throws a SiteError. */
export function parseShortcodes(source: SourceText, usesInner: UsesInner): Part[] {
  const fault = (tag: Tag, reason: string) => new SiteError(reason, new Locator(source).at(tag.offset));
  const root = { inner: [] as Part[], calls: 0, tag: undefined };
  const open: { inner: Part[]; calls: number; tag: Tag }[] = [];
  for (const token of scanShortcodes(source)) {
    const parent = open.at(-1) ?? root;
    if (token.kind === "text") {
      parent.inner.push(token);
      continue;
    }
    const { name } = token;
    const isPaired = isInline(name) || usesInner(name);
    if (isPaired === undefined) {
      throw fault(token, `there is no shortcode "${name}"; add layouts/_shortcodes/${name}.html, or mend the name`);
    }
    if (token.kind !== "open" && !isPaired) {
      throw fault(token, `shortcode "${name}" does not use .Inner, so it cannot be closed; remove the closing mark`);
    }
    if (token.kind === "close") {
      if (!parent.tag) throw fault(token, `shortcode "${name}" is closed here but is not open; remove this tag`);
      // Hugo lets any closing tag end the innermost shortcode, whatever its name.
      open.pop();
      continue;
    }
    if (parent.tag && isInline(parent.tag.name)) {
      throw fault(token, `inline shortcode "${parent.tag.name}" cannot hold other shortcodes; close it first`);
    }
    const inner: Part[] = [];
    const indentation = trailingIndentation(parent.inner.at(-1));
    parent.inner.push({ kind: "call", tag: token, ordinal: parent.calls++, indentation, inner });
    if (token.kind === "open" && isPaired && open.push({ inner, calls: 0, tag: token }) > MAX_NESTING) {
      throw fault(token, `shortcodes are nested more than ${MAX_NESTING} deep; look for missing closing tags`);
    }
  }
  const unclosed = open.at(-1)?.tag;
  if (unclosed)
    throw fault(unclosed, `shortcode "${unclosed.name}" is never closed; add its closing tag, or end this one with /`);
  return root.inner;
}

function trailingIndentation(part: Part | undefined): string {
  if (part?.kind !== "text") return "";
  const lastLine = part.text.slice(part.text.lastIndexOf("\n") + 1);
  return /^[ \t]*$/.test(lastLine) ? lastLine : "";
}
