import { loadConfig } from "../config/load.ts";
import type { StoredConfig } from "../config/open.ts";
import type { FileEntry } from "../storage/types.ts";
import { byId, type Compilation } from "./compilation.ts";

const DEFAULT_THEME = "deckle";

/**
 * Reads the configuration. A site with no layouts and no theme is given the default theme, whose files become
 * part of the release, so that an upgrade does not change what is already live.
 */
export async function configure(compilation: Compilation): Promise<{ config: StoredConfig; added: FileEntry[] }> {
  const { options, writer } = compilation.request;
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
