import { posix } from "node:path";
import { explainFailure } from "../compilers/bundle.ts";
import { type Imports, importsPlugin } from "../compilers/imports-plugin.ts";
import type { Compiling } from "../compilers/workspace.ts";
import { type Provided, Sandbox, type SandboxOptions } from "./sandbox.ts";

/** A script may import these, since many do without using them. All but `path` fail when they are used. */
const NODE_MODULES =
  "node:* assert buffer child_process crypto events fs http https module net os path process stream tty url util worker_threads";

const { join, dirname, basename, extname, normalize, isAbsolute, parse } = posix;
/** The site's root is "/", and the host's own folder stays unknown. */
const resolve = (...parts: string[]): string => posix.resolve("/", ...parts);
const relative = (from: string, to: string): string => posix.relative(resolve(from), resolve(to));
const PATH = { join, dirname, basename, extname, normalize, isAbsolute, parse, resolve, relative, sep: "/" };

export interface ScriptOptions extends Pick<SandboxOptions, "file" | "mayCall"> {
  /** The modules that Deckle supplies, whatever the site has installed. */
  readonly modules: ReadonlyMap<string, Provided>;
}

/** JavaScript for a module's default export, or for all that a CommonJS module exports. */
export const defaultExportOf = (name: string): string =>
  `((loaded) => (loaded && loaded.__esModule && loaded.default) || loaded)(require(${JSON.stringify(name)}))`;

/** Loads scripts of the site, with what they import, into one sandbox. */
export class SiteScripts {
  readonly #compiling: Compiling;
  readonly #options: ScriptOptions;
  #sandbox: Promise<Sandbox> | undefined;

  constructor(compiling: Compiling, options: ScriptOptions) {
    this.#compiling = compiling;
    this.#options = options;
  }

  /** The value of an expression, whose `require` calls start from `folder` in the workspace. */
  async evaluate(expression: string, folder: string): Promise<unknown> {
    const source = await this.#bundle(`module.exports = ${expression};`, folder);
    const { toolchain, config } = this.#compiling.host;
    const { modules, ...options } = this.#options;
    this.#sandbox ??= Sandbox.open(toolchain, {
      ...options,
      environment: { HUGO_ENVIRONMENT: config.environment, HUGO_ENV: config.environment, PWD: "/" },
      provide: (name) => (/^(?:node:)?path$/.test(name) ? { value: PATH } : modules.get(name.replace(/\.js$/, ""))),
    });
    return (await this.#sandbox).run(source);
  }

  async #bundle(contents: string, folder: string): Promise<string> {
    const { host, workspace, storage } = this.#compiling;
    const entry = posix.join(folder, "entry.js");
    const imports: Imports = {
      entry: [entry, entry],
      isCss: false,
      platform: "browser",
      externals: [...NODE_MODULES.split(" "), ...this.#options.modules.keys()],
      shims: {},
      loaders: {},
      mainFields: [],
      params: "{}",
      vars: {},
    };
    const place = { __dirname: folder, __filename: entry, "import.meta.url": `file://${entry}` };
    const { build } = await host.toolchain.esbuild();
    const { outputFiles } = await build({
      bundle: true,
      write: false,
      logLevel: "silent",
      format: "cjs",
      platform: "neutral",
      target: "es2022",
      tsconfigRaw: "{}",
      define: Object.fromEntries(Object.entries(place).map(([name, value]) => [name, JSON.stringify(value)])),
      stdin: { contents },
      plugins: [importsPlugin(imports, new Map(), workspace, storage)],
    }).catch((error: unknown) => Promise.reject(explainFailure(error, this.#options.file, false)));
    return outputFiles[0]?.text ?? "";
  }
}
