import { STATS_FILE, statsText } from "../assets/css/used-classes.ts";
import { loadConfig } from "../config/load.ts";
import type { Downloaded } from "../config/modules.ts";
import type { StoredConfig } from "../config/open.ts";
import type { FileEntry } from "../storage/types.ts";
import { byId, type Compilation } from "./compilation.ts";

const DEFAULT_THEME = "deckle";

type Configured = { config: StoredConfig; added: FileEntry[] };

/** Reads the configuration, and makes the files that the tree lacks. */
export async function configure(compilation: Compilation, downloaded: Downloaded): Promise<Configured> {
  const { config, added } = await withTheme(compilation, downloaded);
  return { config, added: [...added, ...(await statsFile(compilation))] };
}

/** As a file of the release, the stats are in its `sourcesId`, and so in the key of all that may depend on them. */
async function statsFile(compilation: Compilation): Promise<FileEntry[]> {
  const { previous, request } = compilation;
  if (!request.classes) return previous?.stylesId ? previous.added.filter(({ path }) => path === STATS_FILE) : [];
  const blob = compilation.write(statsText(request.classes), byId(previous?.added));
  await request.writer.flush();
  return [{ path: STATS_FILE, ...blob }];
}

/**
 * A site with no layouts and no theme is given the default theme, whose files become
 * part of the release, so that an upgrade does not change what is already live.
 */
async function withTheme(compilation: Compilation, downloaded: Downloaded): Promise<Configured> {
  const { writer } = compilation.request;
  const options = { ...compilation.request.options, downloaded };
  const { config, isBare } = await compilation.withFiles([], (files) => {
    const config = loadConfig(files, options);
    const hasLayouts = config.mounts.some(
      ({ component, source }) => component === "layouts" && (files.get(source) || files.list(source).length > 0),
    );
    return { config, isBare: config.modules.length === 0 && !hasLayouts };
  });
  if (options.hugoOnly || !isBare) return { config, added: [] };
  const { defaultTheme } = await import("../render/theme.generated.ts");
  const added = Object.entries(defaultTheme).map(([path, text]) => ({
    path: `themes/${DEFAULT_THEME}/${path}`,
    ...compilation.write(text, byId(compilation.previous?.added)),
  }));
  await writer.flush();
  return {
    added,
    config: await compilation.withFiles(added, (files) => loadConfig(files, { ...options, theme: DEFAULT_THEME })),
  };
}
