import { posix } from "node:path";
import { mediaTypeOfFile } from "../../config/media-types.ts";
import { SiteError } from "../../support/error.ts";
import { inlineBody, placeholderBody, wantStoredFact } from "../body.ts";
import { contextOf } from "../compilers/bundle.ts";
import { assetPath, compiledBody, type SiteFolders } from "../compilers/workspace.ts";
import { decode, encode } from "../derived.ts";
import type { AssetHost } from "../host.ts";
import type { Options } from "../options.ts";
import type { Resource } from "../resource.ts";
import { cleanPath } from "../transforms.ts";
import { inlineImports } from "./inline-imports.ts";
import type { PluginChoice, PluginSummary } from "./postcss-config.ts";
import { noteStylesheet } from "./used-classes.ts";

const CONFIG_NAMES = ["postcss.config.js", "postcss.config.mjs", "postcss.config.cjs"];

/** The site's configuration file, or else a theme's. `given` names a file or its folder. */
function findConfig({ files }: AssetHost, { modules }: SiteFolders, given: string): string | undefined {
  const names = [given, ...CONFIG_NAMES.map((name) => posix.join(given, name))].filter(Boolean);
  const folders = ["", ...modules.map(({ folder }) => folder)];
  const paths = folders.flatMap((folder) => names.map((name) => cleanPath(posix.join(folder, name))));
  const found = paths.find((path) => files.get(path));
  if (given && !found) throw new SiteError(`there is no PostCSS configuration at "${given}", from the site's root`);
  return found;
}

/** What a render must know of the plugins before the stylesheet is made. Undefined while it is being worked out. */
function wantSummary(host: AssetHost, folders: SiteFolders, choice: PluginChoice): PluginSummary | undefined {
  const operation = ["postcss plugins", choice, host.config.environment];
  const body = compiledBody(host, operation, inlineBody(new Uint8Array()), async (_, workspace, storage) => {
    const { readPlugins, summarise } = await import("./postcss-config.ts");
    return {
      bytes: encode(JSON.stringify(summarise(await readPlugins({ ...folders, host, workspace, storage }, choice)))),
    };
  });
  return wantStoredFact(host, `postcss/${body.key}`, async (storage) =>
    JSON.parse(decode((await body.make(storage)).bytes)),
  );
}

/** css.PostCSS. */
export function postCss(resource: Resource, options: Options, folders: SiteFolders): Resource {
  const { host, spec } = resource;
  for (const name of ["parser", "stringifier", "syntax"].filter((name) => options.text(name))) {
    throw new SiteError(`PostCSS's "${name}" option is not supported; turn the file into CSS first, as css.Sass does`);
  }
  const use = options.text("use").match(/\S+/g) ?? [];
  const config = use.length > 0 ? undefined : findConfig(host, folders, options.text("config"));
  const choice: PluginChoice = { use, config, file: config ?? spec.file };
  const summary = wantSummary(host, folders, choice);
  for (const warning of summary?.warnings ?? []) host.warn(warning, { file: choice.file });
  const context = contextOf(options.get("importContext"));
  const settings = {
    path: assetPath(spec.sourcePath),
    inlines: options.flag("inlineImports"),
    skipsMissing: options.flag("skipInlineImportsNotFound"),
    environment: host.config.environment,
    sourcesId: summary?.usesTailwind ? host.sourcesId : "",
  };
  const operation = ["postcss", choice, settings, context.map(([name, { key }]) => [name, key])];
  const input = !summary || context.some(([, body]) => body === placeholderBody) ? placeholderBody : spec.body;
  const body = compiledBody(host, operation, input, async (text, workspace, storage) => {
    const { runPostCss } = await import("./postcss-compiler.ts");
    const compiling = { ...folders, host, workspace, storage };
    const entry = { text, path: settings.path, file: spec.file };
    const inlining = { context: new Map(context.toReversed()), skipsMissing: settings.skipsMissing };
    const whole = settings.inlines ? await inlineImports(compiling, entry, inlining) : entry;
    return { bytes: encode(await runPostCss(compiling, whole, choice)) };
  });
  if (summary?.usesTailwind) noteStylesheet(host, body);
  return resource.derive({ body, mediaType: mediaTypeOfFile(host.config, "a.css") });
}
