import { fromStored, type Stored } from "../data/stored.ts";
import { Params } from "../go/values/value.ts";
import { SiteError } from "../support/error.ts";
import { decodePlaces, isDefaultPlace } from "./dimensions.ts";
import { decodeCascade } from "./matcher.ts";
import { Setting } from "./settings.ts";
import { decodeSite, type SharedFacts } from "./site.ts";
import type { CascadeRule, LanguageConfig, ProjectConfig, SiteConfig } from "./types.ts";

/** Settings are kept merged but as written, so that a later release of Deckle can read more from them. */
export interface StoredConfig extends Omit<ProjectConfig, "sites" | "defaultSite"> {
  readonly version: 1;
  readonly shared: SharedFacts;
  readonly settings: Stored;
  /** Each language's settings replace the top-level ones of the same name. */
  readonly languages: readonly { readonly language: LanguageConfig; readonly settings: Stored }[];
}

/** Every language's rules reach all sites, but a lone rule that names no languages keeps to its own. */
function joinCascades(common: Params, languages: readonly { language: LanguageConfig; own: Params }[]): CascadeRule[] {
  const general = decodeCascade(common.get("cascade"));
  const rules = languages.flatMap(({ language, own }) => {
    const given = own.get("cascade");
    if (given === undefined) return general;
    const limit = given instanceof Map ? { languages: [language.key] } : {};
    return decodeCascade(given).map(({ target, values }) => ({
      target: { ...target, sites: { ...limit, ...target.sites } },
      values,
    }));
  });
  return [...new Set(rules)];
}

/** `baseUrl` moves the whole site, as a preview does. Languages with hosts of their own go into folders of it. */
export function openConfig(stored: StoredConfig, baseUrl?: string): ProjectConfig {
  const { version, shared, settings, languages, ...project } = stored;
  if (version !== 1) throw new SiteError("this release was published by a later Deckle: upgrade, or publish it again");
  const common = fromStored(settings) as Params;
  const places = decodePlaces(new Setting(common), shared.languageKeys, shared.defaultContentLanguage);
  const owns = languages.map(({ language, settings: own }) => ({ language, own: fromStored(own) as Params }));
  const cascade = joinCascades(common, owns);
  const sites = owns.flatMap(({ language, own }) => {
    const root = new Params([...common, ...own]);
    if (baseUrl) root.set("baseURL", shared.isMultihost ? baseUrl.replace(/\/?$/, `/${language.key}`) : baseUrl);
    return places
      .filter(({ at }) => at.languages === language.key)
      .map((place) => ({ ...decodeSite(new Setting(root), language, place, shared), cascade }));
  });
  const defaultSite = sites.find(({ place }) => isDefaultPlace(place)) as SiteConfig;
  return { ...project, sites, defaultSite };
}
