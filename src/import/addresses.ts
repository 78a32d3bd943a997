import { escapePath } from "../config/urls.ts";
import { decodePath } from "../support/percent-encoding.ts";

/** Stands in for the address of a site whose export does not state it. No request is ever sent there. */
export const UNKNOWN_HOME = "https://old-site.invalid/";

export const hostOf = (url: string): string | undefined => URL.parse(url)?.host.replace(/^www\./, "");

export const isOnUnknownHome = (url: string): boolean => url.startsWith(UNKNOWN_HOME);

/** The URL without the stand-in for its host. */
export const shown = (url: string): string => (isOnUnknownHome(url) ? url.slice(UNKNOWN_HOME.length - 1) : url);

const queryOf = (url: URL): string[] =>
  url.search
    .slice(1)
    .split("&")
    .filter((pair) => pair && !pair.startsWith("utm_"));

/** The path of an address as `url` front matter, which Hugo puts under `basePath`. Undefined if no page can have it. */
export function pagePathOf(address: string, basePath: string): string | undefined {
  const url = URL.parse(address, UNKNOWN_HOME);
  if (!url?.protocol.startsWith("http") || queryOf(url).length > 0 || /%2f/i.test(url.pathname)) return undefined;
  const whole = decodePath(url.pathname);
  const path = whole?.startsWith(basePath) ? whole.slice(basePath.length - 1) : whole;
  if (path === undefined) return undefined;
  // Hugo would take a colon for the start of a placeholder, such as :slug.
  return /^\/(index\.html)?$|^\/_deckle\/|\/\/|[\\?#%\p{Cc}]/u.test(path) ? undefined : path.replaceAll(":", "\\:");
}

/** What a browser asks for to get the page that has this `url`. */
export function linkToPage(url: string, basePath: string): string {
  const path = url.replaceAll("\\:", ":").replace(/^\//, "");
  return escapePath(basePath + (/\/$|\.[^/]*$/.test(path) ? path : `${path}/`));
}

/** One line of a `_redirects` file. */
export interface Redirect {
  /** A path, followed by the query's pairs if it has any: "/ p=12". */
  readonly from: string;
  readonly to: string;
}

/** Undefined for an address that a rule would take for a pattern, or could not tell from the home page. */
export function redirectSource(address: string): string | undefined {
  const url = URL.parse(address, UNKNOWN_HOME);
  if (!url?.protocol.startsWith("http") || /\*|\/:|^\/_deckle\/|\/\//.test(url.pathname)) return undefined;
  const pairs = queryOf(url);
  if (pairs.some((pair) => !/^[\w.%-]+=[^:#]/.test(pair))) return undefined;
  return url.pathname === "/" && pairs.length === 0 ? undefined : [url.pathname, ...pairs].join(" ");
}

/** A rule for a query has to be forced, since there is a page at its path. */
const lineOf = ({ from, to }: Redirect): string => `${from} ${to} ${from.includes(" ") ? "301!" : "301"}`;

const sourceOf = (line: string): string => /^\s*(\S+(?:\s+[^\s/=]+=\S*)*)/.exec(line)?.[1]?.replace(/\s+/g, " ") ?? "";

/**
 * Adds the rules whose sources the file lacks. The first rule that matches wins, so they go after the writer's
 * own, but before one that catches every path.
 */
export function withRedirects(file: string, redirects: Iterable<Redirect>): { text: string; added: number } {
  const ending = file.includes("\r\n") ? "\r\n" : "\n";
  const known = new Set(file.split("\n").map(sourceOf));
  const isNew = ({ from }: Redirect) => known.size < known.add(from).size;
  const lines = [...redirects].filter(isNew).map((redirect) => lineOf(redirect) + ending);
  if (lines.length === 0) return { text: file, added: 0 };
  const at = /^[ \t]*\/\*[ \t]/m.exec(file)?.index ?? file.length;
  const before = file.slice(0, at);
  const text = before + (before === "" || before.endsWith("\n") ? "" : ending) + lines.join("") + file.slice(at);
  return { text, added: lines.length };
}
