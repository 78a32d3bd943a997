import { escapeHtml } from "../go/text/html-escape.ts";

export const oneLine = (text: string): string => text.replace(/[ \p{Cc}]+/gu, " ").trim();

/** Keeps the paragraphs and line breaks of text that has no tags. */
export function paragraphs(html: string): string {
  const blocks = html.trim().split(/\n[ \t]*\n\s*/);
  return blocks.map((block) => `<p>${block.replaceAll("\n", "<br>")}</p>`).join("");
}

export const textToHtml = (text: string): string => (text.trim() ? paragraphs(escapeHtml(text)) : "");

/** A URL that is absolute already stays as it was written. */
export function resolveUrl(url: string, base: string): string {
  return URL.canParse(url) ? url : (URL.parse(url, base || undefined)?.href ?? url);
}
