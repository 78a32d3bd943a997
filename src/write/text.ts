/*
 * An app's text is Markdown, and nothing more: it cannot call a shortcode or add HTML. What a post has already, because
 * it was written in git, stays as it is. Each escape can be undone, so that an app gets back what it sent.
 */

const SHORTCODE = /\{\{<((?:(?!\{\{).)*?)>\}\}|\{\{%((?:(?!\{\{).)*?)%\}\}|\{(?=\{[<%])/gs;
const CODE = /^(`{3,}|~{3,})[^`\n]*\n[\s\S]*?\n\1[ \t]*$|(?<![`\\])(`+)[^`\n|]+\2(?!`)/gm;
const AUTOLINK = /<(?:https?:\/\/|mailto:)[^\s<>]*>|<!--more-->/;
const TAG = /<[a-z/!?][^<>]*>?/i;
const MARKUP = new RegExp(
  `${CODE.source}|\\{\\{[<%](?:(?!\\{\\{)[^])*?[>%]\\}\\}|\\\\.|${AUTOLINK.source}|(${TAG.source})`,
  "gim",
);
const IMAGE = /<img\s[^<>]*>/gi;
/** A destination whose scheme is anything but these, however it is spelt. */
const ODD_LINK = /(\]\(\s*<?|\]:\s*<?)(?!https?:|mailto:|tel:)(?=[^\s/?#)]*(?::|&colon;|&#))/gi;

export const escapeAlt = (alt: string): string => alt.replace(/\s+/g, " ").replace(/[\\[\]<`*_&{]/g, "\\$&");

/** Micro.blog's apps put an uploaded photo in the text as HTML. */
function imageAsMarkdown(tag: string): string {
  const [src, alt = ""] = ["src", "alt"].map((name) => new RegExp(`\\s${name}="([^"]*)"`, "i").exec(tag)?.[1]);
  return src && /^(https?:\/\/|\/)[^\s()]+$/.test(src) ? `![${escapeAlt(alt)}](${src})` : tag;
}

const hasCall = (old: string, call: string): boolean => call.length > 1 && old.includes(call);

function escapeShortcodes(text: string, old: string): string {
  return text.replace(SHORTCODE, (call, html?: string, markdown?: string) => {
    if (hasCall(old, call) || /^\/\*.*\*\/$/s.test(html ?? markdown ?? "")) return call;
    // Hugo has no escape for half a call, or for one with the end of a comment in it.
    if (call === "{" || call.includes("*/")) return `&#123;${call.slice(1)}`;
    return html === undefined ? `{{%/*${markdown}*/%}}` : `{{</*${html}*/>}}`;
  });
}

/** `hasHtml` asks the site's own parser, since only that knows for certain what is code. */
export async function escapeText(
  text: string,
  old: string,
  hasHtml: (markdown: string) => Promise<boolean>,
): Promise<string> {
  const plain = text
    .toWellFormed()
    .replace(/\r\n?/g, "\n")
    .replace(/[^\P{Cc}\n\t]/gu, "");
  const withImages = plain.replace(MARKUP, (found, _, __, tag?: string) =>
    tag && !old.includes(tag) ? found.replace(IMAGE, imageAsMarkdown) : found,
  );
  const linked = withImages.replace(
    new RegExp(`${CODE.source}|${ODD_LINK.source}`, "gim"),
    (found, _, __, start?: string) => (start ? `${start}#` : found),
  );
  const called = escapeShortcodes(linked, old);
  const escaped = called.replace(MARKUP, (found, _, __, tag?: string) =>
    tag && !old.includes(tag) ? `\\${found}` : found,
  );
  // As the parser will get it: without the calls that run, and with those that only show.
  const parsed = escaped
    .replace(SHORTCODE, (call) => (hasCall(old, call) && !call.includes("/*") ? "x" : call.replace(/\/\*|\*\//g, "")))
    .replace(new RegExp(`<!--more-->|${TAG.source}`, "gi"), (tag) =>
      tag === "<!--more-->" || old.includes(tag) ? "x" : tag,
    );
  if (!(await hasHtml(parsed))) return escaped;
  return linked.replaceAll("<", "&lt;").replaceAll("{{%", "&#123;{%");
}

export function unescapeText(text: string): string {
  return text
    .replace(MARKUP, (found) => (found === "\\<" ? "<" : found))
    .replace(/\{\{([<%])\/\*(.*?)\*\/([>%])\}\}/gs, "{{$1$2$3}}")
    .replace(/&#123;(?=\{[<%])/g, "{");
}
