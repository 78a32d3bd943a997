import type { Files } from "../../passes/needs.ts";
import type { FileEntry } from "../../storage/types.ts";
import type { PageTree } from "../../tree/page-tree.ts";

/** What `readFile`, `readDir` and every mount see, which must hold no trace of a private page. */
export function visibleFiles(files: Files, pageTree: PageTree): Files {
  const hidden = pageTree.visibility.hiddenFiles;
  if (hidden.size === 0) return files;
  const list = (folder: string): FileEntry[] => files.list(folder).filter(({ path }) => !hidden.has(path));
  return {
    list,
    get: (path) => (hidden.has(path) ? undefined : files.get(path)),
    children: (folder) =>
      files.children(folder).filter(({ name, isFolder }) => {
        const path = folder === "" ? name : `${folder}/${name}`;
        if (!isFolder) return !hidden.has(path);
        return ![...hidden].some((file) => file.startsWith(`${path}/`)) || list(path).length > 0;
      }),
    read: (entry) => files.read(entry),
    want: (entry) => files.want(entry),
  };
}
