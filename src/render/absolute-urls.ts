import type { OutputFormat, SiteConfig } from "../config/types.ts";
import { splitBaseUrl } from "../config/urls.ts";

const IN_HTML = /((?:src|href|url|action)=["']?)\/(?!\/)|(srcset=(["']))(\/(?!\/).{0,2000}?)\3/gs;
const IN_XML = /((?:src|href|url|action)=(?:&#3[49];)?)\/(?!\/)|(srcset=(&#3[49];))(\/(?!\/).{0,2000}?)\3/gs;

/** Rewrites links that begin with a slash, as `canonifyURLs` and `relativeURLs` ask, and as RSS always does. */
export function rewriteRootLinks(text: string, config: SiteConfig, format: OutputFormat, file: string): string {
  if (format.name !== "rss" && !(format.isHTML && (config.canonifyURLs || config.relativeURLs))) return text;
  const base = config.relativeURLs ? "../".repeat(file.split("/").length - 2) || "./" : config.baseURL;
  const basePath = splitBaseUrl(base).path.replace(/^\//, "");
  const skipped = config.relativeURLs ? "" : basePath;
  const absolute = (url: string) => base + url.slice(url.startsWith(skipped, 1) ? skipped.length + 1 : 1);
  const pattern = format.isHTML ? IN_HTML : IN_XML;
  let rewritten = "";
  let done = 0;
  for (const match of text.matchAll(pattern)) {
    const [whole, attribute, srcset, quote, candidates = ""] = match;
    rewritten += text.slice(done, match.index);
    done = match.index + whole.length;
    if (attribute === undefined) {
      const fields = candidates
        .trim()
        .split(/\s+/)
        .map((field) => (field.startsWith("/") ? absolute(field) : field));
      rewritten += `${srcset}${fields.join(" ")}${quote}`;
    } else {
      rewritten += attribute + base;
      if (text.startsWith(skipped, done)) done += skipped.length;
    }
  }
  return rewritten + text.slice(done);
}
