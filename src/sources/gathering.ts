import type { Files, Needs } from "../passes/needs.ts";
import { TreeFiles } from "../passes/tree-files.ts";
import type { BlobReader, BlobWriter, Tree } from "../storage/types.ts";
import type { Warn } from "../support/error.ts";
import type { Download, Network } from "./downloads.ts";

/** The Free plan allows an invocation 50, and the next download may take six. */
const REQUESTS_IN_A_STEP = 30;

/** What one publish has downloaded, and leaves for its next step and for the next publish. */
export interface Gathered {
  readonly downloads: readonly Download[];
  /** What each query for a version gave, so that it changes only when the site does. */
  readonly versions: Readonly<Record<string, string>>;
  /** For each shard of the site: a hash of its files that may name packages, and the names. */
  readonly scans: Readonly<Record<string, { readonly files: string; readonly names: readonly string[] }>>;
}

export interface GatheringHost {
  readonly tree: Tree;
  readonly reader: BlobReader;
  readonly writer: BlobWriter;
  readonly network: Network;
  readonly warn: Warn;
  run<T>(pass: (needs: Needs) => T): Promise<T>;
}

/** One step of finding what a site lacks. */
export class Gathering {
  readonly tree: Tree;
  readonly reader: BlobReader;
  readonly writer: BlobWriter;
  readonly network: Network;
  readonly warn: Warn;
  /** By folder, whether or not the site still uses them. */
  readonly known: Map<string, Download>;
  readonly earlier: Gathered | undefined;
  scans: Gathered["scans"] = {};
  requests = 0;
  readonly #run: GatheringHost["run"];
  #hasAdded = false;
  readonly #used = new Set<string>();
  readonly #versions = new Map<string, string>();

  constructor(host: GatheringHost, earlier: Gathered | undefined) {
    ({
      tree: this.tree,
      reader: this.reader,
      writer: this.writer,
      network: this.network,
      warn: this.warn,
      run: this.#run,
    } = host);
    this.earlier = earlier;
    this.known = new Map(earlier?.downloads.map((download) => [download.folder, download]));
  }

  /** `more` are requests that have not been added to `requests` yet. */
  mayRequest(more = 0): boolean {
    // A step that ended on failures alone would be repeated for ever.
    return !this.#hasAdded || this.requests + more < REQUESTS_IN_A_STEP;
  }

  add(download: Download): void {
    this.known.set(download.folder, download);
    this.#hasAdded = true;
  }

  use(folder: string): void {
    this.#used.add(folder);
  }

  resolved(query: string): string | undefined {
    const version = this.#versions.get(query) ?? this.earlier?.versions[query];
    if (version) this.resolve(query, version);
    return version;
  }

  resolve(query: string, version: string): void {
    this.#versions.set(query, version);
  }

  /** Runs work on the site's files, with each known download in its folder. */
  withFiles<T>(work: (files: Files, own: Files) => T): Promise<T> {
    return this.#run((needs) => {
      const own = new TreeFiles(this.tree, needs);
      const at = (path: string): Files => {
        const download = [...this.known.values()].find(({ folder }) => `${path}/`.startsWith(`${folder}/`));
        return download ? new TreeFiles(download.tree, needs) : own;
      };
      const files: Files = {
        get: (path) => at(path).get(path),
        list: (folder) => at(folder).list(folder),
        children: (folder) => at(folder).children(folder),
        read: (entry) => own.read(entry),
        want: (entry) => own.want(entry),
      };
      return work(files, own);
    });
  }

  /** Until it is done, nothing is dropped: what is not in use yet may be. */
  result(isDone: boolean): Gathered {
    const downloads = [...this.known.values()].filter(({ folder }) => !isDone || this.#used.has(folder));
    const versions = { ...(isDone ? {} : this.earlier?.versions), ...Object.fromEntries(this.#versions) };
    return { downloads, versions, scans: this.scans };
  }
}
