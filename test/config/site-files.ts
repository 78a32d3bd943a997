import { loadConfig } from "../../src/config/load.ts";
import { openConfig } from "../../src/config/open.ts";

/** `Files` over texts by path, all of them at hand. */
export function siteFiles(texts) {
  const entries = Object.keys(texts)
    .sort()
    .map((path) => ({ path, id: path, ref: [path, 0, 0] }));
  const list = (folder) => entries.filter(({ path }) => folder === "" || path.startsWith(`${folder}/`));
  const read = ({ path }) => Buffer.from(texts[path]);
  return {
    list,
    read,
    want: read,
    get: (wanted) => entries.find(({ path }) => path === wanted),
    children(folder) {
      const rests = list(folder).map(({ path }) => path.slice(folder && folder.length + 1).split("/"));
      return [...new Map(rests.map(([name, ...more]) => [name, { name, isFolder: more.length > 0 }])).values()];
    },
  };
}

/** Loads a configuration, and opens it again from JSON as a new isolate would. */
export function configOf(texts, options) {
  const files = siteFiles(typeof texts === "string" ? { "hugo.toml": texts } : texts);
  return openConfig(JSON.parse(JSON.stringify(loadConfig(files, options))));
}
