import type { MediaType, SiteConfig } from "./types.ts";

/** Hugo's own types, each with its suffixes. */
const HUGO_TYPES = `application/json json; application/manifest+json webmanifest; application/octet-stream;
application/pdf pdf; application/rss+xml xml rss; application/source-map map; application/toml toml;
application/wasm wasm; application/xml xml; application/yaml yaml yml; font/otf otf; font/ttf ttf; font/woff woff;
font/woff2 woff2; image/avif avif; image/bmp bmp; image/gif gif; image/heic heic; image/heif heif;
image/jpeg jpg jpeg jpe jif jfif; image/png png; image/svg+xml svg; image/tiff tif tiff; image/webp webp;
text/asciidoc adoc asciidoc ad; text/calendar ics; text/css css; text/csv csv; text/html html htm;
text/javascript js jsm mjs; text/jsx jsx; text/markdown md mdown markdown; text/org org; text/pandoc pandoc pdc;
text/plain txt; text/rst rst; text/tsx tsx; text/typescript ts; text/x-gotmpl gotmpl; text/x-sass sass;
text/x-scss scss; video/3gpp 3gpp 3gp; video/mp4 mp4; video/mpeg mpg mpeg; video/ogg ogv; video/webm webm;
video/x-msvideo avi`;

/** What else sites commonly serve. */
const OTHER_TYPES = `application/atom+xml atom; application/epub+zip epub; application/geo+json geojson;
application/gpx+xml gpx; application/gzip gz tgz; application/ld+json jsonld; application/msword doc;
application/pgp-signature sig; application/rdf+xml rdf; application/rtf rtf; application/vnd.apple.mpegurl m3u8;
application/vnd.ms-fontobject eot; application/vnd.oasis.opendocument.text odt;
application/vnd.openxmlformats-officedocument.presentationml.presentation pptx;
application/vnd.openxmlformats-officedocument.spreadsheetml.sheet xlsx;
application/vnd.openxmlformats-officedocument.wordprocessingml.document docx; application/x-7z-compressed 7z;
application/x-bzip2 bz2; application/x-subrip srt; application/x-tar tar; application/x-xz xz;
application/xhtml+xml xhtml; application/xslt+xml xslt; application/zip zip; audio/aac aac; audio/flac flac;
audio/midi mid midi; audio/mp4 m4a m4b; audio/mpeg mp3; audio/ogg ogg oga opus; audio/wav wav; audio/webm weba;
font/collection ttc; image/apng apng; image/jxl jxl; image/vnd.microsoft.icon ico cur; model/gltf+json gltf;
model/gltf-binary glb; text/javascript cjs; text/plain asc log text; text/tab-separated-values tsv; text/vcard vcf;
text/vtt vtt; text/x-opml opml; text/xsl xsl; video/mp4 m4v; video/quicktime mov; video/x-matroska mkv`;

export function makeMediaType(type: string, suffixes: readonly string[], delimiter = "."): MediaType {
  const [mainType = "", subType = ""] = type.split(/[/+;]/);
  return { type, mainType, subType, suffixes, delimiter };
}

function readTable(table: string): MediaType[] {
  return table.split(";").map((row) => {
    const [type = "", ...suffixes] = row.trim().split(" ");
    return makeMediaType(type, suffixes);
  });
}

export const defaultMediaTypes = (): MediaType[] => readTable(HUGO_TYPES);

type MediaTypes = Pick<SiteConfig, "mediaTypes">;

let otherTypes: readonly MediaType[] | undefined;

/** The first of the site's types that has this suffix, which is given without its dot. */
export function mediaTypeBySuffix({ mediaTypes }: MediaTypes, suffix: string): MediaType | undefined {
  const lower = suffix.toLowerCase();
  for (const mediaType of mediaTypes.values()) if (mediaType.suffixes.includes(lower)) return mediaType;
  return undefined;
}

/** The type of a file, by its name: one of the site's, else a common one, else application/octet-stream. */
export function mediaTypeOfFile(config: MediaTypes, path: string): MediaType {
  const suffix = /\.([^./]+)$/.exec(path)?.[1]?.toLowerCase() ?? "";
  otherTypes ??= readTable(OTHER_TYPES);
  // RSS claims the suffix first, but most XML files are not feeds.
  const found = suffix === "xml" ? config.mediaTypes.get("application/xml") : mediaTypeBySuffix(config, suffix);
  const common = found ?? otherTypes.find(({ suffixes }) => suffixes.includes(suffix));
  return common ?? makeMediaType("application/octet-stream", [], "");
}

/** A type by its name, in which "+xml" and the like may be left out. */
export function findMediaType({ mediaTypes }: MediaTypes, name: string): MediaType | undefined {
  const lower = name.toLowerCase();
  return mediaTypes.get(lower) ?? [...mediaTypes.values()].find((one) => `${one.mainType}/${one.subType}` === lower);
}

export function isTextType({ mainType, subType }: MediaType): boolean {
  return mainType === "text" || ["javascript", "json", "rss", "xml", "svg", "toml", "yml", "yaml"].includes(subType);
}

/** What ends the name of a file of this type, such as ".html". */
export function fullSuffix({ delimiter, suffixes }: MediaType): string {
  return suffixes[0] ? delimiter + suffixes[0] : "";
}
