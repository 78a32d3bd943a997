import { posix } from "node:path";
import postcss, { type AcceptedPlugin, CssSyntaxError } from "postcss";
import { SiteError } from "../../support/error.ts";
import type { Compiling } from "../compilers/workspace.ts";
import { Bundled } from "../sandbox/sandbox.ts";
import { browsersFor } from "./browsers.ts";
import { type Inlined, readStylesheet, type Stylesheet } from "./inline-imports.ts";
import { isOneOf, type Plugin, type PluginChoice, PURGERS, readPlugins, TAILWIND } from "./postcss-config.ts";
import { optimise } from "./tailwind.ts";

type Settings = Record<string, unknown>;
type Source = Stylesheet & Partial<Pick<Inlined, "origins">>;

/** The other options name files or modules, which the plugin would load outside the sandbox. */
const AUTOPREFIXER_OPTIONS = ["cascade", "add", "remove", "supports", "flexbox", "grid"];

const pick = (options: Settings, names: readonly string[]): Settings =>
  Object.fromEntries(Object.entries(options).filter(([name]) => names.includes(name)));

/** Takes both today's options and the `preset: ["default", {…}]` of earlier versions. */
async function cssnano(options: Settings, query: string[]): Promise<AcceptedPlugin> {
  const [named = "default", older = {}] = [options.preset].flat() as [(string | Bundled)?, Settings?];
  const isLite = (named instanceof Bundled ? named.name : String(named)).endsWith("lite");
  const [{ default: make }, { default: preset }] = await Promise.all([
    import("cssnano"),
    isLite ? import("cssnano/presets/lite") : import("cssnano/presets/default"),
  ]);
  const isKnown = (more: Settings): boolean => {
    try {
      return Boolean(make({ preset, ...more }));
    } catch {
      return false;
    }
  };
  const given = Object.entries({ ...older, ...(options.options as Settings) });
  const off = [given.filter(([, value]) => value === false).map(([name]) => name), options.disable ?? []].flat();
  return make({
    preset,
    browserslist: { query, ignoreUnknownVersions: true },
    disable: off.filter((name) => isKnown({ disable: [name] })),
    options: Object.fromEntries(given.filter(([name, value]) => isKnown({ options: { [name]: value } }))),
  } as never);
}

async function importPlugin({ workspace }: Compiling, entry: Stylesheet, options: Settings): Promise<AcceptedPlugin> {
  const texts = new Map<string, string>();
  const folders = [options.path ?? []].flat().map((folder) => posix.resolve("/", String(folder), "index.css"));
  return (await import("postcss-import")).default({
    root: "/",
    skipDuplicates: options.skipDuplicates !== false,
    async resolve(name, base) {
      // Hugo pipes the stylesheet in, so its own imports start from the site's root.
      for (const from of [posix.join(base, "index.css"), ...folders, entry.path]) {
        const found = await readStylesheet(workspace, name, from);
        if (found) texts.set(found.path, found.text);
        if (found) return found.path;
      }
      throw new SiteError(`cannot find "${name}" to import; put it under assets/, or add its package to package.json`, {
        file: entry.file,
      });
    },
    load: (path) => texts.get(path) ?? "",
  });
}

async function builtIn(compiling: Compiling, entry: Stylesheet, plugin: Bundled): Promise<AcceptedPlugin> {
  const { name, options = {} } = plugin;
  switch (name) {
    case "autoprefixer":
      return (await import("autoprefixer")).default({
        ...pick(options, AUTOPREFIXER_OPTIONS),
        overrideBrowserslist: await browsersFor(compiling, options.overrideBrowserslist ?? options.browsers),
        ignoreUnknownVersions: true,
      });
    case "cssnano":
      return cssnano(options, await browsersFor(compiling, (options.browserslist as Settings | undefined)?.query));
    case "postcss-import":
      return importPlugin(compiling, entry, options);
    case "postcss-nested":
    case "tailwindcss/nesting":
      return (await import("postcss-nested")).default(options);
    case "postcss-nesting":
      return (await import("postcss-nesting")).default(options);
    case "rtlcss":
      return (await import("rtlcss")).default(options);
    default:
      throw new Error(`"${name}" is not a plugin`);
  }
}

function explain(error: unknown, source: Source, isFirst: boolean): unknown {
  if (!(error instanceof CssSyntaxError)) return error;
  const { reason, line = 1, column, file } = error;
  const own = source.origins?.[line - 1] ?? { file: source.file, line };
  // After the first plugin, the lines are no longer the author's.
  const position = file ? { file: file.slice(1), line, column } : isFirst ? { ...own, column } : { file: source.file };
  return new SiteError(`PostCSS: ${reason}`, position, { cause: error });
}

async function apply(compiling: Compiling, source: Source, plugin: Plugin): Promise<string> {
  if (!(plugin instanceof Bundled)) return String(plugin(source.text));
  if (plugin.name !== TAILWIND) {
    // With `map`, PostCSS would look on the host's disk for the file that a source map comment names.
    const settings = { from: undefined, map: false };
    return (await postcss([await builtIn(compiling, source, plugin)]).process(source.text, settings)).css;
  }
  const { compileTailwind } = await import("./tailwind-compiler.ts");
  const css = await compileTailwind(compiling, source, "/");
  const wish = plugin.options?.optimize as { minify?: boolean } | boolean | undefined;
  return wish ? optimise(compiling.host.toolchain, css, wish === true || wish.minify !== false, source.file) : css;
}

/** Runs the plugins one after another, each on the whole stylesheet. */
export async function runPostCss(compiling: Compiling, source: Source, choice: PluginChoice): Promise<string> {
  const plugins = (await readPlugins(compiling, choice)).filter((plugin) => !isOneOf(plugin, ...PURGERS));
  let { text } = source;
  for (const [at, plugin] of plugins.entries()) {
    text = await apply(compiling, { ...source, text }, plugin).catch((error: unknown) => {
      throw explain(error, source, at === 0);
    });
  }
  return text;
}
