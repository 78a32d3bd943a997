import { posix } from "node:path";
import type { BuildFailure, BuildOptions, Loader } from "esbuild";
import { mediaTypeOfFile } from "../../config/media-types.ts";
import { describe, toPlain } from "../../go/values/cast.ts";
import { isList, type Value } from "../../go/values/value.ts";
import { SiteError } from "../../support/error.ts";
import { type Body, type Made, placeholderBody } from "../body.ts";
import { decode, encode } from "../derived.ts";
import type { Options } from "../options.ts";
import { Resource, withoutHost } from "../resource.ts";
import { MountedResources } from "../resources.ts";
import { renameTo } from "../transforms.ts";
import { artifactsOf } from "./artifacts.ts";
import { type Imports, importsPlugin, loaderFor, NAMESPACE } from "./imports-plugin.ts";
import { varsModules } from "./vars.ts";
import { assetPath, compiledBody, type Workspace } from "./workspace.ts";

const LOADER_BY_SUBTYPE: Readonly<Record<string, Loader>> = {
  javascript: "js",
  typescript: "ts",
  tsx: "tsx",
  jsx: "jsx",
  css: "css",
};

function esbuildOptions(options: Options, isCss: boolean): BuildOptions {
  const sourceMap = options.choice("sourceMap", ["none", "inline", "linked", "external"]);
  const drop = options.choice("drop", ["none", "console", "debugger"]);
  const targets = options.list("target").map((target) => target.toLowerCase());
  return {
    bundle: true,
    write: false,
    logLevel: "silent",
    minify: options.flag("minify"),
    target: targets.length > 0 || isCss ? targets : "esnext",
    format: options.choice("format", ["iife", "esm", "cjs"]),
    platform: options.choice("platform", ["browser", "node", "neutral"]),
    sourcemap: sourceMap !== "none" && sourceMap,
    sourcesContent: options.flag("sourcesContent", true),
    define: options.table("defines"),
    drop: drop === "none" ? [] : [drop],
    inject: options.list("inject"),
    jsx: options.choice("JSX", ["transform", "preserve", "automatic"]),
    jsxFactory: options.text("JSXFactory") || undefined,
    jsxFragment: options.text("JSXFragment") || undefined,
    jsxImportSource: options.text("JSXImportSource") || undefined,
  };
}

/** The resources of an `importContext`, by lower-case name from the root. */
export function contextOf(value: Value | undefined): [name: string, body: Body][] {
  if (value === undefined || value === null) return [];
  if (value instanceof Resource) return [[posix.join("/", value.Name()).toLowerCase(), value.spec.body]];
  if (isList(value)) return [...value].flatMap(contextOf);
  if (value instanceof MountedResources) {
    return [...value.byName].flatMap(([name, item]) => (item instanceof Resource ? [[name, item.spec.body]] : []));
  }
  const resources: unknown = typeof value === "object" && "Resources" in value && value.Resources;
  if (typeof resources === "function") return contextOf(resources.call(value));
  throw new SiteError(`importContext must be a resource, a page or a list of them, not ${describe(value)}`);
}

/** Names the first fault, by its place in the site's files. The entry's lines count only if they are the author's. */
export function explainFailure(error: unknown, entryFile: string, isAuthors = true): unknown {
  const [message] = (error as Partial<BuildFailure>).errors ?? [];
  if (!message) return error;
  if (message.detail instanceof Error && message.pluginName) return message.detail;
  const { location, text } = message;
  if (!location || !(isAuthors || location.file.startsWith(`${NAMESPACE}:`)))
    return new SiteError(text, { file: entryFile });
  const file = location.file.startsWith(`${NAMESPACE}:`) ? location.file.slice(NAMESPACE.length + 1) : entryFile;
  return new SiteError(text, { file, line: location.line, column: location.column + 1 });
}

async function gather(
  files: { path: string; contents: Uint8Array }[],
  target: string,
  workspace: Workspace,
): Promise<Made> {
  const beside = (path: string) => posix.join(target, "..", path.split(/[\\/]/).at(-1) ?? "");
  const main = files.find(({ path }) => beside(path) === target);
  const others = files.filter((file) => file !== main);
  const companions = await Promise.all(others.map(({ path, contents }) => workspace.companion(beside(path), contents)));
  // The public path is meant for fonts and images, but esbuild puts it before the source map too.
  const text = decode(main?.contents ?? new Uint8Array()).replace(/^(\/\*# sourceMappingURL=)\/(?:\S*\/)?/m, "$1");
  return { bytes: encode(text), companions };
}

/** js.Build and css.Build. */
export function bundle(resource: Resource, options: Options): Resource {
  const { host, spec } = resource;
  const isCss = spec.mediaType.subType === "css";
  const extension = isCss ? ".css" : ".js";
  const rename = renameTo(options.text("targetPath"), extension);
  const target = rename(spec.target());
  // Fonts and images are linked from the root, so that they are found when the stylesheet is put inside a page.
  const publicPath = isCss ? posix.dirname(withoutHost(host.config.baseURL) + target) : undefined;
  const settings = { ...esbuildOptions(options, isCss), publicPath };
  const context = contextOf(options.get("importContext"));
  const imports: Imports = {
    entry: [assetPath(spec.sourcePath), `/${spec.file}`],
    isCss,
    platform: settings.platform ?? "browser",
    externals: options.list("externals"),
    shims: options.table("shims"),
    loaders: options.table("loaders"),
    mainFields: options.list("mainFields"),
    params: JSON.stringify(toPlain(options.get("params")) ?? {}),
    vars: varsModules(options.get("vars"), "css"),
  };
  const loader = LOADER_BY_SUBTYPE[spec.mediaType.subType] ?? loaderFor(spec.sourcePath, imports);
  const operation = ["esbuild", settings, imports, loader, target, context.map(([name, { key }]) => [name, key])];
  const input = context.some(([, body]) => body === placeholderBody) ? placeholderBody : spec.body;
  const body = compiledBody(host, operation, input, async (contents, workspace, storage) => {
    const { build } = await host.toolchain.esbuild();
    const tsconfigRaw = await workspace.run(() => {
      const entry = workspace.find("/tsconfig.json");
      return entry ? decode(workspace.read(entry)) : "{}";
    });
    const { outputFiles = [] } = await build({
      ...settings,
      tsconfigRaw,
      stdin: { contents, loader },
      outfile: posix.basename(target),
      plugins: [importsPlugin(imports, new Map(context.toReversed()), workspace, storage)],
    }).catch((error: unknown) => Promise.reject(explainFailure(error, spec.file)));
    return gather(outputFiles, target, workspace);
  });
  const mediaType = mediaTypeOfFile(host.config, `a${extension}`);
  return resource.transform(rename, { body, mediaType, data: () => artifactsOf(host, body) });
}
