import { compileGlobList, type Matcher } from "../data/glob.ts";
import { compileRegexp } from "../go/regexp/regexp.ts";
import type { Files } from "../passes/needs.ts";
import type { FileEntry } from "../storage/types.ts";
import { Pending, pending } from "../support/error.ts";
import type { Component, Mount, ProjectConfig } from "./types.ts";

/** Where a file of the site's appears. */
export interface Location extends Pick<Mount, "component" | "module" | "matrix" | "complements"> {
  /** Within the component, with no leading slash. */
  readonly path: string;
  /** Its mount's place in the order of precedence. The lowest wins. */
  readonly priority: number;
}

export interface MountedFile extends Location {
  readonly entry: FileEntry;
}

interface Layer extends Mount {
  readonly priority: number;
  /** Whether a file, given by its path from the site's root, passes the mount's filters. */
  readonly admits: Matcher;
}

/** What is left of a path under a folder: "" for the folder itself, and undefined for a path outside it. */
function below(folder: string, path: string): string | undefined {
  if (folder === "") return path;
  if (!path.startsWith(folder)) return undefined;
  return path.length === folder.length || path[folder.length] === "/" ? path.slice(folder.length + 1) : undefined;
}

const join = (folder: string, rest: string): string => (folder && rest ? `${folder}/${rest}` : folder || rest);

/** "/a/b/c" gives "/a", "/a/b" and itself: leaving out a folder leaves out all that is in it. */
const withFolders = (path: string): string[] =>
  [...path.matchAll(/(?<=.)(?=\/|$)/gs)].map(({ index }) => path.slice(0, index));

/** As in Hugo, a folder is entered only if a glob matches it or leads through it: "**.md" finds no subfolder. */
function filterOf({ source, files, component }: Mount): Matcher {
  if (files.length === 0) return () => true;
  const globs = files.map((glob) => glob.replace(/^(! )?\/?/, "$1/"));
  const admitsFile = compileGlobList(globs);
  const isWhole = (glob: string) => glob.split("{").length === glob.split("}").length;
  const admitsFolder = compileGlobList(
    globs.flatMap((glob) => (glob.startsWith("! ") ? glob : withFolders(glob).filter(isWhole))),
  );
  return (sourcePath) => {
    const path = `/${below(source, sourcePath)}`;
    // Assets are asked for by name, without a walk through their folders.
    return admitsFile(path) && (component === "assets" || withFolders(path).slice(0, -1).every(admitsFolder));
  };
}

/** Dot-files, editors' backups and `ignoreFiles` are left out of content, data and translations alone. */
function ignoredBy({ source, component }: Mount, patterns: readonly string[]): Matcher {
  if (!["content", "data", "i18n"].includes(component)) return () => false;
  const expressions = patterns.map(compileRegexp);
  // A site that made pages from data with a second Hugo project had to hide this file from the first.
  const isAdapter = (part: string) => part.endsWith("/_content.html");
  return (path) =>
    /(?:^|\/)[.#]|~(?:\/|$)/.test(below(source, path) ?? "") ||
    expressions.some((expression) => withFolders(`/${path}`).some((part) => expression.test(part) && !isAdapter(part)));
}

function locationIn(layer: Layer, sourcePath: string): Location | undefined {
  const rest = below(layer.source, sourcePath);
  if (rest === undefined || !layer.admits(sourcePath)) return undefined;
  const { component, module, matrix, complements, priority } = layer;
  // A lone file that is mounted on a component's root keeps its name.
  const path = join(layer.target, rest) || sourcePath.slice(sourcePath.lastIndexOf("/") + 1);
  return { component, path, module, matrix, complements, priority };
}

/** The project's and themes' folders, laid over each other. It holds no files, so it may outlive a request. */
export class Mounts {
  readonly #layers: readonly Layer[];

  constructor({ mounts, ignoreFiles }: Pick<ProjectConfig, "mounts" | "ignoreFiles">) {
    this.#layers = mounts.map((mount, priority) => {
      const passes = filterOf(mount);
      const isIgnored = ignoredBy(mount, ignoreFiles);
      return { ...mount, priority, admits: (path) => passes(path) && !isIgnored(path) };
    });
  }

  /** Every place at which a file appears, whether or not another hides it there. */
  locate(sourcePath: string): Location[] {
    const locations: Location[] = [];
    for (const layer of this.#layers) {
      const location = locationIn(layer, sourcePath);
      if (location) locations.push(location);
    }
    return locations;
  }

  /** With a language, it leaves out the mounts that are for others. */
  view(files: Files, component: Component, language?: string): MountedFiles {
    const isFor = ({ matrix }: Layer) => !language || (matrix.languages?.includes(language) ?? true);
    return new MountedFiles(
      files,
      this.#layers.filter((layer) => layer.component === component && isFor(layer)),
    );
  }
}

/** One component's files, by their paths within it. Every method may throw `pending`. */
export class MountedFiles {
  readonly #files: Files;
  readonly #layers: readonly Layer[];

  constructor(files: Files, layers: readonly Layer[]) {
    this.#files = files;
    this.#layers = layers;
  }

  get(path: string): FileEntry | undefined {
    const found = this.#gather(true, (layer) => {
      const rest = below(layer.target, path);
      if (rest === undefined) return [];
      const mayBeLoneFile = layer.target === "" && `/${layer.source}`.endsWith(`/${path}`);
      const sources = [join(layer.source, rest), ...(mayBeLoneFile ? [layer.source] : [])];
      return sources.flatMap((source) => this.#files.get(source) ?? []);
    });
    return found[0]?.entry;
  }

  /** What is seen under a folder, at any depth, in path order. The root is "". */
  list(folder: string): MountedFile[] {
    const winners = new Map(
      this.layers(folder)
        .toReversed()
        .map((file) => [file.path, file]),
    );
    return [...winners.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  /** As `list`, with the hidden files too, in order of precedence. Data and translations merge these. */
  layers(folder: string): MountedFile[] {
    return this.#gather(false, ({ source, target }) => {
      const rest = below(target, folder);
      if (rest) return this.#files.list(join(source, rest));
      if (below(folder, target) === undefined) return [];
      const inside = this.#files.list(source);
      const lone = inside.length === 0 && (folder === "" || target !== folder) && this.#files.get(source);
      return lone ? [lone] : inside;
    });
  }

  /** Asks every layer before it waits, so that one round to storage answers them all. */
  #gather(stopsAtFirst: boolean, entriesIn: (layer: Layer) => FileEntry[]): MountedFile[] {
    const found: MountedFile[] = [];
    let isWaiting = false;
    for (const layer of this.#layers) {
      try {
        for (const entry of entriesIn(layer)) {
          const location = locationIn(layer, entry.path);
          if (location) found.push({ ...location, entry });
        }
      } catch (error) {
        if (!(error instanceof Pending)) throw error;
        isWaiting = true;
      }
      if (stopsAtFirst && found.length > 0) break;
    }
    if (isWaiting) throw pending;
    return found;
  }
}
