import type { ConfigOptions } from "../config/load.ts";
import type { SiteError } from "../support/error.ts";
import { type Gathered, Gathering, type GatheringHost } from "./gathering.ts";
import { ModuleFinder } from "./modules.ts";
import { PackageFinder } from "./packages.ts";

export type { Network } from "./downloads.ts";
export type { Gathered } from "./gathering.ts";
export { requestKey } from "./modules.ts";

export interface Dependencies {
  readonly gathered: Gathered;
  /** Absent until all have been downloaded. */
  readonly moduleFolders?: Readonly<Record<string, string>>;
  readonly failures: readonly SiteError[];
}

/** One bounded step of downloading the Hugo modules and npm packages that a site needs, and that `earlier` lacks. */
export async function gatherDependencies(
  host: GatheringHost,
  options: ConfigOptions,
  earlier: Gathered | undefined,
): Promise<Dependencies> {
  const gathering = new Gathering(host, earlier);
  const packages = new PackageFinder(gathering);
  const found = await new ModuleFinder(gathering, options).find();
  const isDone = found !== undefined && (await packages.find(found.modules));
  return {
    gathered: gathering.result(isDone),
    moduleFolders: isDone ? found.folders : undefined,
    failures: packages.failures,
  };
}
