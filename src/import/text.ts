import { Buffer } from "node:buffer";
import { hash } from "node:crypto";
import { decodeHTML } from "entities";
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

/** The words of a line of HTML, such as a title. */
export const plainText = (html: string): string => oneLine(decodeHTML(html.replace(/<\/?[a-z][^<>]*>/gi, "")));

/** A copy to keep for long. A string that was cut from a chunk of a file keeps the whole chunk in memory. */
export const detached = (text: string): string => Buffer.from(text, "utf16le").toString("utf16le");

export const hashOf = (text: string): string => hash("sha256", text);

/** Up to 50 characters for a file's name. */
export function slugOf(words: string): string {
  const slug = words
    .normalize("NFC")
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, "-");
  return [...slug.slice(0, 100)].slice(0, 50).join("").replace(/^-|-$/g, "");
}
