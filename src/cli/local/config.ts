import { loadConfig } from "../../config/load.ts";
import { openConfig } from "../../config/open.ts";
import { openFolder } from "../../folder/open.ts";
import { Passes } from "../../passes/runner.ts";
import { TreeFiles } from "../../passes/tree-files.ts";
import { MODULES } from "../../storage/reserved-paths.ts";
import { Lru } from "../../support/lru.ts";

interface ConfiguredSite {
  readonly project: ReturnType<typeof openConfig>;
  readonly files: TreeFiles;
  readonly needs: Passes;
  /** Where new pages go, within the site's folder. */
  readonly contentFolder: string;
}

/** These commands download nothing, so a module counts as an empty folder. */
const downloaded = () => MODULES;

/** For commands that need a site's settings but not its pages. `work` may run in several passes. */
export function withConfig<T>(folder: string, work: (site: ConfiguredSite) => T): Promise<T> {
  const { tree, storage } = openFolder(folder);
  const needs = new Passes(storage, new Lru(0));
  return needs.run(() => {
    const files = new TreeFiles(tree, needs);
    const project = openConfig(loadConfig(files, { downloaded }));
    const mount = project.mounts.find(({ component, target }) => component === "content" && !target);
    return work({ project, files, needs, contentFolder: mount?.source ?? "content" });
  });
}
