import type { Dimension } from "../../config/dimensions.ts";
import { mediaTypeBySuffix } from "../../config/media-types.ts";
import { isPageKind, type SiteConfig } from "../../config/types.ts";
import type { Purpose } from "./types.ts";

/** What the words in a template's name may stand for. */
export interface Vocabulary extends Pick<SiteConfig, "mediaTypes" | "outputFormats" | "taxonomies"> {
  /** Disabled ones too. */
  readonly languages: readonly string[];
}

/** A path by the folder names and base template names that Hugo has used since 0.146. */
export function modernName(path: string): string {
  const name = path.replace(/^_default\//, "").replace(/^(?=(?:partials|shortcodes)\/)/, "_");
  if (/^_(?:partials|shortcodes|markup)\//.test(name)) return name;
  return name.replace(/([^/]+)-baseof(?=\.[^/]*$)/, "baseof.$1");
}

interface Words {
  sites: Partial<Record<Dimension, string[]>>;
  format: string;
  kind: string;
  layout: string;
  isBase: boolean;
}

/** Reads the words of a name such as `list.de.amp.html` from the right, as Hugo does. */
function readWords(words: readonly string[], suffix: string, vocabulary: Vocabulary): Words {
  const format = vocabulary.outputFormats.has(suffix) ? suffix : "";
  const found: Words = { sites: {}, format, kind: "", layout: "", isBase: false };
  const addSite = (dimension: Dimension, name: string) => {
    found.sites[dimension] = [...(found.sites[dimension] ?? []), name];
  };
  for (const word of words.toReversed()) {
    const [, label, value = ""] = /^_(language|outputformat|kind|layout|version|role)_(.+)_$/.exec(word) ?? [];
    const mayBeLanguage = words.length > 1 && !found.sites.languages;
    if (label === "language" || label === "version" || label === "role") addSite(`${label}s`, value);
    else if (label === "outputformat") found.format = value;
    else if (label === "kind" || label === "layout") found[label] = value;
    else if (/^(?:_.+_)?$/.test(word)) continue;
    else if (mayBeLanguage && vocabulary.languages.includes(word)) addSite("languages", word);
    else if (vocabulary.outputFormats.get(word)?.mediaType.suffixes.includes(suffix)) found.format = word;
    else if (!found.kind && isPageKind(word)) found.kind = word;
    else if (word === "baseof") found.isBase = true;
    else found.layout = word;
  }
  return found;
}

function onlyFormatWith(suffix: string, { outputFormats }: Vocabulary) {
  const sharing = [...outputFormats.values()].filter(({ mediaType }) => mediaType.suffixes.includes(suffix));
  return sharing.length === 1 ? sharing[0] : undefined;
}

/** A suffix that several formats share tells the media type, and only hints at the format. */
export function typeOf(formatName: string, suffix: string, vocabulary: Vocabulary) {
  const { outputFormats } = vocabulary;
  const named = outputFormats.get(formatName) ?? onlyFormatWith(suffix, vocabulary);
  const mediaType = named?.mediaType ?? mediaTypeBySuffix(vocabulary, suffix);
  const format = named ?? outputFormats.get(mediaType?.subType ?? "");
  return { format: format?.name ?? "", mediaType: mediaType?.type ?? "", isPlainText: format?.isPlainText ?? false };
}

export function splitName(name: string): { folder: string; words: string[]; suffix: string } {
  const slash = name.lastIndexOf("/");
  const words = name.slice(slash + 1).match(/_[a-z]+_[^_]+_(?=\.)|[^.]+/g) ?? [];
  const suffix = words.length > 1 ? (words.pop() as string) : "";
  return { folder: slash === -1 ? "" : `/${name.slice(0, slash)}`, words, suffix };
}

/** Undefined for a file in _markup that is not a hook. */
export function purposeOf(name: string, vocabulary: Vocabulary): Purpose | undefined {
  const { folder, words, suffix } = splitName(name);
  const { isBase, sites, format, ...named } = readWords(words, suffix, vocabulary);
  const { mediaType, isPlainText } = typeOf(format, suffix, vocabulary);
  const kind = named.kind || (named.layout === "index" ? "home" : "");
  const layout = ["index", format, kind].includes(named.layout) ? "" : named.layout;
  const purpose = { folder, subject: "", variant: "", kind, layout, format, mediaType, isPlainText, sites };
  const stem = `${folder}/${words[0]}`;

  const [, above, shortcode] = /^(.*?)\/_shortcodes\/(.*)$/.exec(stem) ?? [];
  if (shortcode) {
    const own = readWords(["", ...words.slice(1)], suffix, vocabulary).layout;
    return { ...purpose, role: "shortcode", folder: above ?? "", subject: shortcode, kind: named.kind, layout: own };
  }
  if (folder.endsWith("/_markup")) {
    const [, subject, variant = ""] = /^render-([^-]+)(?:-(.*))?$/.exec(layout) ?? [];
    if (!subject) return undefined;
    return { ...purpose, role: "hook", folder: folder.slice(0, -"/_markup".length), subject, variant, layout: "" };
  }
  if (stem.startsWith("/_partials/")) {
    const html = mediaType ? {} : { format: "html", mediaType: "text/html" };
    return { ...purpose, ...html, role: "partial", folder: "", subject: stem, kind: "", layout: "" };
  }
  return { ...purpose, role: isBase && words[0] === "baseof" ? "base" : "layout" };
}
