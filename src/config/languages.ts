import { compareWeighted } from "../go/values/compare.ts";
import { Params } from "../go/values/value.ts";
import { mergeLanguage } from "./merge.ts";
import { didYouMean, Setting } from "./settings.ts";
import type { LanguageConfig } from "./types.ts";

export interface Language {
  readonly language: LanguageConfig;
  /** Those that it does not share with the others. */
  readonly settings: Params;
}

export interface Languages {
  /** In Hugo's order. */
  readonly enabled: readonly Language[];
  readonly disabled: readonly string[];
  readonly defaultKey: string;
}

/** Gives the project a language if it names none, and each language params into which a theme's may merge. */
export function ensureLanguages(root: Params): void {
  const settings = new Setting(root);
  if (settings.at("languages").entries().length === 0) {
    const languages = settings.at("languages").value;
    const key = settings.at("defaultContentLanguage").text() || "en";
    root.set("languages", (languages instanceof Params ? languages : new Params()).set(key, new Params()));
  }
  for (const { value } of settings.at("languages").entries()) {
    if (value instanceof Params && !value.has("params")) value.set("params", new Params([["_merge", "deep"]]));
  }
}

function defaultKeyAmong(keys: readonly string[], setting: Setting): string {
  const wanted = setting.text().toLowerCase() || (keys.includes("en") ? "en" : (keys[0] ?? "en"));
  if (keys.includes(wanted)) return wanted;
  const remedy = keys.length > 0 ? didYouMean(wanted, keys) : "enable one";
  throw setting.error(`is "${wanted}", which is not among the enabled languages: ${remedy}`);
}

export function resolveLanguages(root: Params): Languages {
  const settings = new Setting(root);
  const switchedOff = settings.at("disableLanguages").lowerTexts();
  const all = settings.at("languages").entries();
  const enabled = all
    .filter((entry) => !switchedOff.includes(entry.name) && !entry.at("disabled").flag())
    .sort((a, b) => compareWeighted(a.at("weight").integer(), a.name, b.at("weight").integer(), b.name));
  const defaultKey = defaultKeyAmong(
    enabled.map(({ name }) => name),
    settings.at("defaultContentLanguage"),
  );
  return {
    enabled: enabled.map((entry) => resolveLanguage(entry, root, entry.name === defaultKey)),
    disabled: [
      ...new Set([...switchedOff, ...all.filter((entry) => !enabled.includes(entry)).map(({ name }) => name)]),
    ],
    defaultKey,
  };
}

function resolveLanguage(entry: Setting, root: Params, isDefault: boolean): Language {
  if (!/^[\p{L}\p{N}_.-]+$/u.test(entry.name)) throw entry.error('is not a language key: use one such as "pt-br"');
  if (entry.at("deckle").isSet) throw entry.at("deckle").error("holds for the whole site: move it to the top level");
  const general = new Setting(isDefault ? root : undefined);
  const locales = [entry.at("locale"), general.at("locale"), entry.at("languageCode"), general.at("languageCode")];
  return {
    language: {
      ...entry.over({ title: "", weight: 0 }),
      key: entry.name,
      label: entry.at("label").text() || entry.at("languageName").text(),
      locale: locales.map((locale) => locale.text()).find(Boolean) ?? entry.name,
      direction: entry.at("direction").text() || entry.at("languageDirection").text(),
    },
    settings: entry.value instanceof Params ? mergeLanguage(entry.value, root) : new Params(),
  };
}
