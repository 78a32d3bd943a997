import { toText } from "../go/values/cast.ts";
import { JsonFields } from "../go/values/json.ts";
import { GoObject, type Params, type Value } from "../go/values/value.ts";
import { fullSuffix, isTextType } from "./media-types.ts";
import type { MediaType, OutputFormat, SiteConfig } from "./types.ts";

class Struct extends GoObject {
  readonly #typeName: string;

  constructor(typeName: string) {
    super();
    this.#typeName = typeName;
  }

  get typeName(): string {
    return this.#typeName;
  }
}

const struct = (typeName: string, fields: Record<string, Value>): GoObject =>
  Object.assign(new Struct(typeName), fields);

/** Settings as the fields of a struct, whose names begin with capitals. */
function fieldsOf(settings: object): Record<string, Value> {
  const fieldName = (name: string) => (name === "id" ? "ID" : name.charAt(0).toUpperCase() + name.slice(1));
  return Object.fromEntries(Object.entries(settings).map(([name, value]) => [fieldName(name), value]));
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
    return new JsonFields(Object.entries({ mainType, subType, delimiter, type, string: type, suffixes }));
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
    return struct("media.SuffixInfo", {
      Suffix: this.mediaType.suffixes[0] ?? "",
      FullSuffix: fullSuffix(this.mediaType),
    });
  }

  IsText(): boolean {
    return isTextType(this.mediaType);
  }

  IsHTML(): boolean {
    return this.mediaType.subType === "html";
  }

  IsMarkdown(): boolean {
    return this.mediaType.subType === "markdown";
  }

  HasSuffix(suffix: Value): boolean {
    return this.mediaType.suffixes.includes(toText(suffix));
  }
}

/** The definition of an output format: `.Format` of one of a page's `.OutputFormats`. */
export function formatObject(format: OutputFormat): GoObject {
  return struct("output.Format", { ...fieldsOf(format), MediaType: new MediaTypeObject(format.mediaType) });
}

export class LanguageObject extends GoObject {
  readonly #site: SiteConfig;
  readonly Lang: string;
  readonly Title: string;
  readonly Weight: number;
  readonly Disabled = false;
  readonly Direction: string;
  readonly Label: string;
  readonly Locale: string;

  constructor(site: SiteConfig) {
    super();
    this.#site = site;
    this.Lang = site.language.key;
    this.Title = site.language.title;
    this.Weight = site.language.weight;
    this.Direction = site.language.direction;
    this.Label = site.language.label;
    this.Locale = site.language.locale;
  }

  get typeName(): string {
    return "*langs.Language";
  }

  override equals(other: Value): boolean {
    return other instanceof LanguageObject && other.Lang === this.Lang;
  }

  String(): string {
    return this.Lang;
  }

  Name(): string {
    return this.Lang;
  }

  IsDefault(): boolean {
    return this.Lang === this.#site.defaultContentLanguage;
  }

  Params(): Params {
    return this.#site.params;
  }

  LanguageCode(): string {
    return this.Locale;
  }

  LanguageName(): string {
    return this.Label;
  }

  LanguageDirection(): string {
    return this.Direction;
  }

  /** Removed from Hugo, where it read any setting. Old themes ask it for a parameter, or what is switched off. */
  Get(key: Value): Value {
    const name = toText(key).toLowerCase();
    if (name === "disablekinds") return this.#site.disableKinds.map((kind) => (kind === "rss" ? "RSS" : kind));
    return name === "languagecode" ? this.Locale : (this.#site.params.get(name) ?? null);
  }
}

/** Adds fields that Hugo has removed. They stay out of what the struct prints. */
function withRemoved(object: GoObject, fields: Record<string, Value>): GoObject {
  for (const [name, value] of Object.entries(fields)) Object.defineProperty(object, name, { value });
  return object;
}

/** `.Site.Config`. */
export function siteConfigObject({ privacy, services }: SiteConfig): GoObject {
  const table = (settings: object) => struct("config.Service", fieldsOf(settings));
  const { anonymizeIP, useSessionStorage, ...analytics } = privacy.googleAnalytics;
  const Privacy = struct("privacy.Config", {
    Disqus: table(privacy.disqus),
    GoogleAnalytics: withRemoved(table(analytics), fieldsOf({ anonymizeIP, useSessionStorage })),
    Instagram: table(privacy.instagram),
    Vimeo: table(privacy.vimeo),
    YouTube: table(privacy.youTube),
    X: table(privacy.x),
  });
  const Services = struct("services.Config", {
    Disqus: table(services.disqus),
    GoogleAnalytics: table(services.googleAnalytics),
    X: table(services.x),
    RSS: table(services.rss),
  });
  return struct("page.SiteConfig", {
    Privacy: withRemoved(Privacy, { Twitter: table(privacy.x) }),
    Services: withRemoved(Services, { Twitter: table(services.x), Instagram: table(services.instagram) }),
  });
}
