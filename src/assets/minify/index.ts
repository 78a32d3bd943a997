import type { MinifyConfig } from "../../config/types.ts";
import type { Toolchain } from "../toolchain.ts";
import { minifyCss } from "./css.ts";
import { minifyHtml } from "./html.ts";
import { minifyJs } from "./js.ts";
import { minifyScript } from "./script.ts";
import { minifyXml } from "./xml.ts";

/*
 * esbuild minifies large scripts (see script.ts). The rest is written here, for these reasons:
 *
 * - `minifyOutput` runs inside a page's synchronous pass, on every inline script and style. In a Worker esbuild is
 *   asynchronous, and takes about 140 ms of CPU each time it starts, or 500 ms the first time.
 * - esbuild has nothing for HTML, SVG or XML.
 * - For CSS it gains nothing. 83 style sheets of real themes came to 130 KB gzipped with either, and css.ts gave Hugo's
 *   very bytes, and so its fingerprint, for 47 of them where esbuild did for 15.
 */

type Minifier = (text: string) => string;

/**
 * Numbers keep their spelling, which parsing would lose. A comma before a closing bracket goes, as in Hugo, since
 * themes count on that to make their search indexes valid.
 */
const minifyJson: Minifier = (text) => text.replace(/("[^"\\]*(?:\\[\s\S][^"\\]*)*"?)|\s+|,(?=\s*[\]}])/g, "$1");

/** Undefined for a type that has none. One that the site has turned off changes nothing. */
export function minifierFor(mediaType: string, config: MinifyConfig): Minifier | undefined {
  const unless = (isDisabled: boolean, minifier: Minifier): Minifier => (isDisabled ? (text) => text : minifier);
  const embedded = (type: string, text: string) => minifierFor(type, config)?.(text) ?? text;
  if (mediaType === "text/css") return unless(config.disableCSS, minifyCss);
  if (mediaType === "text/html")
    return unless(config.disableHTML, (text) => minifyHtml(text, config.tdewolff.html, embedded));
  if (mediaType === "image/svg+xml") return unless(config.disableSVG, (text) => minifyXml(text, false));
  if (/\/(?:x-)?(?:java|ecma)script$/.test(mediaType)) return unless(config.disableJS, minifyJs);
  if (/[/+]json$/.test(mediaType)) return unless(config.disableJSON, minifyJson);
  if (!/[/+]xml$/.test(mediaType)) return undefined;
  return unless(config.disableXML, (text) => minifyXml(text, config.tdewolff.xml.keepWhitespace));
}

/** In the key of every stored result. Raise it when a minifier's output changes. */
export const MINIFIER_VERSION = 2;

/** As `minifierFor`, for `resources.Minify`, which is made between passes and so can wait for esbuild. */
export function resourceMinifier(
  mediaType: string,
  config: MinifyConfig,
  toolchain: Toolchain,
): ((text: string) => string | Promise<string>) | undefined {
  const minifier = minifierFor(mediaType, config);
  return minifier === minifyJs ? (text) => minifyScript(text, toolchain) : minifier;
}

/** A rendered page as it is sent: minified if the site sets `minify.minifyOutput`. */
export function minifyOutput(text: string, mediaType: string, config: MinifyConfig): string {
  return (config.minifyOutput ? minifierFor(mediaType, config)?.(text) : undefined) ?? text;
}
