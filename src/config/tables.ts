import { toParams } from "../data/params.ts";
import { isList, type Value } from "../go/values/value.ts";
import { didYouMean, Setting } from "./settings.ts";
import type {
  DateRules,
  DeckleConfig,
  ImagingConfig,
  MenuEntryConfig,
  MinifyConfig,
  PrivacyConfig,
  RelatedConfig,
  RelatedIndex,
  SecurityConfig,
  ServicesConfig,
  SitemapConfig,
  TaxonomyConfig,
} from "./types.ts";

export const NO_SITEMAP_SETTINGS: SitemapConfig = { changeFreq: "", priority: 0, filename: "", disable: false };

const DECKLE: DeckleConfig = { micropubLinks: false, private: false, hub: "", feedLimit: 0 };

/** Strict, because a slip here could open a private site. */
export function decodeDeckle(setting: Setting): DeckleConfig {
  if (setting.isSet && !setting.isTable) throw setting.error("must be a table, such as [deckle] with private = true");
  const names = Object.keys(DECKLE);
  for (const entry of setting.entries()) {
    if (!names.some((name) => name.toLowerCase() === entry.name)) {
      throw entry.error(`is not a setting: ${didYouMean(entry.name, names)}`);
    }
    if (entry.name === "private" && !/^(?:true|false)$/i.test(entry.text())) throw entry.error("must be true or false");
  }
  const deckle = setting.over(DECKLE);
  if (deckle.hub && !/^https?:\/\/[^/]/.test(deckle.hub))
    throw setting.at("hub").error("must be a URL that begins https://");
  if (setting.at("feedLimit").isSet && deckle.feedLimit < 1) throw setting.at("feedLimit").error("must be 1 or more");
  return deckle;
}

export function decodeMenuEntry(entry: Setting): MenuEntryConfig {
  const blank = { identifier: "", parent: "", name: "", title: "", pre: "", post: "", url: "", pageRef: "", weight: 0 };
  const { value } = entry.at("params");
  // Hugo takes a list of tables for one table.
  const params = isList(value) ? new Map([...value].flatMap((item) => (item instanceof Map ? [...item] : []))) : value;
  return { ...entry.over(blank), params: toParams(params) };
}

/** The entries that front matter asks for: a menu's name, a list of names, or settings by name. */
export function decodePageMenus(value: Value | undefined): [menu: string, entry: MenuEntryConfig][] {
  const setting = new Setting(value, ["menus"]);
  if (setting.isTable) return setting.entries().map((entry) => [entry.name, decodeMenuEntry(entry)]);
  return setting.texts().map((name) => [name, decodeMenuEntry(new Setting(undefined))]);
}

export function decodeSitemap(setting: Setting, { priority, ...defaults }: SitemapConfig): SitemapConfig {
  return { ...setting.over(defaults), priority: setting.at("priority").decimal(priority) };
}

export function decodeMenus(setting: Setting): Map<string, MenuEntryConfig[]> {
  const menus = setting.entries().filter((menu) => menu.items().length > 0);
  return new Map(menus.map((menu) => [menu.name, menu.items().map(decodeMenuEntry)]));
}

export function decodeTaxonomies(setting: Setting): TaxonomyConfig[] {
  if (!setting.isSet)
    return [
      { singular: "category", plural: "categories" },
      { singular: "tag", plural: "tags" },
    ];
  return setting
    .entries()
    .map(({ name, value }) => ({ singular: name, plural: typeof value === "object" ? "" : String(value ?? "") }))
    .filter(({ singular, plural }) => singular && plural)
    .sort((a, b) => (a.plural < b.plural ? -1 : 1));
}

const DATE_ALIASES = new Map([
  ["lastmod", ["modified"]],
  ["publishdate", ["pubdate", "published"]],
  ["expirydate", ["unpublishdate"]],
]);

export function decodeDateRules(setting: Setting): DateRules {
  const rule = (name: string, ...defaults: string[]): string[] => {
    const fields = setting
      .at(name)
      .texts([":default"])
      .flatMap((field) => field.toLowerCase().split(/\s+/));
    const expanded = fields.flatMap((field) => (field === ":default" ? defaults : field));
    return [...new Set(expanded.flatMap((field) => [field, ...(DATE_ALIASES.get(field) ?? [])]))];
  };
  return {
    date: rule("date", "date", "publishdate", "lastmod"),
    lastmod: rule("lastmod", ":git", "lastmod", "date", "publishdate"),
    publishDate: rule("publishDate", "publishdate", "date"),
    expiryDate: rule("expiryDate", "expirydate"),
  };
}

function percentage(setting: Setting): number {
  const number = setting.integer();
  if (number < 0 || number > 100) throw setting.error("must be from 0 to 100");
  return number;
}

