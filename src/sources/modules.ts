import { posix } from "node:path";
import { type GoMod, type ModuleVersion, readGoMod } from "../config/go-mod.ts";
import { type ConfigOptions, loadModules } from "../config/load.ts";
import type { Module, ModuleRequest } from "../config/modules.ts";
import { mountSourceOf } from "../config/mount-settings.ts";
import { insideSite } from "../config/paths.ts";
import { readSources } from "../config/sources.ts";
import { COMPONENTS } from "../config/types.ts";
import { GitError } from "../git/error.ts";
import type { Files } from "../passes/needs.ts";
import { MODULES } from "../storage/reserved-paths.ts";
import { Pending, SiteError } from "../support/error.ts";
import { storeDownload } from "./downloads.ts";
import type { Gathering } from "./gathering.ts";
import { ModuleRepositories } from "./module-repository.ts";
import { isHigher, isVersion } from "./module-versions.ts";

const SETTINGS =
  /^(?:(?:hugo|config)\.\w+|config\/.+|go\.mod|package(?:\.hugo)?\.json|(?:postcss|tailwind)\.config\.\w+)$/;
const MODULE_PATH = /^[\w-][\w.~-]*(?:\/[\w~-][\w.~-]*)+$/;

/** Ends a pass over the configuration that cannot go on without a download. */
class Missing extends Error {
  readonly request: ModuleRequest;
  /** Undefined if a query has yet to be resolved. */
  readonly module: ModuleVersion | undefined;

  constructor(request: ModuleRequest, module?: ModuleVersion) {
    super(`${request.path} has yet to be downloaded`);
    this.request = request;
    this.module = module;
  }
}

const folderOf = ({ path, version }: ModuleVersion): string => `${MODULES}/${path}@${version}`;
export const requestKey = ({ path, query }: ModuleRequest): string => `${path}@${query}`;

/** The folders of a module that its mounts show. */
function mountedBy({ mounts }: Module): string[] {
  if (mounts?.length === 0) return [...COMPONENTS];
  return (mounts ?? []).flatMap((mount) => insideSite(mountSourceOf(mount)) ?? []);
}

export interface FoundModules {
  readonly modules: readonly Module[];
  /** The folder of each import that was downloaded, by `requestKey`. */
  readonly folders: Record<string, string>;
}

/** Follows a site's imports, and downloads those that it lacks: first their settings, and then what those mount. */
export class ModuleFinder {
  readonly #gathering: Gathering;
  readonly #options: ConfigOptions;
  readonly #repositories: ModuleRepositories;
  /** Go's minimal version selection: the highest version of each path that any go.mod so far has required. */
  readonly #required = new Map<string, string>();

  constructor(gathering: Gathering, options: ConfigOptions) {
    this.#gathering = gathering;
    this.#options = options;
    this.#repositories = new ModuleRepositories(gathering.network);
  }

