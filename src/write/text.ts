import { scanShortcodes } from "../content/shortcode-scanner.ts";
import { randomHex } from "../storage/ids.ts";
import { escapePattern, matchAt } from "../support/patterns.ts";
import { WriteError } from "./error.ts";

/*
 * An app's text is Markdown, and nothing more: it cannot call a shortcode or add HTML. The calls and tags that a post has
 * already, because it was written in git, stay as they are. Each escape can be undone, so an app gets back what it sent.
 */

/** The site's own Markdown, with raw HTML allowed. Only that knows for certain what is code. */
export type Render = (markdown: string) => Promise<string>;

const DIVIDER = "<!--more-->";
/** Hugo ends an escaped call at the first such end. */
const ESCAPED_CALL = /\{\{<\/\*(.{0,2000}?)\*\/>\}\}|\{\{%\/\*(.{0,2000}?)\*\/%\}\}/gs;
/** A NUL marks a call that is kept, which no escape may take in. */
const CALL = /\{\{<([^\0]{0,2000}?)>\}\}|\{\{%([^\0]{0,2000}?)%\}\}|\{(?=\{[<%])/g;
/** A script counts whole, so that its code cannot be changed. The last form is a "less than" in a formula. */
const TAG =
  /<(script|style)\b.*?<\/\1>|<!--.*?-->|<[/!?]?[a-z](?:"[^"]*"|'[^']*'|[^<>"'$])*>|<[^>]{0,200}?(?:\$|\\[)\]])/isy;
const AUTOLINK = /<(?:https?:\/\/|mailto:|[\w.+-]+@)[^\s<>]*>/y;
const IMAGE = /<img\s[^<>]*>/iy;
/** Near enough for undoing escapes, on which no safety depends. */
const CODE = /^[ \t>]*(`{3,}|~{3,})[^`\n]*\n[\s\S]*?\n[ \t>]*\1[ \t]*$|(?<![`\\])(`+)[^`\n]+\2(?!`)|^(?: {4}|\t).*/;
const MOST_PASSES = 4;

export const escapeAlt = (alt: string): string =>
  alt
    .replace(/\s+/g, " ")
    .replace(/[\\[\]`*_&{$]/g, "\\$&")
    .replaceAll("<", "&lt;");

export const unescapeAlt = (alt: string): string => alt.replace(/\\(.)|&lt;/g, (_, mark = "<") => mark);

const textAt = (pattern: RegExp, text: string, at: number) => matchAt(pattern, text, at)?.[0];

/** The calls that a body makes. An inline shortcode counts whole, since what it holds is a template. */
function callsIn(text: string): string[] {
  const tokens = scanShortcodes({ text, file: "", firstLine: 1 });
  return tokens.flatMap((token, at) => {
    if (token.kind === "text" || (token.kind === "close" && token.name.endsWith(".inline"))) return [];
    const isTemplate = token.kind === "open" && token.name.endsWith(".inline");
    const last = isTemplate ? tokens.findIndex(({ kind }, other) => other > at && kind === "close") : at;
    return text.slice(token.offset, tokens[Math.max(at, last) + 1]?.offset);
  });
}

/** A text as the Markdown parser gets it: escaped calls are plain, and each of `calls` is its number between NULs. */
function withoutCalls(text: string, calls: readonly string[]): string {
  const literal = calls.map((call) => `|${escapePattern(call)}`).join("");
  return text.replace(new RegExp(ESCAPED_CALL.source + literal, "gs"), (found, html?: string, markdown?: string) => {
    if (html === undefined && markdown === undefined) return `\0${calls.indexOf(found)}\0`;
    return html === undefined ? `{{%${markdown}%}}` : `{{<${html}>}}`;
  });
}

function escapeCalls(text: string): string {
  return text.replace(CALL, (call, html?: string, markdown?: string) => {
    // Hugo has no escape for half a call.
    if (call === "{") return "&#123;";
    return html === undefined ? `{{%/*${markdown}*/%}}` : `{{</*${html}*/>}}`;
  });
}

/** A `<` that may begin HTML, and the backslashes before it. */
interface Opening {
  readonly start: number;
  readonly at: number;
}

/** Renders a text with a mark for each `<` that begins none of `kept`, and gives those that were not shown as code. */
async function probe(text: string, kept: readonly string[], render: Render) {
  const mark = `0${randomHex(8)}`;
  const openings: (Opening & { link: string | undefined })[] = [];
  let keptUntil = 0;
  const marked = text.replace(/(?<!\\)\\*<(?=[a-z/!?])/gi, (found, start: number) => {
    const at = start + found.length - 1;
    if (at >= keptUntil) keptUntil = at + (kept.find((tag) => text.startsWith(tag, at))?.length ?? 0);
    if (at < keptUntil || text.startsWith(DIVIDER, at)) return found;
    const link = textAt(AUTOLINK, text, at);
    const number = openings.push({ start, at, link }) - 1;
    return link ? found : `<${mark}${number}&lt;`;
  });
  // Hugo puts the divider between paragraphs of its own, even in the middle of code.
  const html = await render(marked.replace(DIVIDER, "\n\nmore\n\n").replaceAll("\0", "x"));
  const code = html.match(/<code\b[^>]*>[^<]*<\/code>/g)?.join("") ?? "";
  const inCode = new Set(Array.from(code.matchAll(new RegExp(`${mark}(\\d+)&amp;lt;`, "g")), ([, at]) => Number(at)));
  return { html, openings: openings.filter(({ link }, number) => (link ? html.includes(link) : !inCode.has(number))) };
}

const isEscaped = ({ start, at }: Opening): boolean => (at - start) % 2 === 1;

/** Micro.blog's apps put an uploaded photo in the text as HTML. */
function imageAsMarkdown(tag: string): string | undefined {
  const [src, alt = ""] = ["src", "alt"].map((name) => new RegExp(`\\s${name}="([^"]*)"`, "i").exec(tag)?.[1]);
  return src && /^(https?:\/\/|\/)[^\s()]+$/.test(src) ? `![${escapeAlt(alt)}](${src})` : undefined;
}

function escapeOpenings(text: string, openings: readonly Opening[]): string {
  let [escaped, end] = ["", 0];
  for (const opening of openings) {
    const tag = (!isEscaped(opening) && textAt(IMAGE, text, opening.at)) || "";
    const image = imageAsMarkdown(tag);
    escaped += text.slice(end, opening.at - Number(isEscaped(opening))) + (image ?? "&lt;");
    end = opening.at + (image ? tag.length : 1);
  }
  return escaped + text.slice(end);
}

/** The parser writes a link's scheme plainly, however it was spelt. */
const scriptLinksIn = (html: string): string[] =>
  html.match(/<a href="[\s\p{Cc}]*(?:javascript|vbscript|data):[^"]*/giu) ?? [];

/** `old` is the body that the text takes the place of. */
export async function escapeText(given: string, old: string, render: Render): Promise<string> {
  const calls = [...new Set(callsIn(old))];
  const before = withoutCalls(old, calls);
  const had = await probe(before, [], render);
  const tags = had.openings.flatMap((one) => (isEscaped(one) ? [] : (textAt(TAG, before, one.at) ?? [])));
  const kept = [...new Set(tags)].sort((a, b) => b.length - a.length);
  const plain = given
    .toWellFormed()
    .replace(/\r\n?/g, "\n")
    .replace(/[^\P{Cc}\n\t]/gu, (control) => (control !== "\0" && old.includes(control) ? control : ""));
  let text = withoutCalls(plain, calls);
  // An escape can change what is code, so the parser is asked until nothing is left to escape.
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const { html, openings } = await probe(text, kept, render);
    if (openings.length > 0) {
      text = escapeOpenings(text, openings);
    } else if (scriptLinksIn(html).length > scriptLinksIn(await render(before)).length) {
      throw new WriteError("a link may not run a script. Remove the one that begins javascript:, vbscript: or data:");
    } else {
      return escapeCalls(text).replace(/\0(\d+)\0/g, (_, at) => calls[at] ?? "");
    }
  }
  throw new WriteError("it cannot be told which parts of this text are code. Put its HTML in a fenced code block");
}

/** An escape stays where the text also has the real call or tag, or the two could not be told apart afterwards. */
export function unescapeText(text: string): string {
  const unlessReal = (escaped: string, plain: string) => (text.includes(plain) ? escaped : plain);
  return text
    .replace(ESCAPED_CALL, (found) => (/.\{\{[<%]/s.test(found) ? found : unlessReal(found, withoutCalls(found, []))))
    .replace(new RegExp(`${CODE.source}|(&lt;)[a-z/!?](?:[^<>&\\n]*>)?`, "gim"), (found, _, __, start?: string) =>
      start ? unlessReal(found, `<${found.slice(start.length)}`) : found,
    )
    .replace(/&#123;(?=\{[<%])/g, "{");
}
