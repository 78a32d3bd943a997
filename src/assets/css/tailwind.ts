import { mediaTypeOfFile } from "../../config/media-types.ts";
import { placeholderBody } from "../body.ts";
import { contextOf, explainFailure } from "../compilers/bundle.ts";
import { assetPath, compiledBody, type SiteFolders } from "../compilers/workspace.ts";
import { encode } from "../derived.ts";
import type { Options } from "../options.ts";
import type { Resource } from "../resource.ts";
import type { Toolchain } from "../toolchain.ts";
import { inlineImports } from "./inline-imports.ts";
import { noteStylesheet } from "./used-classes.ts";

/** The oldest browsers that Tailwind 4 supports. */
const BROWSERS = ["safari16.4", "ios16.4", "chrome111", "firefox128"];

/** What Tailwind's command does with Lightning CSS: unnests rules, adds prefixes and perhaps minifies. */
export async function optimise(toolchain: Toolchain, css: string, minify: boolean, file: string): Promise<string> {
  const { build } = await toolchain.esbuild();
  const { outputFiles } = await build({
    stdin: { contents: css, loader: "css" },
    write: false,
    logLevel: "silent",
    charset: "utf8",
    target: BROWSERS,
    supported: { nesting: false },
    minify,
  }).catch((error: unknown) => Promise.reject(explainFailure(error, file, false)));
  return outputFiles[0]?.text ?? "";
}

/** css.TailwindCSS. */
export function tailwind(resource: Resource, options: Options, folders: SiteFolders): Resource {
  const { host, spec } = resource;
  const context = contextOf(options.get("importContext"));
  const settings = {
    path: assetPath(spec.sourcePath),
    minify: options.flag("minify"),
    optimize: options.flag("optimize"),
    inlines: !options.flag("disableInlineImports"),
  };
  // Any source file may hold a class, so the result lasts only as long as they all do.
  const operation = ["tailwind", settings, host.sourcesId, context.map(([name, { key }]) => [name, key])];
  const input = context.some(([, body]) => body === placeholderBody) ? placeholderBody : spec.body;
  const body = compiledBody(host, operation, input, async (text, workspace, storage) => {
    const { compileTailwind } = await import("./tailwind-compiler.ts");
    const compiling = { ...folders, host, workspace, storage };
    const entry = { text, path: settings.path, file: spec.file };
    const inlining = { context: new Map(context.toReversed()), skipsMissing: true };
    const whole = settings.inlines ? await inlineImports(compiling, entry, inlining) : entry;
    // Hugo pipes the stylesheet to a command that runs in the site's root.
    const css = await compileTailwind(compiling, whole, "/");
    const isFinal = !settings.minify && !settings.optimize;
    return { bytes: encode(isFinal ? css : await optimise(host.toolchain, css, settings.minify, spec.file)) };
  });
  noteStylesheet(host, body);
  return resource.derive({ body, mediaType: mediaTypeOfFile(host.config, "a.css") });
}
