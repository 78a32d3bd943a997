import { posix } from "node:path";
import type { MediaType, SiteConfig } from "../config/types.ts";
import { GoObject, type Value } from "../values/value.ts";

/** For a type that the site does not list. */
export function parseMediaType(type: string, suffixes: readonly string[] = []): MediaType {
  const [mainType = "", subType = ""] = type.split(/[/+]/);
  return { type, mainType, subType, suffixes, delimiter: "." };
}

/** Hugo takes these from the system's table, since its own does not have them. */
const SYSTEM_TYPES: Readonly<Record<string, string>> = {
  aac: "audio/aac",
  eot: "application/vnd.ms-fontobject",
  epub: "application/epub+zip",
  flac: "audio/flac",
  gz: "application/gzip",
  ico: "image/vnd.microsoft.icon",
  m4a: "audio/mp4",
  mov: "video/quicktime",
  mp3: "audio/mpeg",
  oga: "audio/ogg",
  ogg: "audio/ogg",
  opus: "audio/ogg",
  vtt: "text/vtt",
  wav: "audio/wav",
  woff: "font/woff",
  woff2: "font/woff2",
  zip: "application/zip",
};

export function mediaTypeOfPath(config: SiteConfig, path: string): MediaType {
  const suffix = posix.extname(path).slice(1).toLowerCase();
  // Feeds share their suffix with plain XML.
  const plainXml = suffix === "xml" ? config.mediaTypes.get("application/xml") : undefined;
  const listed = plainXml ?? config.mediaTypes.values().find(({ suffixes }) => suffixes.includes(suffix));
  if (listed) return listed;
  const system = Object.hasOwn(SYSTEM_TYPES, suffix) ? SYSTEM_TYPES[suffix] : undefined;
  return system ? parseMediaType(system, [suffix]) : parseMediaType("application/octet-stream");
}

export class MediaTypeObject extends GoObject {
  readonly mediaType: MediaType;

  constructor(mediaType: MediaType) {
    super();
    this.mediaType = mediaType;
  }

  get typeName(): string {
    return "media.Type";
  }

  override equals(other: Value): boolean {
    return other instanceof MediaTypeObject && other.Type() === this.Type();
  }

  override toJson(): Value {
    const { type, mainType, subType, delimiter, suffixes } = this.mediaType;
    return new Map<string, Value>(Object.entries({ type, mainType, subType, delimiter, suffixes, string: type }));
  }

  String(): string {
    return this.mediaType.type;
  }

  IsZero(): boolean {
    return this.mediaType.subType === "";
  }

  Type(): string {
    return this.mediaType.type;
  }

  MainType(): string {
    return this.mediaType.mainType;
  }

  SubType(): string {
    return this.mediaType.subType;
  }

  Delimiter(): string {
    return this.mediaType.delimiter;
  }

  Suffixes(): readonly string[] {
    return this.mediaType.suffixes;
  }

  SuffixesCSV(): string {
    return this.mediaType.suffixes.join(",");
  }

  FirstSuffix(): Value {
    const suffix = this.mediaType.suffixes[0] ?? "";
    return new Map(Object.entries({ Suffix: suffix, FullSuffix: suffix && this.mediaType.delimiter + suffix }));
  }
}
