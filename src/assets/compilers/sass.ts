import { posix } from "node:path";
import type { CompileResult, Exception, Importer, ImporterResult, Syntax } from "sass";
import { mediaTypeOfFile } from "../../config/media-types.ts";
import type { FileEntry } from "../../storage/types.ts";
import { SiteError } from "../../support/error.ts";
import { type Made, placeholderBody } from "../body.ts";
import { decode, encode } from "../derived.ts";
import type { Options } from "../options.ts";
import type { Resource } from "../resource.ts";
import type { Transpiler } from "../toolchain.ts";
import { renameTo } from "../transforms.ts";
import {
  asDartSass,
  asDartScss,
  type FindImport,
  hideCssImports,
  restoreCssImports,
  withPrecision,
} from "./libsass.ts";
import { isVarsModule, varsModules } from "./vars.ts";
import { assetPath, compiledBody, type Workspace } from "./workspace.ts";

interface SassSettings {
  readonly transpiler: Transpiler;
  /** The entry's place in the workspace, and its name in errors. */
  readonly path: string;
  readonly file: string;
  readonly target: string;
  readonly syntax: Syntax;
  readonly style: "expanded" | "compressed";
  /** How many decimals LibSass would keep. Undefined for Dart Sass, which has no such setting. */
  readonly precision: number | undefined;
  readonly includePaths: readonly string[];
  readonly vars: Readonly<Record<string, string>>;
  readonly sourceMap: boolean;
  readonly sourceMapIncludeSources: boolean;
}

const SCHEME = "site:";
const LIBSASS_PRECISION = 8;
const STYLESHEET = /\.(?:s[ac]ss|css)$/;

const urlOf = (path: string): URL => new URL(SCHEME + path.split("/").map(encodeURIComponent).join("/"));
const pathOf = (url: URL): string => decodeURIComponent(url.pathname);
const syntaxOf = (path: string): Syntax => (path.endsWith(".sass") ? "indented" : "scss");

/** The files that an import may mean, in order. */
function candidates(path: string): string[] {
  const { dir, base } = posix.parse(path);
  const both = (name: string) => [posix.join(dir, `_${name}`), posix.join(dir, name)];
  if (STYLESHEET.test(base)) return both(base);
  const indexes = ["_index.scss", "_index.sass", "index.scss", "index.sass"].map((name) => posix.join(path, name));
  return [...both(`${base}.scss`), ...both(`${base}.sass`), ...both(`${base}.css`), ...indexes];
}

/** Finds and reads a compilation's files, and remembers which file each URL stands for. */
class SiteImporter implements Importer<"sync"> {
  readonly found = new Map<string, FileEntry>();
  readonly #settings: SassSettings;
  readonly #workspace: Workspace;

  constructor(settings: SassSettings, workspace: Workspace) {
    this.#settings = settings;
    this.#workspace = workspace;
  }

  readonly canonicalize = (url: string, { containingUrl }: { containingUrl: URL | null }): URL | null => {
    if (isVarsModule(url)) return new URL(url.toLowerCase());
    for (const path of this.#placesFor(url, containingUrl).flatMap(candidates)) {
      const entry = path === this.#settings.path ? undefined : this.#workspace.find(path);
      if (!entry) continue;
      this.found.set(urlOf(path).href, entry);
      return urlOf(path);
    }
    return null;
  };

