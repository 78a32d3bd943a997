import type { MinifyConfig } from "../../config/types.ts";
import { minifyCss } from "./css.ts";
import { minifyHtml } from "./html.ts";
import { minifyJs } from "./js.ts";
import { minifyXml } from "./xml.ts";

type Minifier = (text: string) => string;

/** Numbers keep their spelling, which parsing would lose. */
const minifyJson: Minifier = (text) => text.replace(/("[^"\\]*(?:\\[\s\S][^"\\]*)*"?)|\s+/g, "$1");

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

/** A rendered page as it is sent: minified if the site sets `minify.minifyOutput`. */
export function minifyOutput(text: string, mediaType: string, config: MinifyConfig): string {
  return (config.minifyOutput ? minifierFor(mediaType, config)?.(text) : undefined) ?? text;
}
