import { Buffer } from "node:buffer";
import { posix } from "node:path";
import { decodePath } from "../support/percent-encoding.ts";
import { hashOf, slugOf } from "./text.ts";
import type { Blog, SourceFile } from "./types.ts";

/** The files that import brings in, by extension. None of them can run code, but for SVG. */
const TYPES: Readonly<Record<string, readonly string[]>> = {
  jpg: ["image/jpeg"],
  jpeg: [],
  png: ["image/png"],
  gif: ["image/gif"],
  webp: ["image/webp"],
  avif: ["image/avif"],
  heic: ["image/heic"],
  bmp: ["image/bmp"],
  tif: [],
  tiff: ["image/tiff"],
  svg: ["image/svg+xml"],
  mp3: ["audio/mpeg", "audio/mp3"],
  m4a: ["audio/mp4", "audio/x-m4a"],
  aac: ["audio/aac"],
  ogg: ["audio/ogg"],
  oga: [],
  opus: ["audio/opus"],
  wav: ["audio/wav", "audio/x-wav"],
  flac: ["audio/flac"],
  mp4: ["video/mp4"],
  m4v: ["video/x-m4v"],
  mov: ["video/quicktime"],
  ogv: ["video/ogg"],
  webm: ["video/webm", "audio/webm"],
  pdf: ["application/pdf"],
};

/** Hosts convert pictures and keep their names, and a template needs the true format to resize one. */
const SIGNATURES: readonly [extension: string, start: RegExp][] = [
  ["jpg", /^\xff\xd8\xff/],
  ["png", /^\x89PNG/],
  ["gif", /^GIF8[79]a/],
  ["webp", /^RIFF.{4}WEBP/s],
  ["avif", /^.{4}ftypavif/s],
  ["heic", /^.{4}ftyphei[cx]/s],
  ["mp3", /^ID3/],
];

/** Whatever could make an SVG run code on the new site's origin, or hide that it does. */
const ACTIVE_SVG =
  /[<:](?:script|foreignObject|iframe|embed|object)\b|script:|\son\w+\s*=|&#|<!ENTITY|<\?xml-s|data:(?!image\/[gjp])/i;

/** A proxy's URL ends in the encoded URL of the original, so the name is taken after decoding. */
export function fileNameOf(url: string): string {
  const parsed = URL.parse(url);
  if (!parsed?.protocol.startsWith("http")) return "";
  return posix.basename(decodePath(parsed.pathname) ?? parsed.pathname);
}

function knownExtension(name: string): string | undefined {
  const extension = posix.extname(name).slice(1).toLowerCase();
  return Object.hasOwn(TYPES, extension) ? extension : undefined;
}

export const isNamedAsMedia = (url: string): boolean => knownExtension(fileNameOf(url)) !== undefined;

/** Undefined for what is no picture, sound, film or PDF, such as the page that a host sends for a missing one. */
export function extensionFor(start: Uint8Array, name: string, mediaType: string): string | undefined {
  const head = Buffer.from(start.subarray(0, 1024)).toString("latin1");
  const named = knownExtension(name);
  const sniffed = SIGNATURES.find(([, signature]) => signature.test(head))?.[0];
  if (sniffed) return sniffed === "jpg" && named === "jpeg" ? named : sniffed;
  if (/^(\xef\xbb\xbf)?\s*[<{]/.test(head)) return /<svg[\s>]/.test(head) && !/<html/i.test(head) ? "svg" : undefined;
  const typed = Object.keys(TYPES).find((extension) => TYPES[extension]?.includes(mediaType));
  const extension = typed ?? (/^text\/|json|xml/.test(mediaType) ? undefined : named);
  return extension === "svg" || head === "" ? undefined : extension;
}

export const mayRunCode = (svg: string): boolean => ACTIVE_SVG.test(svg);

/** One file of a post's folder. */
export interface MediaFile {
  /** Its name without the extension, which only its bytes settle. */
  readonly stem: string;
  /** The URLs by which the post uses it. */
  readonly urls: [string, ...string[]];
  readonly archived: SourceFile | undefined;
}

/** The names depend on the post alone, so a later import finds the files that an earlier one brought. */
export function mediaFilesOf(urls: readonly string[], blog: Blog): MediaFile[] {
  const files = new Map<string, MediaFile>();
  const stems = new Set(["index"]);
  for (const url of urls) {
    const archived = blog.findMedia?.(url);
    const key = archived?.path ?? url;
    const known = files.get(key);
    known?.urls.push(url);
    if (known) continue;
    const plain = slugOf(fileNameOf(url).replace(/\.\w{1,5}$/, "")) || "image";
    const stem = stems.has(plain) ? `${plain}-${hashOf(key).slice(0, 8)}` : plain;
    stems.add(stem);
    files.set(key, { stem, urls: [url], archived });
  }
  return [...files.values()];
}

export const mediaByName = (files: readonly SourceFile[]): Map<string, SourceFile[]> =>
  Map.groupBy(
    files.filter(({ path }) => knownExtension(path)),
    ({ path }) => posix.basename(path).normalize("NFC"),
  );

/** As many of the last folders and the name as tell one upload from another: "2024/05/a.jpg". */
const TELLING_PARTS = 3;

/** Finds a URL's file in an archive by the end of its path, since each host puts its own folders before that. */
export function mediaFinder(files: readonly SourceFile[]): (url: string) => SourceFile | undefined {
  const byName = mediaByName(files);
  return (url) => {
    const candidates = byName.get(fileNameOf(url));
    if (!candidates) return undefined;
    const wanted = (decodePath(new URL(url).pathname) ?? "").split("/").slice(1).reverse();
    const sharedBy = ({ path }: SourceFile) => {
      const parts = path.normalize("NFC").split("/").reverse();
      const shared = parts.findIndex((part, at) => part !== wanted[at]);
      if (shared < 0) return parts.length;
      return shared >= Math.min(TELLING_PARTS, wanted.length) ? shared : 0;
    };
    return candidates.filter(sharedBy).sort((a, b) => sharedBy(b) - sharedBy(a))[0];
  };
}
