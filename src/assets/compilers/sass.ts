import { posix } from "node:path";
import type { CompileResult, Exception, Importer, Syntax } from "sass";
import { mediaTypeOfFile } from "../../config/media-types.ts";
import type { FileEntry } from "../../storage/types.ts";
import { SiteError } from "../../support/error.ts";
import type { Made } from "../body.ts";
import { decode, encode } from "../derived.ts";
import type { Options } from "../options.ts";
import type { Resource } from "../resource.ts";
import { cleanTarget, withExtension } from "../transforms.ts";
import { isVarsModule, varsModules } from "./vars.ts";
import { assetPath, compiledBody, type Workspace } from "./workspace.ts";

interface Job {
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

/** LibSass takes an optional `@extend` of a variable for a selector that matches nothing. Dart Sass refuses it. */
const withoutIdleExtends = (source: string): string => source.replace(/@extend[ \t]+\$[\w-]+[ \t]+!optional;?/g, "");

/**
 * Sass would move the entry's imports of plain CSS to the top. Under LibSass, Hugo leaves them in place, and drops
 * them from compressed output. So they pass through as comments.
 */
const hideCssImports = (source: string): string => source.replace(/^@import "([^"*\n]+\.css)";/gm, "/*css-import $1*/");
const restoreCssImports = (css: string): string => css.replace(/\/\*css-import ([^*\n]+)\*\//g, '@import "$1";');

/** The files that an import may mean, in order. */
function candidates(path: string): string[] {
  const { dir, base } = posix.parse(path);
  const both = (name: string) => [posix.join(dir, `_${name}`), posix.join(dir, name)];
  if (STYLESHEET.test(base)) return both(base);
  const indexes = ["_index.scss", "_index.sass", "index.scss", "index.sass"].map((name) => posix.join(path, name));
  return [...both(`${base}.scss`), ...both(`${base}.sass`), ...both(`${base}.css`), ...indexes];
}

function importerFor(job: Job, workspace: Workspace, found: Map<string, FileEntry>): Importer<"sync"> {
  /** An import is relative to its file's place among the assets, then to its real place, then to the load paths. */
  const placesFor = (url: string, from: URL | null): string[] => {
    if (url.startsWith(SCHEME)) return [pathOf(new URL(url))];
    const importer = `/${(from && found.get(from.href)?.path) ?? job.file}`;
    const folders = [posix.dirname(importer), posix.dirname(job.path), ...job.includePaths, assetPath("")];
    return folders.map((folder) => posix.join("/", folder, decodeURIComponent(url)));
  };
  return {
    canonicalize(url, { containingUrl }) {
      if (isVarsModule(url)) return new URL(url.toLowerCase());
      for (const path of placesFor(url, containingUrl).flatMap(candidates)) {
        const entry = path === job.path ? undefined : workspace.find(path);
        if (!entry) continue;
        found.set(urlOf(path).href, entry);
        return urlOf(path);
      }
      return null;
    },
    load(url) {
      const entry = found.get(url.href);
      if (!entry) return { contents: job.vars[url.href] ?? "", syntax: "scss" };
      const contents = withoutIdleExtends(decode(workspace.readWithSiblings(entry, STYLESHEET)));
      return { contents, syntax: syntaxOf(entry.path), sourceMapUrl: urlOf(`/${entry.path}`) };
    },
  };
}

const isSassException = (error: unknown): error is Exception => error instanceof Error && "sassMessage" in error;

/** What must be left alone, or a decimal number that is no part of a name. */
const DECIMAL = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\/\*.*?\*\/|url\([^)]*\)|(?<=[\s:(,/]-?)(\d*\.\d+)/gs;

/** Rounds as LibSass does. It keeps the zero before a point, even in compressed output. */
const withPrecision = (css: string, places: number): string =>
  css.replace(DECIMAL, (text, number?: string) =>
    number
      ? Number(number)
          .toFixed(Math.min(Math.max(places, 1), 10))
          .replace(/\.?0+$/, "")
      : text,
  );

async function withSourceMap({ css: exact, sourceMap }: CompileResult, job: Job, workspace: Workspace): Promise<Made> {
  // Rounding would put a source map's columns out.
  const css = restoreCssImports(job.precision && !sourceMap ? withPrecision(exact, job.precision) : exact);
  if (!sourceMap) return { bytes: encode(`${css}\n`) };
  const sources = sourceMap.sources.map((source) => source.replace(SCHEME, ""));
  const map = await workspace.companion(`${job.target}.map`, encode(JSON.stringify({ ...sourceMap, sources })));
  return { bytes: encode(`${css}\n\n/*# sourceMappingURL=${posix.basename(map.path)} */`), companions: [map] };
}

export function compileSass(resource: Resource, options: Options): Resource {
  const { host, spec } = resource;
  const transpiler = options.choice("transpiler", ["libsass", "dartsass"]);
  const targetPath = options.text("targetPath");
  const job: Job = {
    path: assetPath(spec.sourcePath),
    file: spec.file,
    target: targetPath ? cleanTarget(targetPath) : withExtension(spec.target(), () => ".css"),
    syntax: spec.mediaType.subType === "x-sass" ? "indented" : "scss",
    style: options.text("outputStyle").toLowerCase() === "compressed" ? "compressed" : "expanded",
    precision: transpiler === "libsass" ? Number(options.text("precision")) || LIBSASS_PRECISION : undefined,
    includePaths: options.list("includePaths"),
    vars: varsModules(options.get("vars"), "scss"),
    sourceMap: options.flag("enableSourceMap"),
    sourceMapIncludeSources: options.flag("sourceMapIncludeSources", transpiler === "libsass"),
  };
  const body = compiledBody(host, [transpiler, job], spec.body, async (source, workspace) => {
    const { compileString } = await host.toolchain.sass(transpiler);
    const found = new Map<string, FileEntry>();
    const entry = transpiler === "libsass" ? hideCssImports(source) : source;
    const importer = importerFor(job, workspace, found);
    const { syntax, style, sourceMap, sourceMapIncludeSources } = job;
    // A byte-order mark would break the first rule once the result is inlined or joined to another.
    const settings = {
      charset: false,
      syntax,
      style,
      sourceMap,
      sourceMapIncludeSources,
      url: urlOf(job.path),
      importer,
    };
    try {
      // Themes written for LibSass set off hundreds of deprecation warnings that their users cannot act on.
      const logger = { warn() {}, debug() {} };
      const result = await workspace.run(() =>
        compileString(withoutIdleExtends(entry), { ...settings, importers: [importer], logger }),
      );
      return await withSourceMap(result, job, workspace);
    } catch (error) {
      if (!isSassException(error)) throw error;
      const { url, start } = error.span;
      const file = (url && found.get(url.href)?.path) ?? job.file;
      const subject = error.sassMessage.startsWith("Can't find") ? ` (${error.span.text.trim()})` : "";
      throw new SiteError(`Sass: ${error.sassMessage}${subject}`, {
        file,
        line: start.line + 1,
        column: start.column + 1,
      });
    }
  });
  return resource.derive({ body, target: () => job.target, mediaType: mediaTypeOfFile(host.config, "a.css") });
}
