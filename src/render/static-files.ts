import { hostFolder } from "../catalog/targets.ts";
import { areAlong } from "../config/dimensions.ts";
import type { Files } from "../passes/needs.ts";
import type { FileEntry } from "../storage/types.ts";
import type { EditionKey } from "./loaded-edition.ts";

/** Each language of a multihost site has its own static files, in its own folder. */
function staticViews({ settings: { config, mounts } }: EditionKey, files: Files) {
  if (!config.defaultSite.isMultihost) return [{ folder: "", view: mounts.view(files, "static") }];
  return config.sites
    .filter((site) => areAlong("languages", site.place, config.defaultSite.place))
    .map((site) => ({
      folder: hostFolder(site),
      view: mounts.view(files, "static", site.language.key),
    }));
}

/** `file` begins at the base URL, with a slash. */
export function staticFileAt(editionKey: EditionKey, files: Files, file: string): FileEntry | undefined {
  const found = staticViews(editionKey, files).find(({ folder }) => file.startsWith(`${folder}/`));
  return found?.view.get(file.slice(found.folder.length + 1));
}

export function staticFiles(editionKey: EditionKey, files: Files): { file: string; entry: FileEntry }[] {
  return staticViews(editionKey, files).flatMap(({ folder, view }) =>
    view.list("").map(({ path, entry }) => ({ file: `${folder}/${path}`, entry })),
  );
}
