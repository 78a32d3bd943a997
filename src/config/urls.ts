import { Buffer } from "node:buffer";
import { posix } from "node:path";
import { toLower } from "../go/text/letter-case.ts";
import type { SiteConfig } from "./types.ts";

type PathConfig = Pick<SiteConfig, "removePathAccents" | "disablePathToLower">;
type UrlConfig = Pick<SiteConfig, "baseURL" | "canonifyURLs" | "languagePrefix">;

const NOT_IN_PATHS = /[^\p{L}\p{Nd}\p{M}./\\_#+~@%-]|%(?![\da-fA-F]{2})/gu;
const SCHEME = /^[a-z][a-z\d+.-]*:/i;
const PARTS = /^([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/s;

/** Keeps what a path may hold, and turns each gap between words into one hyphen. */
function sanitizePath(text: string): string {
  if (/^[\w./-]*$/.test(text)) return text;
  return text
    .replace(NOT_IN_PATHS, (character) => (/\p{White_Space}/u.test(character) ? " " : ""))
    .trim()
    .replace(/ +/g, (gap, at, whole) => (whole[at - 1] === "-" || whole[at + gap.length] === "-" ? "" : "-"));
}

/** A title or name as part of a path, in lower case unless the site says otherwise. Not escaped. */
export function makePath(config: PathConfig, text: string): string {
  let path = sanitizePath(text);
  if (config.removePathAccents)
    path = path
      .normalize("NFD")
      .replace(/\p{Mn}/gu, "")
      .normalize("NFC");
  return config.disablePathToLower ? path : toLower(path);
}

export function urlize(config: PathConfig, text: string): string {
  return escapeUrl(makePath(config, text));
}

const escapeBytes = (bytes: string, unsafe: RegExp) =>
  bytes.replace(unsafe, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`);
const toBytes = (text: string) => Buffer.from(text).toString("latin1");
const unescapedBytes = (text: string) =>
  !/[^ -$&-~]/.test(text)
    ? text
    : toBytes(text).replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));

const UNSAFE_IN_PATH = /[^\w.~$&+,/:;=@-]/g;
const UNSAFE_IN_FRAGMENT = /[^\w.~$&+,/:;=@?!()*-]/g;

/** Escapes a decoded path as Go does, "%", "?" and "#" included. */
export function escapePath(path: string): string {
  return path.search(UNSAFE_IN_PATH) === -1 ? path : escapeBytes(toBytes(path), UNSAFE_IN_PATH);
}

/** Go keeps a part that is already well escaped as it is written, and otherwise escapes all of it afresh. */
function normalize(part: string, unsafe: RegExp): string {
  const isWellEscaped = !/[^\w.~$&+,/:;=@?!'()*[\]%-]|%(?![\da-f]{2})/i.test(part);
  return isWellEscaped ? part : escapeBytes(unescapedBytes(part), unsafe);
}

/** What parsing a relative URL and printing it again gives in Go: escapes, a query and a fragment stay. */
export function escapeUrl(url: string): string {
  const [, path = "", query, fragment] = PARTS.exec(url) ?? [];
  const tail =
    (query === undefined ? "" : `?${query}`) + (fragment ? `#${normalize(fragment, UNSAFE_IN_FRAGMENT)}` : "");
  return normalize(path, UNSAFE_IN_PATH) + tail;
}

/** A base URL's scheme and host, which are "" if it names none, and its path, which ends in a slash. */
export function splitBaseUrl(baseURL: string): { origin: string; path: string } {
  const origin = /^(?:[a-z][a-z\d+.-]*:)?\/\/[^/]*/i.exec(baseURL)?.[0] ?? "";
  return { origin, path: baseURL.slice(origin.length) };
}

/** Go's path.Join, which unlike Node's drops a trailing slash. */
function join(...parts: string[]): string {
  return parts.some(Boolean) ? posix.join(...parts).replace(/(?<=.)\/$/s, "") : "";
}

const withSlashIf = (wanted: boolean, path: string) => (wanted && !path.endsWith("/") ? `${path}/` : path);

/** Hugo leaves alone what has a scheme or a host, and what Go cannot parse. */
function isRelative(url: string): boolean {
  const [, path = "", , fragment = ""] = PARTS.exec(url) ?? [];
  const isMalformed = /%(?![\da-f]{2})/i.test(`${path}#${fragment}`) || /^[^/]*:|[^\P{Cc}\x80-\x9f]/u.test(path);
  return !isMalformed && !url.startsWith("//");
}

function prefixFor(config: UrlConfig, url: string): string {
  const prefix = config.languagePrefix;
  return `${url.replace(/^\//, "")}/`.startsWith(`${prefix}/`) ? "" : prefix;
}

/** A leading slash means the host's root, and none the site's. */
export function absURL(config: UrlConfig, url: string, withLanguage = false): string {
  if (!isRelative(url)) return url;
  const base = splitBaseUrl(config.baseURL);
  const prefix = withLanguage ? prefixFor(config, url) : "";
  const link = prefix ? withSlashIf(url === "" || url.endsWith("/"), join(prefix, url)) : url;
  const [, path = "", query, fragment] = PARTS.exec(link) ?? [];
  const joined = join(url.startsWith("/") ? "" : unescapedBytes(base.path), unescapedBytes(path));
  const whole = escapeBytes(withSlashIf(link === "" || path.endsWith("/"), joined), UNSAFE_IN_PATH);
  const tail =
    (query ? `?${query}` : "") + (fragment ? `#${escapeBytes(unescapedBytes(fragment), UNSAFE_IN_FRAGMENT)}` : "");
  return base.origin + (base.origin && !whole.startsWith("/") ? "/" : "") + whole + tail;
}

/** With canonifyURLs it leaves out the base path, which arrives later with the rest of the base URL. */
export function relURL(config: UrlConfig, url: string, withLanguage = false): string {
  const isOwn = SCHEME.test(url) && url.startsWith(config.baseURL);
  if (!isOwn && !isRelative(url)) return url;
  let path = isOwn ? url.slice(config.baseURL.length) : url;
  const prefix = withLanguage ? prefixFor(config, url) : "";
  if (prefix) path = withSlashIf(path.endsWith("/"), join(prefix, path));
  if (!config.canonifyURLs) {
    const root = url.startsWith("/") ? "" : Buffer.from(unescapedBytes(splitBaseUrl(config.baseURL).path), "latin1");
    path = withSlashIf(path.endsWith("/"), join(root.toString(), path));
  }
  path = withSlashIf(url === "", path);
  return path.startsWith("/") ? path : `/${path}`;
}

/** What goes before a path from the site's root in a `.RelPermalink`: "" or "/blog". */
export function relativeBase(config: UrlConfig): string {
  return config.canonifyURLs ? "" : splitBaseUrl(config.baseURL).path.slice(0, -1);
}

export function usesUglyUrls({ uglyURLs }: Pick<SiteConfig, "uglyURLs">, section: string): boolean {
  return typeof uglyURLs === "boolean" ? uglyURLs : (uglyURLs.get(section) ?? false);
}
