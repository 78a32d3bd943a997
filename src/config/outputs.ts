import { compareWeighted } from "../go/values/compare.ts";
import { defaultMediaTypes, findMediaType, makeMediaType } from "./media-types.ts";
import { didYouMean, type Setting } from "./settings.ts";
import type { MediaType, OutputFormat, PageKind, SiteConfig } from "./types.ts";

type Options = Omit<OutputFormat, "name" | "mediaType">;
type Outputs = Pick<SiteConfig, "mediaTypes" | "contentTypes" | "outputFormats" | "outputs" | "defaultOutputFormat">;

const NEW_FORMAT: Options = {
  path: "",
  baseName: "index",
  rel: "alternate",
  protocol: "",
  isPlainText: false,
  isHTML: false,
  noUgly: false,
  ugly: false,
  notAlternative: false,
  root: false,
  permalinkable: false,
  weight: 0,
};

const FORMATS = new Map<string, [mediaType: string, options: Partial<Options>]>([
  [
    "404",
    ["text/html", { baseName: "", rel: "", isHTML: true, ugly: true, notAlternative: true, permalinkable: true }],
  ],
  ["alias", ["text/html", { baseName: "", rel: "", isHTML: true, ugly: true }]],
  ["amp", ["text/html", { path: "amp", rel: "amphtml", isHTML: true, permalinkable: true }]],
  ["calendar", ["text/calendar", { protocol: "webcal://", isPlainText: true }]],
  ["css", ["text/css", { baseName: "styles", rel: "stylesheet", isPlainText: true, notAlternative: true }]],
  ["csv", ["text/csv", { isPlainText: true }]],
  ["gotmpl", ["text/x-gotmpl", { baseName: "", rel: "", isPlainText: true, notAlternative: true }]],
  ["html", ["text/html", { rel: "canonical", isHTML: true, permalinkable: true, weight: 10 }]],
  ["json", ["application/json", { isPlainText: true }]],
  ["markdown", ["text/markdown", { isPlainText: true }]],
  ["robots", ["text/plain", { baseName: "robots", isPlainText: true, root: true }]],
  ["rss", ["application/rss+xml", { noUgly: true }]],
  ["sitemap", ["application/xml", { baseName: "sitemap", rel: "sitemap", ugly: true }]],
  ["sitemapindex", ["application/xml", { baseName: "sitemap", rel: "sitemap", ugly: true, root: true }]],
  [
    "webappmanifest",
    ["application/manifest+json", { baseName: "manifest", rel: "manifest", isPlainText: true, notAlternative: true }],
  ],
]);

const CONTENT_TYPES = ["text/asciidoc", "text/html", "text/markdown", "text/org", "text/pandoc", "text/rst"];

function decodeMediaTypes(setting: Setting): Map<string, MediaType> {
  const types = new Map(defaultMediaTypes().map((mediaType) => [mediaType.type, mediaType]));
  for (const entry of setting.entries()) {
    if (entry.name.split("/").length !== 2) throw entry.error('is not a media type: name it like "text/plain"');
    const suffixes = entry.at("suffixes").or(entry.at("suffix")).lowerTexts().filter(Boolean);
    const delimiter = entry.at("delimiter").text() || (suffixes.length > 0 ? "." : "");
    types.set(entry.name, makeMediaType(entry.name, suffixes, delimiter));
  }
  return new Map([...types].sort(([a], [b]) => (a < b ? -1 : 1)));
}

function mediaTypeNamed(name: string, setting: Setting, mediaTypes: Outputs["mediaTypes"]): MediaType {
  const mediaType = findMediaType({ mediaTypes }, name);
  if (mediaType) return mediaType;
  throw setting.error(`names the unknown media type "${name}": add it to mediaTypes, with its suffixes`);
}

function decodeFormats(setting: Setting, mediaTypes: Outputs["mediaTypes"]): Map<string, OutputFormat> {
  const given = new Map(setting.entries().map((entry) => [entry.name, entry]));
  // Changing a media type does not reach the formats that come with Hugo, unless they name it again.
  const builtInTypes = new Map(defaultMediaTypes().map((mediaType) => [mediaType.type, mediaType]));
  const formats = [...new Set([...FORMATS.keys(), ...given.keys()])].map((name) => {
    const [builtInType = "", options] = FORMATS.get(name) ?? [];
    const entry = given.get(name) ?? setting.at(name);
    const type = entry.at("mediaType");
    const mediaType = type.isSet ? mediaTypeNamed(type.text(), type, mediaTypes) : builtInTypes.get(builtInType);
    return { name, mediaType: mediaType ?? makeMediaType("", [], ""), ...entry.over({ ...NEW_FORMAT, ...options }) };
  });
  formats.sort((a, b) => compareWeighted(a.weight, a.name, b.weight, b.name));
  return new Map(formats.map((format) => [format.name, format]));
}

export function decodeOutputs(root: Setting, hasRss: boolean): Outputs {
  const mediaTypes = decodeMediaTypes(root.at("mediaTypes"));
  const outputFormats = decodeFormats(root.at("outputFormats"), mediaTypes);
  const formatNamed = (name: string, setting: Setting): OutputFormat => {
    const format = outputFormats.get(name.toLowerCase());
    if (format) return format;
    throw setting.error(`names the unknown output format "${name}": ${didYouMean(name, outputFormats.keys())}`);
  };
  const formatsFor = (kind: PageKind): OutputFormat[] => {
    const setting = root.at(`outputs.${kind}`);
    const formats = setting
      .texts(kind === "page" ? ["html"] : ["html", "rss"])
      .map((name) => formatNamed(name, setting));
    return formats.filter(({ name }) => hasRss || name !== "rss");
  };
  const contentTypes = root.at("contentTypes");
  const contentNames = contentTypes.entries().map(({ name }) => name);
  const preferred = root.at("defaultOutputFormat");
  const [first = "html"] = outputFormats.keys();
  return {
    mediaTypes,
    contentTypes: (contentNames.length > 0 ? contentNames : CONTENT_TYPES).map((name) =>
      mediaTypeNamed(name, contentTypes, mediaTypes),
    ),
    outputFormats,
    outputs: {
      home: formatsFor("home"),
      page: formatsFor("page"),
      section: formatsFor("section"),
      taxonomy: formatsFor("taxonomy"),
      term: formatsFor("term"),
    },
    defaultOutputFormat: formatNamed(preferred.text() || first, preferred).name,
  };
}