  /** Undefined if this step has made all the requests that it may. */
  async find(): Promise<FoundModules | undefined> {
    const gathering = this.#gathering;
    while (gathering.mayRequest(this.#repositories.requests)) {
      const found = await gathering.withFiles((files) => this.#follow(files));
      if (found instanceof Missing) {
        await this.#supply(found);
        continue;
      }
      const wanted = [...found.chosen].map(([folder, { request, module }]) => {
        const mounted = [...new Set(found.modules.filter((one) => one.folder === folder).flatMap(mountedBy))].sort();
        return { folder, request, module, mounted };
      });
      const lacking = wanted.filter(
        ({ folder, mounted }) => gathering.known.get(folder)?.key !== JSON.stringify(mounted),
      );
      for (const { request, module, mounted } of lacking) {
        if (!gathering.mayRequest(this.#repositories.requests)) return undefined;
        await this.#download(request, module, mounted);
      }
      for (const { folder } of wanted) gathering.use(folder);
      gathering.requests += this.#repositories.requests;
      return found;
    }
    return undefined;
  }

  #follow(files: Files) {
    // Asking for the settings of all at once saves waiting for each in turn.
    for (const folder of this.#gathering.known.keys()) {
      try {
        if (folder.startsWith(MODULES)) readSources(files, folder, "production");
      } catch (error) {
        if (!(error instanceof Pending)) throw error;
      }
    }
    const own = readGoMod(files, "go.mod");
    this.#require(own, own);
    for (;;) {
      const chosen = new Map<string, { request: ModuleRequest; module: ModuleVersion }>();
      const folders: Record<string, string> = {};
      const downloaded = (request: ModuleRequest) => {
        const module = this.#choose(request, own);
        const folder = module && folderOf(module);
        if (!folder || !this.#gathering.known.has(folder)) throw new Missing(request, module);
        if (!request.query) this.#require(readGoMod(files, posix.join(folder, "go.mod")), own);
        chosen.set(folder, { request, module });
        folders[requestKey(request)] = folder;
        return folder;
      };
      try {
        const modules = loadModules(files, { ...this.#options, downloaded });
        // A later module may have asked for a higher version of an earlier one.
        const isSettled = [...chosen.values()].every(
          ({ request, module }) => this.#choose(request, own)?.version === module.version,
        );
        if (isSettled) return { modules, folders, chosen };
      } catch (error) {
        if (error instanceof Missing) return error;
        throw error;
      }
    }
  }

  #require(goMod: GoMod | undefined, own: GoMod | undefined): void {
    for (const { path, version } of goMod?.requires ?? []) {
      const isExcluded = own?.excludes.some((one) => one.path === path && one.version === version);
      const known = this.#required.get(path);
      if (!isExcluded && (!known || isHigher(version, known))) this.#required.set(path, version);
    }
  }

  #choose(request: ModuleRequest, own: GoMod | undefined): ModuleVersion | undefined {
    const { query } = request;
    const path =
      [...this.#required.keys()].find((known) => known.toLowerCase() === request.path.toLowerCase()) ?? request.path;
    const named = query || this.#required.get(path);
    const replacements = query ? [] : (own?.replaces ?? []).filter(({ from }) => from.path === path);
    const { to } =
      replacements.find(({ from }) => from.version === named) ?? replacements.find(({ from }) => !from.version) ?? {};
    if (to?.version) return to;
    const version = named && isVersion(named) ? named : this.#gathering.resolved(requestKey(request));
    return version === undefined ? undefined : { path, version };
  }

  async #supply({ request, module }: Missing): Promise<void> {
    if (module) return this.#download(request, module, undefined);
    const { path, query } = request;
    const asked = query || this.#required.get(path) || "latest";
    const version = await this.#explained(request, path, () => this.#repositories.resolve(path, asked));
    if (asked === "latest" && !query) {
      this.#gathering.warn(
        `go.mod has no version of ${path}, so ${version} is used from now on. Run "hugo mod get" to choose one`,
        request.position,
      );
    }
    this.#gathering.resolve(requestKey(request), version);
  }

  async #download(
    request: ModuleRequest,
    module: ModuleVersion,
    mounted: readonly string[] | undefined,
  ): Promise<void> {
    const wants = (path: string) =>
      SETTINGS.test(path) || !!mounted?.some((source) => source === "" || `${path}/`.startsWith(`${source}/`));
    const place = { folder: folderOf(module), key: JSON.stringify(mounted) ?? "" };
    const download = () => storeDownload(this.#gathering.writer, place, this.#repositories.files(module, wants));
    this.#gathering.add(await this.#explained(request, `${module.path}@${module.version}`, download));
  }

  async #explained<T>({ position }: ModuleRequest, name: string, work: () => Promise<T>): Promise<T> {
    try {
      const [path = "", version = "v0.0.0"] = name.split("@");
      if (!MODULE_PATH.test(path) || !isVersion(version))
        throw new SiteError("that is not a module's path and version. Correct go.mod");
      return await work();
    } catch (cause) {
      if (!(cause instanceof GitError || cause instanceof SiteError)) throw cause;
      throw new SiteError(`cannot download the module ${name}: ${cause.message}`, position, { cause });
    }
  }
}
