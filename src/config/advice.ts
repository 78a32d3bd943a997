import { closestName } from "../support/closest.ts";
import { FOLDER_SETTING_NAMES } from "./mount-settings.ts";
import type { Setting } from "./settings.ts";
import { DEFAULT_BASE_URL, PLAIN_SETTINGS } from "./site.ts";
import { PAGE_KINDS } from "./types.ts";

export interface Advice {
  readonly keys: readonly string[];
  readonly message: string;
}

/** Old settings that still work, and what replaces each. */
const RENAMED = {
  disqusShortname: "services.disqus.shortname",
  googleAnalytics: "services.googleAnalytics.id",
  ignoreErrors: "ignoreLogs",
  languageCode: "locale",
  minifyOutput: "minify.minifyOutput",
  pygmentsCodeFences: "markup.highlight.codeFences",
  pygmentsCodeFencesGuessSyntax: "markup.highlight.guessSyntax",
  pygmentsOptions: "markup.highlight",
  pygmentsStyle: "markup.highlight.style",
  pygmentsUseClasses: "markup.highlight.noClasses",
  rssLimit: "services.rss.limit",
  "markup.goldmark.renderHooks.image.enableDefault": 'useEmbedded = "fallback" or "never"',
  "markup.goldmark.renderHooks.link.enableDefault": 'useEmbedded = "fallback" or "never"',
  "privacy.twitter": "privacy.x",
  "services.twitter": "services.x",
};

const RENAMED_IN_LANGUAGE = { languageDirection: "direction", languageName: "label" };

const RENAMED_IN_MOUNT = {
  excludeFiles: 'files = ["! pattern"]',
  includeFiles: "files",
  lang: "sites.matrix.languages",
};

/** Settings that do nothing, and what to use in their place. */
const IGNORED = {
  blackfriday: "markup.goldmark",
  disable404: 'disableKinds = ["404"]',
  disableRSS: 'disableKinds = ["rss"]',
  disableSitemap: 'disableKinds = ["sitemap"]',
  footnoteReturnLinkContents: "markup.goldmark.extensions.footnote.backlinkHTML",
  paginate: "pagination.pagerSize",
  paginatePath: "pagination.path",
  preserveTaxonomyNames: ".Page.Title of each term",
  private: "private in a [deckle] table",
  "outputs.taxonomyTerm": "outputs.taxonomy",
};

const OTHER_SETTINGS = `author baseURL build cacheDir caches cascade cleanDestinationDir contentTypes deckle
  defaultContentLanguage defaultContentLanguageInSubdir defaultContentRole defaultContentRoleInSubdir
  defaultContentVersion defaultContentVersionInSubdir defaultOutputFormat deployment disableDefaultLanguageRedirect
  disableDefaultSiteRedirect disableKinds disableLanguages disableLiveReload enableInlineShortcodes environment
  frontmatter httpCache ignoreCache ignoreFiles ignoreLogs ignoreVendorPaths imaging languages locale mainSections
  markup mediaTypes menus minify module newContentEditor noBuildLock noChmod noTimes outputFormats outputs page
  pagination panicOnWarning params permalinks printI18nWarnings printPathWarnings printUnusedTemplates privacy
  publishDir refLinksErrorLevel related renderSegments resourceDir roles security segments server services sitemap
  social taxonomies templateMetrics templateMetricsHints theme themesDir timeout titleCaseStyle uglyURLs versions
  disableHugoGeneratorInject`;

const LANGUAGE_SETTINGS = ["direction", "disabled", "label", "weight", ...Object.keys(RENAMED_IN_LANGUAGE)];
const OTHER_KINDS = ["404", "robotstxt", "rss", "sitemap", "sitemapindex", "taxonomyterm"];

const advise = ({ keys }: Setting, text: string): Advice => ({ keys, message: `${keys.join(".")} ${text}` });

function aboutOldNames(table: Setting, names: Record<string, string>, verdict: string): Advice[] {
  return Object.entries(names)
    .filter(([name]) => table.at(name).isSet)
    .map(([name, replacement]) => advise(table.at(name), `${verdict}: use ${replacement}`));
}

function aboutTable(table: Setting, isLanguage: boolean): Advice[] {
  const current = [...OTHER_SETTINGS.split(/\s+/), ...Object.keys(PLAIN_SETTINGS), ...FOLDER_SETTING_NAMES];
  if (isLanguage) current.push(...LANGUAGE_SETTINGS);
  const known = new Set([...current, ...Object.keys({ ...RENAMED, ...IGNORED })].map((name) => name.toLowerCase()));
  const unknown = table
    .entries()
    .filter(({ name }) => !known.has(name))
    .flatMap((entry) => {
      const guess = closestName(entry.name, current);
      if (guess === "deckle") throw entry.error("is not a setting: did you mean deckle?");
      if (guess) return advise(entry, `is not a setting, and is ignored: did you mean ${guess}?`);
      return isLanguage
        ? advise(entry, `does not reach .Site.Params: move it under ${table.keys.join(".")}.params`)
        : [];
    });
  return [
    ...aboutOldNames(table, { ...RENAMED, ...(isLanguage && RENAMED_IN_LANGUAGE) }, "is an old name"),
    ...aboutOldNames(table, IGNORED, "is ignored, as it is by Hugo"),
    ...unknown,
  ];
}

/** What works, or is harmless, but should change. */
export function adviseOn(root: Setting): Advice[] {
  const languages = root.at("languages").entries();
  const advice = [...aboutTable(root, false), ...languages.flatMap((language) => aboutTable(language, true))];
  const mounts = [root.at("module"), ...root.at("module.imports").items()].flatMap((one) => one.at("mounts").items());
  advice.push(...mounts.flatMap((mount) => aboutOldNames(mount, RENAMED_IN_MOUNT, "is an old name")));
  const kinds = root.at("disableKinds");
  for (const kind of kinds.lowerTexts().filter((one) => ![...PAGE_KINDS, ...OTHER_KINDS].includes(one))) {
    advice.push(advise(kinds, `names "${kind}", which is not a kind of page, and is ignored`));
  }
  if (root.at("roles").entries().length > 1) {
    advice.push(advise(root.at("roles"), "are folders that anyone can read: to close a page, give it private = true"));
  }
  if (![root, ...languages].some((table) => table.at("baseURL").text())) {
    advice.push(
      advise(root.at("baseURL"), `is not set, so links lead to ${DEFAULT_BASE_URL}: set it to the site's address`),
    );
  }
  return [...new Map(advice.map((one) => [one.message, one])).values()];
}
