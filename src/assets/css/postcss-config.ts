import { posix } from "node:path";
import { SiteError } from "../../support/error.ts";
import type { Compiling } from "../compilers/workspace.ts";
import { Bundled, type Callable, type Provided } from "../sandbox/sandbox.ts";
import { defaultExportOf, SiteScripts } from "../sandbox/scripts.ts";
import { postcssSource } from "./postcss.generated.ts";

/** The plugins that a template names, or else the file that does. */
export interface PluginChoice {
  readonly use: readonly string[];
  readonly config: string | undefined;
  /** What errors are reported against. */
  readonly file: string;
}

export interface PluginSummary {
  readonly warnings: readonly string[];
  readonly usesTailwind: boolean;
}

/** A built-in plugin, or a function from CSS to CSS that runs one of the site's own in the sandbox. */
export type Plugin = Bundled | Callable;

export const TAILWIND = "@tailwindcss/postcss";
export const PURGERS = ["@fullhuman/postcss-purgecss", "postcss-purgecss"];
const BUILT_IN = [
  ...["autoprefixer", "cssnano", "postcss-import", "postcss-nested", "postcss-nesting", "rtlcss"],
  ...["cssnano/presets/default", "cssnano/presets/lite", "cssnano/presets/advanced"],
  ...["tailwindcss", "tailwindcss/nesting", TAILWIND, ...PURGERS],
];

/**
 * Runs in the sandbox, where the site's plugins stay. It takes the forms that postcss-load-config does, and gives a
 * list of plugins, in which a name that is yet to be loaded is `[name, options]`.
 */
const LIST_PLUGINS = `
const wrap = (plugin) =>
  plugin.isBundled ? plugin : (css) => require("postcss")([plugin]).process(css, { map: false }).then((done) => done.css);
exports.one = (plugin, options) => wrap(options ? plugin(options) : plugin);
exports.all = (config) => {
  const { plugins = [] } = typeof config === "function" ? config({ env: process.env.NODE_ENV, options: {} }) : config;
  if (Array.isArray(plugins)) return plugins.filter(Boolean).map((one) => (typeof one === "string" ? [one] : wrap(one)));
  return Object.entries(plugins).filter(([, options]) => options !== false);
};`;

const MODULES = new Map<string, Provided>([
  ["postcss", { source: postcssSource }],
  ["deckle:plugins", { source: LIST_PLUGINS }],
  // It reads stylesheets from disk to list what PurgeCSS must keep, and without PurgeCSS all is kept.
  ["purgecss-whitelister", { source: "module.exports = () => [];" }],
  ...BUILT_IN.map((name): [string, Provided] => [name, { value: new Bundled(name) }]),
]);

export async function readPlugins(compiling: Compiling, { use, config, file }: PluginChoice): Promise<Plugin[]> {
  const scripts = new SiteScripts(compiling, { file, modules: MODULES });
  const folder = posix.dirname(`/${config ?? ""}`);
  const load = async ([name, options]: [string, unknown?]): Promise<Plugin> => {
    if (BUILT_IN.includes(name)) return new Bundled(name, options);
    const expression = `(options) => require("deckle:plugins").one(${defaultExportOf(name)}, options)`;
    const make = (await scripts.evaluate(expression, folder)) as Callable;
    return make(Object.keys(options ?? {}).length > 0 ? options : undefined) as Plugin;
  };
  const expression = config && `require("deckle:plugins").all(${defaultExportOf(`./${posix.basename(config)}`)})`;
  const listed = expression ? await scripts.evaluate(expression, folder) : use.map((name) => [name]);
  const plugins: Plugin[] = [];
  for (const one of listed as (Plugin | [string, unknown?])[]) plugins.push(Array.isArray(one) ? await load(one) : one);
  if (plugins.some((plugin) => isOneOf(plugin, "tailwindcss"))) {
    throw new SiteError(
      'the plugin "tailwindcss" is Tailwind 3, and Deckle has Tailwind 4. Upgrade with "npx @tailwindcss/upgrade", ' +
        "or run Tailwind yourself, commit the stylesheet under assets/ and load that with resources.Get",
      { file },
    );
  }
  return plugins;
}

export const isOneOf = (plugin: Plugin, ...names: string[]): boolean =>
  plugin instanceof Bundled && names.includes(plugin.name);

export function summarise(plugins: readonly Plugin[]): PluginSummary {
  const purges = plugins.some((plugin) => isOneOf(plugin, ...PURGERS));
  return {
    warnings: purges ? ["PurgeCSS is left out, so the stylesheet keeps its unused rules. Pages look the same"] : [],
    usesTailwind: plugins.some((plugin) => isOneOf(plugin, TAILWIND)),
  };
}
