import { toStored } from "../data/stored.ts";
import { notUtf8 } from "../data/text.ts";
import { compileRegexp } from "../go/regexp/regexp.ts";
import { namedZone } from "../go/time/zone.ts";
import type { Params } from "../go/values/value.ts";
import type { Files } from "../passes/needs.ts";
import type { ReleaseOptions } from "../storage/types.ts";
import { SiteError } from "../support/error.ts";
import { adviseOn } from "./advice.ts";
import { decodePlaces, type SitePlace } from "./dimensions.ts";
import { ensureLanguages, resolveLanguages } from "./languages.ts";
import { markStrategies, mergeTheme, withoutStrategies } from "./merge.ts";
import { collectModules, type Downloaded, type Module } from "./modules.ts";
import { mountsOf } from "./mount-settings.ts";
import { Mounts } from "./mounts.ts";
import { openConfig, type StoredConfig } from "./open.ts";
import { Setting, SettingError } from "./settings.ts";
import { type ConfigSource, combine, findSetting, readSources } from "./sources.ts";
import { applyVariables } from "./variables.ts";

export interface ConfigOptions extends ReleaseOptions {
  /** For a site that names none. */
  readonly theme?: string;
  readonly downloaded?: Downloaded | undefined;
}

/** The project, and then its themes and modules in order of precedence. It may throw `pending`. */
export function loadModules(files: Files, options: ConfigOptions): [project: Module, ...modules: Module[]] {
  const { baseUrl, theme, variables, downloaded } = options;
  const environment = environmentOf(options);
  const sources = readSources(files, "", environment);
  const settings = combine(sources);
  applyVariables(settings, variables);
  if (baseUrl) settings.set("baseURL", baseUrl);
  if (theme) settings.set("theme", theme).delete("themesDir");
  const mounts = new Setting(settings).at("module.mounts").items();
  const project = { path: "", folder: "", sources, settings, mounts };
  return [project, ...placingErrors(sources, () => collectModules(files, project, environment, downloaded))];
}

const environmentOf = ({ environment, variables }: ConfigOptions): string =>
  environment || variables?.HUGO_ENVIRONMENT || variables?.HUGO_ENV || "production";

/** Reads, merges and checks the configuration of a site and its themes. It may throw `pending`. */
export function loadConfig(files: Files, options: ConfigOptions = {}): StoredConfig {
  const [project, ...modules] = loadModules(files, options);
  const sources = [...modules.toReversed(), project].flatMap((module) => module.sources);
  return placingErrors(sources, () => resolve(files, project, modules, options));
}

function placingErrors<T>(sources: readonly ConfigSource[], work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof SettingError)) throw error;
    throw new SiteError(error.reason, findSetting(sources, error.keys), { cause: error });
  }
}

function resolve(files: Files, project: Module, modules: readonly Module[], options: ConfigOptions): StoredConfig {
  const { settings, sources } = project;
  const root = new Setting(settings);
  const garbled = [project, ...modules].flatMap((module) => module.sources).filter(({ isGarbled }) => isGarbled);
  const warnings = [
    ...adviseOn(root).map(({ message, keys }) => ({ message, position: findSetting(sources, keys) })),
    ...garbled.map(({ file }) => ({ message: notUtf8(file), position: undefined })),
  ];
  const namesLanguages = root.at("languages").isSet;
  markStrategies(settings);
  ensureLanguages(settings);
  for (const module of modules) mergeTheme(settings, module.settings);

  const { enabled, disabled, defaultKey } = resolveLanguages(settings);
  const namesHosts = enabled.some((one) => one.settings.has("baseURL"));
  const isMultihost = namesHosts && enabled.length > 1;
  const languageKeys = enabled.map(({ language }) => language.key);
  const [{ axes }] = decodePlaces(root, languageKeys, defaultKey) as [SitePlace];
  const context = { files, languages: enabled, axes, isMultihost };
  const stored: StoredConfig = {
    version: 1,
    shared: {
      environment: environmentOf(options),
      variables: options.variables,
      languageKeys,
      defaultContentLanguage: defaultKey,
      defaultContentLanguageInSubdir: root.at("defaultContentLanguageInSubdir").flag(),
      isMultihost,
      hasLanguagesOnOneHost: !namesHosts && (namesLanguages || enabled.length > 1),
    },
    settings: store(settings),
    languages: enabled.map((one) => ({ language: one.language, settings: store(one.settings) })),
    disabledLanguages: disabled,
    mounts: [project, ...modules].flatMap((module, at) =>
      placingErrors([...sources, ...module.sources], () => mountsOf(module, at, context)),
    ),
    modules: modules.map(({ path, folder, version }) => ({ path, folder, ...(version && { version }) })),
    ignoreFiles: root.at("ignoreFiles").texts(),
    warnings,
  };
  check(stored, root);
  return stored;
}

function store(settings: Params) {
  const kept = withoutStrategies(settings);
  for (const resolved of ["languages", "module"]) kept.delete(resolved);
  return toStored(kept);
}

/** Meets now, when it can refuse the publish, each error that opening the configuration could meet later. */
function check(stored: StoredConfig, root: Setting): void {
  const attempt = (name: string, use: () => unknown) => {
    try {
      use();
    } catch (error) {
      throw root.at(name).error(`is not valid: ${(error as Error).message}`);
    }
  };
  for (const site of openConfig(stored).sites) {
    attempt("timeZone", () => namedZone(site.timeZone));
    if (site.pagination.pagerSize < 1) throw root.at("pagination.pagerSize").error("must be 1 or more");
  }
  attempt("ignoreFiles", () => stored.ignoreFiles.map(compileRegexp));
  attempt("module.mounts", () => new Mounts(stored));
}
