import { Flag } from "../../catalog/entry.ts";
import type { Files } from "../../passes/needs.ts";
import type { FileEntry } from "../../storage/types.ts";
import type { PageTree } from "../../tree/page-tree.ts";

/** The files of private pages and of their bundles. */
function privateFiles(pageTree: PageTree): Set<string> {
  return pageTree.index("private files", () => {
    const files = new Set<string>();
    for (const { entry, reason } of pageTree.hidden) {
      if (reason !== "private") continue;
      if (!(entry.flags & Flag.adapted)) files.add(entry.file);
      if (pageTree.trees.some((tree) => tree.byPath.has(entry.path) && !tree.absent.has(entry.path))) continue;
      for (const resource of pageTree.resourcesAt(entry.path)) files.add(resource.file);
    }
    for (const file of pageTree.withheld) files.add(file);
    return files;
  });
}

/** What `readFile`, `readDir` and every mount see, which must hold no trace of a private page. */
export function visibleFiles(files: Files, pageTree: PageTree): Files {
  const hidden = privateFiles(pageTree);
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
