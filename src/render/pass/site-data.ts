import type { MountedFiles } from "../../config/mounts.ts";
import { decodeData, formatOf } from "../../data/data.ts";
import { checkTextSize, decodeFile } from "../../data/text.ts";
import type { Value } from "../../go/values/value.ts";
import type { Files } from "../../passes/needs.ts";
import { pending, type Warn } from "../../support/error.ts";

/** `hugo.Data`: the data files, by folder and name. Of two that clash, the site's own beats a theme's. */
export function readData(mounted: MountedFiles, files: Files, warn: Warn): Value {
  const sources = mounted.layers("").flatMap((file) => {
    const format = formatOf(file.path);
    if (format) checkTextSize(file.entry.path, file.entry.ref[2]);
    return format ? [{ ...file, format, bytes: files.want(file.entry) }] : [];
  });
  const root = new Map<string, Value>();
  const depth = (path: string) => path.split("/").length;
  for (const { path, entry, format, bytes } of sources.sort(
    (a, b) => a.priority - b.priority || depth(b.path) - depth(a.path),
  )) {
    if (!bytes) throw pending;
    place(
      root,
      path.replace(/\.[^.]*$/, "").split("/"),
      decodeData(decodeFile(bytes, entry.path, warn), format, entry.path),
    );
  }
  return root;
}

function place(folder: Map<string, Value>, [key = "", ...deeper]: string[], value: Value): void {
  const held = folder.get(key);
  if (deeper.length > 0) {
    if (held === undefined) folder.set(key, new Map());
    const inner = folder.get(key);
    if (inner instanceof Map) place(inner, deeper, value);
  } else if (held === undefined) {
    if (value !== null) folder.set(key, value);
  } else if (held instanceof Map && value instanceof Map) folder.set(key, new Map([...value, ...held]));
}
