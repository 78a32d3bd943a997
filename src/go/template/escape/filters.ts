import { percentEncode } from "../../../support/percent-encoding.ts";
import { stringify } from "../../values/format.ts";
import { encodeJson } from "../../values/json.ts";
import { GoObject, Safe, type SafeKind, type Value } from "../../values/value.ts";
import { attributeKind } from "./place.ts";
import { stripTags } from "./scanner.ts";
import { decodeCss } from "./transitions.ts";

/** What html/template writes in place of an unsafe value. */
const rejected = "ZgotmplZ";

const textOf = (value: Value): string => (typeof value === "string" ? value : value === null ? "" : stringify(value));
const is = (value: Value, kind: SafeKind): value is Safe => value instanceof Safe && value.kind === kind;
const hex = (char: string): string => char.charCodeAt(0).toString(16);

/** Most text needs no change, and testing for that is cheaper than replacing nothing. */
function replacer(pattern: RegExp, replace: (char: string) => string): (text: string) => string {
  const every = new RegExp(pattern, `${pattern.flags}g`);
  return (text) => (pattern.test(text) ? text.replace(every, replace) : text);
}

const namedEntities: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", "\0": "\ufffd" };
const entity = (char: string): string => namedEntities[char] ?? `&#${char.charCodeAt(0)};`;
const bareEntity = (char: string): string =>
  char === "\0" ? "&#xfffd;" : char > "~" ? `&#x${hex(char)};` : entity(char);

const escapeText = replacer(/[\0"&'+<>]/, entity);
const escapeMarkup = replacer(/[\0"'+<>]/, entity);
const escapeBareText = replacer(/[\0\t-\r "&'+<=>`\ufdd0-\ufdef\ufff0-\uffff]/, bareEntity);
const escapeBareMarkup = replacer(/[\0\t-\r "'+<=>`\ufdd0-\ufdef\ufff0-\uffff]/, bareEntity);

export function inHtml(value: Value): string {
  if (is(value, "HTML")) return value.text;
  return value instanceof GoObject && value.markup ? value.markup() : escapeText(textOf(value));
}

export const inRcdata = (value: Value): string => (is(value, "HTML") ? escapeMarkup(value.text) : inHtml(value));

export const inAttribute = (value: Value): string =>
  is(value, "HTML") ? escapeMarkup(stripTags(value.text)) : escapeText(textOf(value));

export function inBareAttribute(value: Value): string {
  const text = textOf(value);
  if (text === "") return rejected;
  return is(value, "HTML") ? escapeBareMarkup(stripTags(text)) : escapeBareText(text);
}

/** Attributes whose values are plain text, yet change what a page loads or does. */
const sensitiveAttributes =
  /^(?:accept-charset|async|challenge|charset|content|crossorigin|defer|enctype|form|formenctype|formmethod|formnovalidate|keytype|language|method|novalidate|pattern|rel|sandbox|srcdoc|type|value)$/;

export function asAttributeName(value: Value): string {
  if (is(value, "HTMLAttr")) return value.text;
  const name = textOf(value).toLowerCase();
  return /^[a-z\d]+$/.test(name) && attributeKind(name) === "plain" && !sensitiveAttributes.test(name)
    ? name
    : rejected;
}

export const inComment = (): string => "";

const hasUnsafeScheme = (url: string): boolean => /^(?!https?:|mailto:)[^:/]*:/i.test(url);
const encodeBytes = (text: string): string => percentEncode(text).toLowerCase();
const normalizeUrl = replacer(/[^\w!#$%&*+,/:;=?@[\].~-]+|%(?![\da-fA-F]{2})/, encodeBytes);
const escapeUrl = replacer(/[^\w.~-]+/, encodeBytes);

export function atUrlStart(value: Value): string {
  const url = textOf(value);
  return !is(value, "URL") && hasUnsafeScheme(url) ? `#${rejected}` : url;
}

export const inUrlPath = (value: Value): string => normalizeUrl(textOf(value));

export const inUrlQuery = (value: Value): string => (is(value, "URL") ? inUrlPath(value) : escapeUrl(textOf(value)));

export function inSrcset(value: Value): string {
  if (is(value, "Srcset")) return textOf(value);
  if (is(value, "URL")) return inUrlPath(value).replaceAll(",", "%2c");
  const candidates = textOf(value).split(",");
  return candidates
    .map((candidate) => {
      const [, space, url = "", size = ""] = /^([ \t\n\f\r]*)([^ \t\n\f\r]*)(.*)$/s.exec(candidate) ?? [];
      return hasUnsafeScheme(url) || /[^ \t\n\f\ra-zA-Z\d]/.test(size)
        ? `#${rejected}`
        : space + normalizeUrl(url) + size;
    })
    .join(",");
}

const shortEscapes: Record<string, string> = { "\t": "t", "\n": "n", "\f": "f", "\r": "r", "/": "/", "\\": "\\" };
const scriptEscape = (char: string): string => `\\${shortEscapes[char] ?? `u${hex(char).padStart(4, "0")}`}`;

const escapeString = replacer(/[^ -\uffff]|["`&'+/<>\\\u2028\u2029]/, scriptEscape);
const escapeTrustedString = replacer(/[^ -\uffff]|["`&'+/<>\u2028\u2029]/, scriptEscape);
const escapeTemplateLiteral = replacer(/[^ -\uffff]|["`&'+/<>\\${}\u2028\u2029]/, scriptEscape);
const escapeRegexp = replacer(/[^ -\uffff]|["$&-+\-./<>?[-^{|}\u2028\u2029]/, (char) =>
  "$()*-.?[]^{|}".includes(char) ? `\\${char}` : scriptEscape(char),
);

export const inScriptString = (value: Value): string =>
  is(value, "JSStr") ? escapeTrustedString(value.text) : escapeString(textOf(value));

export const inTemplateLiteral = (value: Value): string => escapeTemplateLiteral(textOf(value));

/** An empty expression would turn `/…/` into a comment. */
export const inRegexp = (value: Value): string => escapeRegexp(textOf(value)) || "(?:)";

export function asScriptValue(value: Value): string {
  if (is(value, "JS")) return textOf(value);
  if (is(value, "JSStr")) return `"${textOf(value)}"`;
  const printsItself = value instanceof GoObject && "String" in value && (value.primitive || !value.toJson);
  const json = encodeJson(printsItself ? stringify(value) : value);
  // Spaces keep a number or keyword from running into the code around it.
  return /^\w/.test(json) || /\w/.test(json.slice(-1)) ? ` ${json} ` : json;
}

export function inStyleString(value: Value): string {
  return textOf(value).replace(/[\0\t\n\f\r"&'()+/:;<>\\{}]/g, (char, at: number, text: string) => {
    if (char === "\\") return "\\\\";
    return `\\${hex(char)}${/^[\da-fA-F \t\n\f\r]?$/.test(text.charAt(at + 1)) ? " " : ""}`;
  });
}

export function asStyleValue(value: Value): string {
  if (is(value, "CSS")) return value.text;
  const text = decodeCss(textOf(value));
  const isUnsafe = /[\0"'()/;@[\\\]`{}<>]|--/.test(text) || /expression|mozbinding/i.test(text.replace(/\W/g, ""));
  return isUnsafe ? rejected : text;
}
