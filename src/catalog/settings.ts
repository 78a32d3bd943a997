import type { SiteConfig } from "../config/types.ts";

const KEYS = [
  "capitalizeListTitles",
  "cascade",
  "contentTypes",
  "disableKinds",
  "disablePathToLower",
  "enableEmoji",
  "environment",
  "frontmatter",
  "hasCJKLanguage",
  "permalinks",
  "place",
  "pluralizeListTitles",
  "removePathAccents",
  "taxonomies",
  "timeZone",
  "titleCaseStyle",
] as const satisfies readonly (keyof SiteConfig)[];

/** The settings that catalog entries depend on. A change to any other re-indexes nothing. */
export interface IndexSettings extends Pick<SiteConfig, (typeof KEYS)[number]> {
  readonly formatNames: readonly string[];
  /** Only where related content is found by headings, which are then indexed. */
  readonly markup: SiteConfig["markup"] | undefined;
}

export function indexSettings(config: SiteConfig): IndexSettings {
  const picked = Object.fromEntries(KEYS.map((key) => [key, config[key]])) as Pick<SiteConfig, (typeof KEYS)[number]>;
  return {
    ...picked,
    formatNames: [...config.outputFormats.keys()],
    markup: config.related.indices.some((index) => index.type === "fragments") ? config.markup : undefined,
  };
}
