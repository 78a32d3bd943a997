import { fullSuffix } from "../config/media-types.ts";
import type { MediaType } from "../config/types.ts";
import { GoObject, type Value } from "../values/value.ts";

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
    return new Map(Object.entries({ Suffix: suffix, FullSuffix: fullSuffix(this.mediaType) }));
  }
}
