import type { ProjectConfig } from "../../config/types.ts";
import type { Files } from "../../passes/needs.ts";
import type { FileEntry } from "../../storage/types.ts";
import type { Effects } from "./effects.ts";

/** Whether a path may be a page's. Any other file is hashed into the manifest's `sourcesId`, and needs no watching. */
export function mayBePage({ defaultSite }: ProjectConfig, path: string): boolean {
  const extension = path.slice(path.lastIndexOf(".") + 1).toLowerCase();
  return defaultSite.contentTypes.some(({ suffixes }) => suffixes.includes(extension));
}

/** Notes each page file that is looked up, since its entry gives away its size and leads to its bytes. */
export function watchedFiles(files: Files, config: ProjectConfig, effects: Effects): Files {
  const note = (entries: readonly FileEntry[]) =>
    effects.readFiles(entries.map(({ path }) => path).filter((path) => mayBePage(config, path)));
  return {
    get(path) {
      const entry = files.get(path);
      if (entry) note([entry]);
      return entry;
    },
    list(folder) {
      const entries = files.list(folder);
      note(entries);
      return entries;
    },
    children: (folder) => files.children(folder),
    read: (entry) => files.read(entry),
    want: (entry) => files.want(entry),
  };
}
