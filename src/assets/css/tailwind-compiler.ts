/// <reference path="./plugins.d.ts" />
import { posix } from "node:path";
import forms from "@tailwindcss/forms";
import typography from "@tailwindcss/typography";
import { compile } from "tailwindcss";
import colors from "tailwindcss/colors";
import defaultTheme from "tailwindcss/defaultTheme";
import flattenColorPalette from "tailwindcss/lib/util/flattenColorPalette";
import { SiteError } from "../../support/error.ts";
import type { Compiling } from "../compilers/workspace.ts";
import { Bundled, type Callable, type Provided } from "../sandbox/sandbox.ts";
import { defaultExportOf, SiteScripts } from "../sandbox/scripts.ts";
import { findCandidates } from "./class-names.ts";
import { readStylesheet, type Stylesheet } from "./inline-imports.ts";
import { tailwindStylesheets } from "./tailwind.generated.ts";

type CompileOptions = NonNullable<Parameters<typeof compile>[1]>;
type Module = Awaited<ReturnType<NonNullable<CompileOptions["loadModule"]>>>["module"];

const PLUGINS = new Map<string, unknown>([
  ["@tailwindcss/typography", typography],
  ["@tailwindcss/forms", forms],
]);

/** What a plugin is to Tailwind: its handler and settings, or a marked function from options to those. */
const PLUGIN_MODULE = `
const plugin = (handler, config) => ({ handler, config });
plugin.withOptions = (handlerFor, configFor = () => ({})) =>
  Object.assign((options) => plugin(handlerFor(options), configFor(options)), { __isOptionsFunction: true });
module.exports = plugin;`;

const MODULES = new Map<string, Provided>([
  ["tailwindcss", { value: {} }],
  ["tailwindcss/plugin", { source: PLUGIN_MODULE }],
  ["tailwindcss/colors", { value: colors }],
  ["tailwindcss/defaultTheme", { value: defaultTheme }],
  ["tailwindcss/lib/util/flattenColorPalette", { value: flattenColorPalette }],
  ...[...PLUGINS.keys()].map((name): [string, Provided] => [name, { value: new Bundled(name) }]),
]);

const PLUGIN_API =
  /^(?:add(?:Base|Components|Utilities|Variant)|match(?:Components|Utilities|Variant)|theme|config|prefix|__BARE_VALUE__)$/;

/** A theme's functions are given `theme` itself, which also has itself as a field. */
const mayCall = (key: string, value: Callable): boolean =>
  PLUGIN_API.test(key) || ("theme" in value && value.theme === value);

/** Puts the built-in plugins where a script named them. */
function withBundled(module: unknown): unknown {
  if (module instanceof Bundled) return (PLUGINS.get(module.name) as Callable | undefined)?.(module.options);
  if (typeof module !== "object" || module === null) return module;
  const lists = Object.entries(module).filter(
    ([key, list]) => /^(?:plugins|presets)$/.test(key) && Array.isArray(list),
  );
  return { ...module, ...Object.fromEntries(lists.map(([key, list]) => [key, list.filter(Boolean).map(withBundled)])) };
}

function loaders(compiling: Compiling, entry: Stylesheet): CompileOptions {
  const { workspace } = compiling;
  const scripts = new SiteScripts(compiling, { file: entry.file, modules: MODULES, mayCall });
  return {
    async loadStylesheet(name, base) {
      const own = /^tailwindcss(?:\/(\w+)(?:\.css)?)?$/.exec(name);
      const content = own && tailwindStylesheets[own[1] ?? "index"];
      if (content) return { path: name, base, content };
      const found =
        (await readStylesheet(workspace, name, posix.join(base, "index.css"))) ??
        (await readStylesheet(workspace, name, entry.path));
      if (found) return { path: found.path, base: posix.dirname(found.path), content: found.text };
      throw new Error(`cannot find "${name}" to import; put it under assets/, or add its package to package.json`);
    },
    async loadModule(name, base) {
      const module = PLUGINS.get(name) ?? withBundled(await scripts.evaluate(defaultExportOf(name), base));
      return { path: name, base: name.startsWith(".") ? posix.join(base, name, "..") : base, module: module as Module };
    },
  };
}

/** `base` is where the paths of `@source`, `@plugin` and `@config` start. */
export async function compileTailwind(compiling: Compiling, entry: Stylesheet, base: string): Promise<string> {
  const explain = (cause: unknown): never => {
    // Tailwind reports a fault in the stylesheet with a plain Error, and storage has errors of its own.
    if (!(cause instanceof Error) || !/^(?:CssSyntax|Type|Syntax|Range)?Error$/.test(cause.name)) throw cause;
    throw new SiteError(`Tailwind: ${cause.message}`, { file: entry.file }, { cause });
  };
  const { sources, root, build } = await compile(entry.text, { base, ...loaders(compiling, entry) }).catch(explain);
  const rules = typeof root === "object" && root ? [{ ...root, negated: false }, ...sources] : sources;
  const candidates = await findCandidates(compiling, rules, root === null);
  try {
    return build(candidates);
  } catch (error) {
    return explain(error);
  }
}
