/*
 * A new isolate must parse all that the engine imports before it renders, and most renders need none of these
 * libraries. `import()` will not do, since templates call them synchronously. So each is a module of its own, which
 * workerd's `require` loads when one of its exports is first read. The source imports them as usual.
 */
import { type BuildOptions, build, type Metafile, type Plugin } from "esbuild";

const LIBRARIES = [
  "csv-parse/sync",
  "entities/decode",
  "fast-xml-parser",
  "htmlparser2",
  "js-yaml",
  "re2js",
  "smol-toml",
];
/** workerd compiles its own modules on first use too. */
const BUILT_IN = ["node:util", "node:zlib"];

const nameOf = (library: string): string => `library-${library.replace("/", "-")}`;

/** It is CommonJS, because esbuild then turns each use of an import into a read of a property. */
const standIn = (load: string, names: readonly string[]): string =>
  `let library;
  for (const name of ${JSON.stringify(names)})
    Object.defineProperty(exports, name, { enumerable: true, get: () => (library ??= ${load})[name] });`;

/** Writes the libraries to `options.outdir`, and gives the plugin with which the Worker's source finds them there. */
export async function deferLibraries(options: BuildOptions): Promise<{ plugin: Plugin; metafile: Metafile }> {
  const entryPoints = Object.fromEntries(LIBRARIES.map((library) => [nameOf(library), library]));
  const { metafile } = await build({ ...options, entryPoints, metafile: true });
  const standIns = new Map<string, string>();
  for (const library of LIBRARIES) {
    const file = `/${nameOf(library)}.js`;
    const { exports = [] } = Object.entries(metafile.outputs).find(([path]) => path.endsWith(file))?.[1] ?? {};
    const load = `process.getBuiltinModule("node:module").createRequire(MODULE_URL)(".${file}")`;
    standIns.set(library, standIn(load, exports));
  }
  for (const name of BUILT_IN)
    standIns.set(name, standIn(`process.getBuiltinModule("${name}")`, Object.keys(await import(name))));

  const plugin: Plugin = {
    name: "deferred-libraries",
    setup(build) {
      // In a CommonJS file `import.meta` cannot be written, since it would make that a module.
      build.initialOptions.define = { ...build.initialOptions.define, MODULE_URL: "import.meta.url" };
      build.onResolve({ filter: /^[^.]/ }, ({ path, importer }) =>
        standIns.has(path) && !importer.includes("node_modules") ? { path, namespace: "deferred" } : undefined,
      );
      build.onLoad({ filter: /./, namespace: "deferred" }, ({ path }) => ({ contents: standIns.get(path) ?? "" }));
    },
  };
  return { plugin, metafile };
}
