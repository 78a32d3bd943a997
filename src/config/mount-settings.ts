import type { Files } from "../passes/needs.ts";
import { type Axes, DIMENSIONS, decodeMatrix, isOpen, type Matrix, resolveMatrix } from "./dimensions.ts";
import type { Language } from "./languages.ts";
import type { Module } from "./modules.ts";
import { exists, insideSite, resolvePath } from "./paths.ts";
import { didYouMean, Setting } from "./settings.ts";
import { COMPONENTS, type Component, type Mount } from "./types.ts";

const FOLDER_SETTINGS: Record<Component, readonly string[]> = {
  archetypes: ["archetypeDir"],
  assets: ["assetDir"],
  content: ["contentDir"],
  data: ["dataDir"],
  i18n: ["i18nDir"],
  layouts: ["layoutDir"],
  static: ["staticDir", ...Array.from({ length: 11 }, (_, number) => `staticDir${number}`)],
};

export const FOLDER_SETTING_NAMES: readonly string[] = Object.values(FOLDER_SETTINGS).flat();

export interface MountContext {
  readonly files: Files;
  readonly languages: readonly Language[];
  readonly axes: Axes;
  readonly isMultihost: boolean;
}

interface OwnMount extends Omit<Mount, "module"> {
  /** It matches no site, and does no more than displace the default folder. */
  readonly isForNone?: boolean;
}

const wholeFolder = (source: string, component: Component, matrix: Matrix = {}): OwnMount => ({
  source,
  component,
  target: "",
  matrix,
  complements: {},
  files: [],
});

function sourceOf(files: Files, setting: Setting, folder: string, written: string): string {
  const source = resolvePath(files, folder, written);
  if (source !== undefined) return source;
  throw setting.error(
    `is "${written}", outside the site's folder and its git repository, which are all that is published: move it inside`,
  );
}

/** A theme that expects to be in themes/ may reach the project's packages from there. */
export const mountSourceOf = (mount: Setting): string =>
  mount
    .at("source")
    .text()
    .replace(/^(?:\.\.?\/)+(?=node_modules\/)/, "");

/** As in Hugo, a mount is dropped if its source is missing. */
function decodeMount(mount: Setting, folder: string, { files, axes, isMultihost }: MountContext): OwnMount[] {
  const [first = "", ...target] = (insideSite(mount.at("target").text().replace(/^\//, "")) ?? "").split("/");
  const component = COMPONENTS.find((name) => name === first);
  if (!component) throw mount.at("target").error(`cannot begin with "${first}": ${didYouMean(first, COMPONENTS)}`);
  const written = mountSourceOf(mount);
  if (!written) throw mount.error("needs a source in each entry");
  // A theme's packages are usually installed with the project's.
  const sources = [
    sourceOf(files, mount.at("source"), folder, written),
    ...(written.startsWith("node_modules/") ? [insideSite(written)] : []),
  ];
  const source = sources.find((path) => path !== undefined && exists(files, path));

  const patterns = decodeMatrix(mount.at("sites.matrix"), mount.at("lang").text());
  const matrix = resolveMatrix(patterns, axes);
  if (source === undefined) return [];
  const isForNone = DIMENSIONS.some((dimension) => patterns[dimension] && !matrix[dimension]);
  const isForAll = component === "static" && !isMultihost;
  const complemented = decodeMatrix(mount.at("sites.complements"));
  const complements = isOpen(complemented) ? {} : { ...axes, ...resolveMatrix(complemented, axes) };
  const excluded = mount
    .at("excludeFiles")
    .texts()
    .map((glob) => `! ${glob}`);
  const filter = [...mount.at("files").texts(), ...excluded, ...mount.at("includeFiles").texts()];
  return [
    {
      source,
      component,
      target: target.join("/"),
      matrix: isForAll ? {} : matrix,
      complements,
      files: filter,
      isForNone,
    },
  ];
}

/** The project's folders for a component that none of its mounts names. */
function defaultMounts(
  root: Setting,
  component: Component,
  { files, languages, isMultihost }: MountContext,
): OwnMount[] {
  const foldersIn = (own: Setting) =>
    FOLDER_SETTINGS[component].flatMap((name, at) => {
      const setting = own.at(name).or(root.at(name));
      return setting
        .texts(at === 0 ? [component] : [])
        .filter(Boolean)
        .map((folder) => sourceOf(files, setting, "", folder));
    });
  const general = foldersIn(root);
  if (component !== "content" && component !== "static") return general.map((folder) => wholeFolder(folder, component));
  return languages.flatMap(({ language, settings }) =>
    foldersIn(new Setting(settings, ["languages", language.key])).map((folder) => {
      const isOwn = component === "content" ? !general.includes(folder) : isMultihost;
      return wholeFolder(folder, component, isOwn ? { languages: [language.key] } : {});
    }),
  );
}

/** One module's mounts in order of precedence. The project is module 0. */
export function mountsOf({ folder, settings, mounts }: Module, module: number, context: MountContext): Mount[] {
  if (!mounts) return [];
  const own = mounts.flatMap((mount) => decodeMount(mount, folder, context));
  if (module === 0) {
    const unnamed = COMPONENTS.filter((name) => !own.some(({ component }) => component === name));
    own.push(...unnamed.flatMap((component) => defaultMounts(new Setting(settings), component, context)));
  } else if (mounts.length === 0) {
    const present = COMPONENTS.filter((component) => exists(context.files, `${folder}/${component}`));
    own.push(...present.map((component) => wholeFolder(`${folder}/${component}`, component)));
  }
  const used = own.flatMap(({ isForNone, ...mount }) => (isForNone ? [] : [{ ...mount, module }]));
  const distinct = [...new Map(used.map((mount) => [JSON.stringify(mount), mount])).values()];
  // Within one module, Hugo lets the last mount win in these three and the first in the others.
  const lastWins = ({ component }: Mount) => ["assets", "i18n", "static"].includes(component);
  return [...distinct.filter((mount) => !lastWins(mount)), ...distinct.filter(lastWins).reverse()];
}
