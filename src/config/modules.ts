import { posix } from "node:path";
import { decodeText } from "../data/text.ts";
import { Params } from "../go/values/value.ts";
import type { Files } from "../passes/needs.ts";
import { SiteError } from "../support/error.ts";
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

/** A path from the site's root, or undefined if it leads outside. */
export function insideSite(...parts: string[]): string | undefined {
  const path = posix.join(".", ...parts.map((part) => part.replaceAll("\\", "/"))).replace(/^\.\/?$|\/$/, "");
  const isOutside = parts.some((part) => /^(?:\/|[a-z]:)/i.test(part)) || /^\.\.(?:\/|$)/.test(path);
  return isOutside ? undefined : path.normalize("NFC");
}

export function exists(files: Files, path: string): boolean {
  const { dir, base } = posix.parse(path);
  return path === "" || files.children(dir).some(({ name }) => name === base);
}

/** Each import as a table, with the themes after the modules. */
function importsOf(root: Setting): Setting[] {
  const themes = root
    .at("theme")
    .items()
    .map(({ value, keys }) => new Setting(new Params([["path", value ?? ""]]), keys));
  return [...root.at("module.imports").items(), ...themes].filter(
    (one) => one.at("path").text() && !one.at("disable").flag(),
  );
}

/** Finds themes and modules among the site's own files. Nothing is downloaded. */
class Collector {
  readonly modules: Module[] = [];
  readonly #files: Files;
  readonly #environment: string;
  readonly #root: Setting;
  readonly #importers = new Map<string, ModuleInfo>();

  constructor(files: Files, environment: string, root: Params) {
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
    const module = { path, folder, sources, settings, mounts: request.at("noMounts").flag() ? undefined : mounts };
    this.modules.push(module);
    if (!request.at("ignoreImports").flag()) this.addImportsOf(module);
  }

  #folderOf(request: Setting, owner: Module): string {
    const path = request.at("path").text();
    const version = request.at("version").text();
    const vendored = version ? `${path}@${encodeURIComponent(version)}` : path;
    const themes = this.#root.at("themesDir").text() || "themes";
    const name = posix.basename(path.replace(/\/v\d+$/, ""));
    const places = [
      () => insideSite("_vendor", vendored),
      () => insideSite(owner.folder, "_vendor", vendored),
      () => insideSite(themes, this.#replacementOf(path) ?? path),
      () => this.#goReplacementOf(path),
      () => insideSite(themes, name),
      () => insideSite("themes", name),
    ];
    for (const place of places) {
      const folder = place();
      if (folder && exists(this.#files, folder)) return folder;
    }
    const remedy = /^[^/]+\.[^/]+\//.test(path)
      ? `Deckle does not download Hugo modules: run "hugo mod vendor" and commit _vendor, or put it in themes/${name}`
      : `put it in themes/${name}. If it is a git submodule, run "git submodule update --init"`;
    throw new SiteError(
      `the theme or module "${path}" is not in the site; ${remedy}`,
      findSetting(owner.sources, request.keys),
    );
  }

  #replacementOf(path: string): string | undefined {
    const pairs = this.#root
      .at("module.replacements")
      .texts()
      .flatMap((text) => text.split(","));
    return pairs.map((pair) => pair.split("->").map((side) => side.trim())).find(([from]) => from === path)?.[1];
  }

  #goReplacementOf(path: string): string | undefined {
    const entry = this.#files.get("go.mod");
    const lines = entry ? decodeText(this.#files.read(entry)).split("\n") : [];
    const words = lines.map((line) => line.trim().split(/\s+/)).find((one) => one.includes(path) && one.includes("=>"));
    const folder = words?.[words.indexOf("=>") + 1];
    return folder?.startsWith(".") ? insideSite(folder) : undefined;
  }
}

/** The project's themes and modules, and theirs, in order of precedence. */
export function collectModules(files: Files, project: Module, environment: string): Module[] {
  const collector = new Collector(files, environment, project.settings);
  collector.addImportsOf(project);
  return collector.modules;
}