export function decodeRelated(setting: Setting, taxonomies: readonly TaxonomyConfig[]): RelatedConfig {
  const blank: RelatedIndex = {
    name: "",
    type: "basic",
    applyFilter: false,
    pattern: "",
    weight: 0,
    cardinalityThreshold: 0,
    toLower: false,
    tokenize: false,
    minTokenLength: 0,
  };
  const { includeNewer, toLower } = setting.over({ includeNewer: false, toLower: false });
  if (!setting.isSet) {
    const hasTags = taxonomies.some(({ singular }) => singular === "tag");
    const weights = Object.entries({ keywords: 100, date: 10, ...(hasTags && { tags: 80 }) });
    return {
      threshold: 80,
      includeNewer,
      toLower,
      indices: weights.map(([name, weight]) => ({ ...blank, name, weight })),
    };
  }
  const indices = setting
    .at("indices")
    .items()
    .map((index) => ({
      ...index.over(blank),
      name: index.at("name").text().toLowerCase(),
      type: index.at("type").strictChoice("basic", "fragments"),
      cardinalityThreshold: percentage(index.at("cardinalityThreshold")),
      toLower: toLower || index.at("toLower").flag(),
    }));
  return { threshold: percentage(setting.at("threshold")), includeNewer, toLower, indices };
}

export function decodeImaging(setting: Setting): ImagingConfig {
  const quality = (fallback: number) => setting.at("quality").integer(fallback);
  const encoding = setting.over({ compression: "lossy" });
  const technical = "Contrast Resolution Sharp JPEG Metering Sensing Saturation ColorSpace Flash WhiteBalance".split(
    " ",
  );
  const exif = setting
    .at("exif")
    .over({ includeFields: "", excludeFields: "", disableDate: false, disableLatLong: false });
  const usualExclusions = ["GPS", "Exif", "Exposure[M|P|B]", ...technical].join("|");
  return {
    ...setting.over({
      meta: { fields: [`! *{GPS,Exif,Exposure[MPB],${technical.join(",")}}*`], sources: ["exif", "iptc"] },
      jpeg: { quality: quality(75) },
      webp: { quality: quality(75), ...encoding },
      avif: { quality: quality(60), ...encoding },
    }),
    anchor: setting.at("anchor").text("smart").toLowerCase(),
    bgColor: setting.at("bgColor").text("ffffff").toLowerCase().replace("#", ""),
    exif: exif.includeFields || exif.excludeFields ? exif : { ...exif, excludeFields: usualExclusions },
  };
}

export function decodeMinify(root: Setting): MinifyConfig {
  const minify = root.at("minify");
  const html = {
    keepComments: false,
    keepSpecialComments: minify.at("tdewolff.html.keepConditionalComments").flag(true),
    keepQuotes: false,
    keepWhitespace: false,
  };
  return minify.over({
    minifyOutput: minify.value === true || root.at("minifyOutput").flag(),
    disableHTML: false,
    disableCSS: false,
    disableJS: false,
    disableJSON: false,
    disableSVG: false,
    disableXML: false,
    tdewolff: {
      html,
      xml: { keepWhitespace: false },
    },
  });
}

export function decodeServices(root: Setting): ServicesConfig {
  const services = root.at("services");
  const inlineCss = { disableInlineCSS: false };
  return {
    disqus: { shortname: services.at("disqus.shortname").text() || root.at("disqusShortname").text() },
    googleAnalytics: { id: services.at("googleAnalytics.id").text() || oldAnalyticsId(root.at("googleAnalytics")) },
    instagram: services.at("instagram").over(inlineCss),
    x: services.at("x").over(services.at("twitter").over(inlineCss)),
    rss: { limit: services.at("rss.limit").integer() || root.at("rssLimit").integer() || -1 },
  };
}

const oldAnalyticsId = (setting: Setting): string => (setting.isTable ? "" : setting.text());

export function decodePrivacy(setting: Setting): PrivacyConfig {
  const embed = { disable: false, enableDNT: false, simple: false };
  return setting.over({
    disqus: { disable: false },
    googleAnalytics: { disable: false, respectDoNotTrack: true, anonymizeIP: false, useSessionStorage: false },
    instagram: { disable: false, simple: false },
    vimeo: embed,
    x: setting.at("twitter").over(embed),
    youTube: { disable: false, privacyEnhanced: false },
  });
}

export function decodeSecurity(root: Setting): SecurityConfig {
  const security = root.at("security").over<SecurityConfig>({
    funcs: { getenv: ["^HUGO_", "^CI$"] },
    http: {
      urls: ["(?i)^https?://[a-z0-9]", "! (?i)^https?://\\d+\\.", "! (?i)localhost", "! (?i)^https?://[^/?#]*@"],
      methods: ["(?i)GET|POST"],
    },
    allowContent: ["! ^text/html$", "! ^text/org$"],
    enableInlineShortcodes: false,
  });
  return {
    ...security,
    enableInlineShortcodes: security.enableInlineShortcodes || root.at("enableInlineShortcodes").flag(),
  };
}
