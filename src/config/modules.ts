import { posix } from "node:path";
import { decodeText } from "../data/text.ts";
import { Params } from "../go/values/value.ts";
import type { Files } from "../passes/needs.ts";
import { MODULES } from "../storage/reserved-paths.ts";
import { type Position, SiteError } from "../support/error.ts";
import { readGoMod } from "./go-mod.ts";
import { exists, insideSite, resolvePath } from "./paths.ts";
import { Setting } from "./settings.ts";
import { type ConfigSource, combine, findSetting, readSources } from "./sources.ts";
import type { ModuleInfo } from "./types.ts";

const MAX_MODULES = 200;

export interface Module extends ModuleInfo {
  readonly sources: readonly ConfigSource[];
  readonly settings: Params;
  /** The mounts that its importer or it itself lists. Undefined means that it is imported with none at all. */
  readonly mounts: readonly Setting[] | undefined;
}

/** An import that is not among the site's files. */
export interface ModuleRequest {
  readonly path: string;
  /** The import's own `version`, or "" to follow go.mod. */
  readonly query: string;
  readonly position: Position | undefined;
}

/** Gives the folder that a module was downloaded to. */
export type Downloaded = (request: ModuleRequest) => string | undefined;

/** Each import as a table, with the themes after the modules. */
function importsOf(root: Setting): Setting[] {
  const theme = root.at("theme");
  // Hugo joins a theme's name to themesDir, so an empty name means that folder itself.
  const isThemesDir = theme.value === "" && root.at("themesDir").text().startsWith("..");
  const names = isThemesDir ? ["."] : theme.items().map(({ value }) => value ?? "");
  const themes = names.map((name) => new Setting(new Params([["path", name]]), theme.keys));
  return [...root.at("module.imports").items(), ...themes].filter(
    (one) => one.at("path").text() && !one.at("disable").flag(),
  );
}

/** Finds themes and modules among the site's own files, or else among those that were downloaded. */
class Collector {
  readonly modules: Module[] = [];
  readonly #files: Files;
  readonly #environment: string;
  readonly #root: Setting;
  readonly #importers = new Map<string, ModuleInfo>();
  readonly #downloaded: Downloaded | undefined;

  constructor(files: Files, environment: string, root: Params, downloaded: Downloaded | undefined) {
    this.#downloaded = downloaded;
    this.#files = files;
    this.#environment = environment;
    this.#root = new Setting(root);
  }

  addImportsOf(owner: Module): void {
    for (const request of importsOf(new Setting(owner.settings))) {
      const path = request.at("path").text();
      const identity = path.toLowerCase().replace(/\/v\d+$/, "");
      // The project may import one module twice, with different mounts.
      if (this.#importers.has(identity) && (owner.path !== "" || this.#importers.get(identity) !== owner)) continue;
      this.#importers.set(identity, owner);
      this.#add(path, this.#folderOf(request, owner), request);
    }
  }

  #add(path: string, folder: string, request: Setting): void {
    if (this.modules.length >= MAX_MODULES)
      throw new SiteError(`the site imports over ${MAX_MODULES} modules: import fewer`);
    const sources = request.at("ignoreConfig").flag() ? [] : readSources(this.#files, folder, this.#environment);
    const settings = combine(sources);
    const asked = request.at("mounts").items();
    const mounts = asked.length > 0 ? asked : new Setting(settings).at("module.mounts").items();
    const version = this.#versionIn(folder);
    const module = {
      path,
      folder,
      version,
      sources,
      settings,
      mounts: request.at("noMounts").flag() ? undefined : mounts,
    };
    this.modules.push(module);
    if (!request.at("ignoreImports").flag()) this.addImportsOf(module);
  }

  #folderOf(request: Setting, owner: Module): string {
    const path = request.at("path").text();
    const version = request.at("version").text();
    const vendored = version ? `${path}@${encodeURIComponent(version)}` : path;
    const themes = this.#root.at("themesDir").text() || "themes";
    const name = posix.basename(path.replace(/\/v\d+$/, ""));
    const replacement = this.#replacementOf(path);
    const places = [
      () => insideSite("_vendor", vendored),
      () => insideSite(owner.folder, "_vendor", vendored),
      () => resolvePath(this.#files, "", posix.join(themes, replacement ?? path), true),
      () => this.#goFolderOf(path),
      () => insideSite(themes, name),
      () => insideSite("themes", name),
    ];
    for (const place of places) {
      const folder = place();
      if (folder && exists(this.#files, folder)) return folder;
    }
    const position = findSetting(owner.sources, request.keys);
    const isModule = /^[^/.][^/]*\.[^/]+\//.test(replacement ?? path);
    // As for Hugo, a site without a go.mod downloads only what names a version.
    const mayDownload = isModule && (version !== "" || this.#files.get("go.mod") !== undefined);
    const downloaded = mayDownload && this.#downloaded?.({ path: replacement ?? path, query: version, position });
    if (downloaded) return downloaded;
    const remedy = isModule
      ? `to have it downloaded, run "hugo mod init" and "hugo mod get", and commit go.mod. Or put it in themes/${name}`
      : `put it in themes/${name}. If it is a git submodule, run "git submodule update --init"`;
    throw new SiteError(`the theme or module "${path}" is not in the site; ${remedy}`, position);
  }

  #versionIn(folder: string): string | undefined {
    const [, vendor, path] = /^(.*_vendor)\/(.+)$/.exec(folder) ?? [];
    if (!vendor) return folder.startsWith(`${MODULES}/`) ? /@([^@/]+)$/.exec(folder)?.[1] : undefined;
    const list = this.#files.get(`${vendor}/modules.txt`);
    const lines = list ? decodeText(this.#files.read(list)).split("\n") : [];
    return lines.map((line) => line.split(/\s+/)).find((words) => words[1] === path)?.[2];
  }

  #replacementOf(path: string): string | undefined {
    const pairs = this.#root
      .at("module.replacements")
      .texts()
      .flatMap((text) => text.split(","));
    return pairs.map((pair) => pair.split("->").map((side) => side.trim())).find(([from]) => from === path)?.[1];
  }

  /** The folder that go.mod or the workspace file puts in a module's place. */
  #goFolderOf(path: string): string | undefined {
    const files = this.#files;
    const named = this.#root.at("module.workspace").text();
    const workspace = named && named !== "off" ? readGoMod(files, insideSite(named) ?? "") : undefined;
    const folders = (workspace?.uses ?? []).flatMap((folder) => resolvePath(files, "", folder) ?? []);
    const used = folders.find((folder) => readGoMod(files, posix.join(folder, "go.mod"))?.module === path);
    const replaces = [...(workspace?.replaces ?? []), ...(readGoMod(files, "go.mod")?.replaces ?? [])];
    const replaced = replaces.find(({ from, to }) => from.path === path && to.path.startsWith("."));
    return used ?? (replaced && resolvePath(files, "", replaced.to.path));
  }
}

/** The project's themes and modules, and theirs, in order of precedence. */
export function collectModules(files: Files, project: Module, environment: string, downloaded?: Downloaded): Module[] {
  const collector = new Collector(files, environment, project.settings, downloaded);
  collector.addImportsOf(project);
  return collector.modules;
}