  readonly load = (url: URL): ImporterResult => {
    const entry = this.found.get(url.href);
    if (!entry) return { contents: this.#settings.vars[url.href] ?? "", syntax: "scss" };
    const syntax = syntaxOf(entry.path);
    return { contents: this.prepare(this.#read(entry), syntax, url), syntax, sourceMapUrl: urlOf(`/${entry.path}`) };
  };

  /** A file's text as Dart Sass is to see it. */
  prepare(source: string, syntax: Syntax, url: URL): string {
    if (this.#settings.transpiler === "dartsass") return source;
    return syntax === "scss" ? asDartScss(source, this.#importsOf(url)) : asDartSass(source);
  }

  #importsOf(from: URL): FindImport {
    return (name) => {
      const beside = new URL(name.split("/").map(encodeURIComponent).join("/"), from).href;
      const url =
        this.canonicalize(beside, { containingUrl: from }) ?? this.canonicalize(name, { containingUrl: from });
      const entry = url && this.found.get(url.href);
      if (!entry || name.endsWith(".css") || syntaxOf(entry.path) !== "scss") return undefined;
      return { source: this.#read(entry), findImport: this.#importsOf(url) };
    };
  }

  #read(entry: FileEntry): string {
    return decode(this.#workspace.readWithSiblings(entry, STYLESHEET));
  }

  /** An import is relative to its file's place among the assets, then to its real place, then to the load paths. */
  #placesFor(url: string, from: URL | null): string[] {
    if (url.startsWith(SCHEME)) return [pathOf(new URL(url))];
    const { file, path, includePaths } = this.#settings;
    const importer = `/${(from && this.found.get(from.href)?.path) ?? file}`;
    const folders = [posix.dirname(importer), posix.dirname(path), ...includePaths, assetPath("")];
    return folders.map((folder) => posix.join("/", folder, decodeURIComponent(url)));
  }
}

/** Waits for each file, where a synchronous compilation would have to start again. */
const awaitingFiles = (importer: SiteImporter, workspace: Workspace): Importer<"async"> => ({
  canonicalize: (url, context) => workspace.run(() => importer.canonicalize(url, context)),
  load: (url) => workspace.run(() => importer.load(url)),
});

const isSassException = (error: unknown): error is Exception => error instanceof Error && "sassMessage" in error;

async function withSourceMap(
  { css: exact, sourceMap }: CompileResult,
  settings: SassSettings,
  workspace: Workspace,
): Promise<Made> {
  // Rounding would put a source map's columns out.
  const css = restoreCssImports(settings.precision && !sourceMap ? withPrecision(exact, settings.precision) : exact);
  if (!sourceMap) return { bytes: encode(`${css}\n`) };
  const sources = sourceMap.sources.map((source) => source.replace(SCHEME, ""));
  const map = await workspace.companion(`${settings.target}.map`, encode(JSON.stringify({ ...sourceMap, sources })));
  return { bytes: encode(`${css}\n\n/*# sourceMappingURL=${posix.basename(map.path)} */`), companions: [map] };
}

export function compileSass(resource: Resource, options: Options): Resource {
  const { host, spec } = resource;
  const transpiler = options.choice("transpiler", ["libsass", "dartsass"]);
  const rename = renameTo(options.text("targetPath"), ".css");
  const settings: SassSettings = {
    transpiler,
    path: assetPath(spec.sourcePath),
    file: spec.file,
    target: rename(spec.target()),
    syntax: spec.mediaType.subType === "x-sass" ? "indented" : "scss",
    style: options.text("outputStyle").toLowerCase() === "compressed" ? "compressed" : "expanded",
    precision: transpiler === "libsass" ? Number(options.text("precision")) || LIBSASS_PRECISION : undefined,
    includePaths: options.list("includePaths"),
    vars: varsModules(options.get("vars"), "scss"),
    sourceMap: options.flag("enableSourceMap"),
    sourceMapIncludeSources: options.flag("sourceMapIncludeSources", transpiler === "libsass"),
  };
  const compiled = compiledBody(host, ["sass", settings], spec.body, async (source, workspace) => {
    const sass = await host.toolchain.sass(transpiler);
    const entry = transpiler === "libsass" ? hideCssImports(source) : source;
    const importer = new SiteImporter(settings, workspace);
    const { syntax, style, sourceMap, sourceMapIncludeSources } = settings;
    // A byte-order mark would break the first rule once the result is inlined or joined to another.
    const given = {
      charset: false,
      syntax,
      style,
      sourceMap,
      sourceMapIncludeSources,
      url: urlOf(settings.path),
      // Themes written for LibSass set off hundreds of deprecation warnings that their users cannot act on.
      logger: { warn() {}, debug() {} },
    };
    const prepared = () => importer.prepare(entry, syntax, given.url);
    const waiting = awaitingFiles(importer, workspace);
    try {
      const result = await ("native" in sass
        ? sass.native(await workspace.run(prepared), { ...given, importer: waiting, importers: [waiting] })
        : workspace.run(() => sass.compileString(prepared(), { ...given, importer, importers: [importer] })));
      return await withSourceMap(result, settings, workspace);
    } catch (error) {
      if (!isSassException(error)) throw error;
      const { url, start } = error.span;
      const file = (url && importer.found.get(url.href)?.path) ?? settings.file;
      const subject = error.sassMessage.startsWith("Can't find") ? ` (${error.span.text.trim()})` : "";
      throw new SiteError(`Sass: ${error.sassMessage}${subject}`, {
        file,
        line: start.line + 1,
        column: start.column + 1,
      });
    }
  });
  // Imports are stylesheets, so only variables could bring in a page's text.
  const body = options.get("vars") || compiled === placeholderBody ? compiled : { ...compiled, files: spec.body.files };
  return resource.transform(rename, { body, mediaType: mediaTypeOfFile(host.config, "a.css") });
}
