import { stripHtml } from "../content/index.ts";
import { isInline, scanShortcodes } from "../content/shortcode-scanner.ts";
import type { ContentFormat, ReadableOptions } from "../markup/format.ts";
import { unescapeMarkdown } from "../markup/markdown/escape.ts";
import { SiteError } from "../support/error.ts";

/** Keeps what lies between a shortcode's tags, unless that is a template or a comment. */
function withoutShortcodes(text: string): string {
  if (!/\{\{[<%]/.test(text)) return text;
  let kept = "";
  let unseen: string | undefined;
  try {
    for (const token of scanShortcodes({ text, file: "", firstLine: 1 })) {
      if (token.kind === "text") kept += unseen ? "" : token.text;
      else if (token.kind === "close" && token.name === unseen) unseen = undefined;
      else if (token.kind === "open" && (isInline(token.name) || token.name === "comment")) unseen ??= token.name;
    }
  } catch (error) {
    // Only a draft is published with a broken shortcode.
    if (!(error instanceof SiteError)) throw error;
  }
  return kept;
}

/** The words of a page's body, on one line. No template runs, so the index does not depend on the theme. */
export async function readableText(body: string, format: ContentFormat, options: ReadableOptions): Promise<string> {
  const readable = await format.readable(withoutShortcodes(body), options);
  const text =
    "text" in readable
      ? readable.text
      : unescapeMarkdown(stripHtml(readable.html).replaceAll("\\", "\\\\"), options.entities);
  return text.replace(/[\s\p{Cc}]{2,}|[^\S ]|\p{Cc}/gu, " ").trim();
}
