import { HTML, readMarkup } from "../markup/html-reader.ts";
import { NO_ORIGIN } from "./names.ts";

const HOLDS_URL = /^(?:href|src|poster|cite|action|data|xlink:href)$/i;
/** A candidate's URL may hold commas, as Cloudflare's image URLs do, but does not end in one. */
const CANDIDATE = /([^\s,](?:\S*[^\s,])?)(\s[^,]*)?/g;
const HAS_SCHEME = /^\s*[a-z][a-z\d+.-]*:/i;

export function absoluteUrl(url: string, base = "/"): string {
  if (HAS_SCHEME.test(url)) return url;
  return URL.parse(url, URL.parse(base, NO_ORIGIN)?.href)?.href.replaceAll("'", "%27") ?? url;
}

type Resolve = (url: string) => string;

function absoluteValue(name: string, value: string, resolve: Resolve): string {
  if (HOLDS_URL.test(name)) return HAS_SCHEME.test(value) ? value : resolve(value);
  if (name.toLowerCase() !== "srcset") return value;
  return value.replace(CANDIDATE, (_, url: string, size = "") => resolve(url) + size);
}

/**
 * Resolves the URLs in tags. Text is left alone, and so are code samples, comments and scripts.
 * `root` is the path at which a URL with a leading slash begins.
 */
export function absoluteLinks(html: string, base: string, root = "/"): string {
  const resolve: Resolve = (written) => {
    // The "#" of a character reference does not begin a fragment.
    const url = written.replace(/&#(?:39|x27);/g, "'").replace(/&#(?:43|x2b);/gi, "+");
    return absoluteUrl(/^\/(?!\/)/.test(url) && !url.startsWith(root) ? root + url.slice(1) : url, base);
  };
  let written = "";
  let done = 0;
  readMarkup(html, HTML, (piece) => {
    for (const { name, value, start, end } of piece.kind === "open" ? piece.attributes : []) {
      const absolute = value && absoluteValue(name, value, resolve);
      if (absolute === value) continue;
      written += `${html.slice(done, start)}${name}="${absolute.replaceAll('"', "&quot;")}"`;
      done = end;
    }
  });
  return written + html.slice(done);
}
