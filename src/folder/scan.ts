import { Buffer } from "node:buffer";
import {
  closeSync,
  existsSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  realpathSync,
  type Stats,
  statSync,
} from "node:fs";
import { join, relative, sep } from "node:path";
import { decodeText } from "../data/text.ts";
import { isWantedOutside, readSurroundings } from "../git/surroundings.ts";
import { blobId, objectHash } from "../storage/ids.ts";
import { HISTORY_FILE, ORIGIN_FILE, PULLED_FILE, REPOSITORY } from "../storage/reserved-paths.ts";
import { checkFileCount, checkFileSize, isLeftOut, isSitePath } from "../storage/site-files.ts";
import { checkTwins, sortFiles } from "../storage/twins.ts";
import { SiteError, type Warn } from "../support/error.ts";
import { configFiles, findExtras } from "./extras.ts";
import { neededPackages } from "./packages.ts";
import { findRepository, readHistory } from "./repository.ts";

export interface DiskFile {
  readonly path: string;
  readonly id: string;
  readonly size: number;
  /** Where it is on disk, which may be spelt differently. */
  readonly location: string;
  /** Set for a file that Deckle made, and that is not on disk. */
  readonly bytes?: Uint8Array;
}

/** Remembers blob ids, so that unchanged files need not be read. */
export interface IdCache {
  idOf(path: string, stats: Stats, compute: () => string): string;
}

export interface ScanOptions {
  readonly ids?: IdCache;
  readonly warn?: Warn;
  /** `HUGO_*` variables, which may change what the site needs. */
  readonly variables?: Readonly<Record<string, string>> | undefined;
}

const CHUNK_BYTES = 256 << 10;
/** The starter blog lives in Deckle's own checkout, beside these. */
const DECKLE_FOLDERS = new Set(["bench", "bin", "builtin", "dist", "docs", "scripts", "src", "test", "theme"]);
/** A package's own packages, and static files, are taken whole. */
const KEEPS_NODE_MODULES = /(?:^|\/)node_modules\/|^(?:themes\/[^/]+\/)?static\//;

function hashFile(location: string, size: number, chunk: Buffer): string {
  const hash = objectHash("blob", size);
  const descriptor = openSync(location, "r");
  try {
    for (let left = size, read = 1; left > 0 && read > 0; left -= read) {
      read = readSync(descriptor, chunk, 0, Math.min(left, chunk.length), null);
      hash.update(chunk.subarray(0, read));
    }
  } finally {
    closeSync(descriptor);
  }
  return hash.digest("hex");
}

class Scan {
  readonly files: DiskFile[] = [];
  /** The `node_modules` folders of themes and assets, of which only the packages in use are added. */
  readonly packageFolders: string[] = [];
  readonly #root: string;
  readonly #options: ScanOptions;
  readonly #isExtra: (path: string) => boolean;
  readonly #chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  /** The folders being walked, to which a link must not lead back. */
  readonly #open = new Set<string>();
  #seen = 0;

  constructor(root: string, options: ScanOptions, isExtra: (path: string) => boolean) {
    this.#root = root;
    this.#options = options;
    this.#isExtra = isExtra;
  }

  folder(location: string, prefix: string): void {
    this.#open.add(location);
    for (const entry of readdirSync(location, { withFileTypes: true })) {
      const path = prefix + entry.name.normalize("NFC");
      if (isLeftOut(path, entry.name) || this.#isExtra(path)) continue;
      if (DECKLE_FOLDERS.has(path) && existsSync(`${location}/bin/deckle.js`)) continue;
      if (entry.name === "node_modules" && !KEEPS_NODE_MODULES.test(prefix)) {
        if (/^(?:themes|assets)\//.test(prefix)) this.packageFolders.push(path);
        continue;
      }
      const child = location + sep + entry.name;
      const target = entry.isSymbolicLink() ? this.follow(child, path) : child;
      if (target) this.add(target, path);
    }
    this.#open.delete(location);
  }

  add(location: string, path: string): void {
    checkFileCount(++this.#seen, path);
    try {
      const stats = statSync(location);
      if (stats.isDirectory()) this.folder(location, `${path}/`);
      if (!stats.isFile()) return;
      checkFileSize(path, stats.size);
      const compute = (): string => hashFile(location, stats.size, this.#chunk);
      const id = this.#options.ids?.idOf(path, stats, compute) ?? compute();
      this.files.push({ path, id, size: stats.size, location });
    } catch (cause) {
      const { code } = cause as NodeJS.ErrnoException;
      if (!code) throw cause;
      // Editors save through short-lived files.
      if (code === "ENOENT" || code === "ENOTDIR") return;
      throw new SiteError(`cannot be read (${code}). Check its permissions`, { file: path }, { cause });
    }
  }

  /** Where a link leads, if that is to something of the site's own. */
  follow(link: string, file: string): string | undefined {
    const skip = (why: string): undefined => void this.#options.warn?.(`this link was left out: ${why}`, { file });
    let target: string;
    try {
      target = realpathSync(link);
    } catch {
      return skip("it leads nowhere");
    }
    if (this.#open.has(target)) return skip("it leads to a folder that holds it");
    const path = relative(this.#root, target).replaceAll(sep, "/").normalize("NFC");
    if (isSitePath(path) || /^(?:[^.][^/]*\/)*node_modules\/\.pnpm\//.test(path)) return target;
    return skip("it leads outside the site, or to a dot-file. Copy the files in instead");
  }
}

/** A site's files in path order, with their blob ids. */
export function scanFolder(dir: string, options: ScanOptions = {}): DiskFile[] {
  if (!statSync(dir, { throwIfNoEntry: false })?.isDirectory()) {
    throw new SiteError("there is no such folder. Name the folder that holds the site's config", { file: dir });
  }
  const root = realpathSync(dir);
  const warn = options.warn ?? (() => {});
  const [settings, repository] = [configFiles(root), findRepository(root)];
  const has = (folder: string, name: string) => existsSync(join(repository.root, folder, name));
  const surroundings = readSurroundings(settings, { ...repository, has }, options.variables);
  const scan = new Scan(root, options, findExtras(root, settings));
  scan.folder(root, "");
  if (surroundings.outside.length > 0) {
    const isUnwanted = (path: string) => !isWantedOutside(path, repository.folder, surroundings.outside);
    const outside = new Scan(repository.root, { warn }, isUnwanted);
    outside.folder(repository.root, "");
    for (const file of outside.files) scan.files.push({ ...file, path: `${REPOSITORY}/${file.path}` });
  }
  for (const path of neededPackages(root, ["node_modules", ...scan.packageFolders], scan.files)) {
    const target = scan.follow(`${root}/${path}`, path);
    if (target) scan.add(target, path);
  }
  const made = (path: string, bytes: Uint8Array) =>
    scan.files.push({ path, id: blobId(bytes), size: bytes.length, location: "", bytes });
  if (surroundings.needsHistory || surroundings.needsFileTimes)
    made(HISTORY_FILE, readHistory(repository, surroundings, scan.files, warn));
  scan.add(join(root, PULLED_FILE), PULLED_FILE);
  if (surroundings.origin) made(ORIGIN_FILE, surroundings.origin);
  const { files, twins } = sortFiles(scan.files);
  checkTwins(twins, ({ location }) => decodeText(readFileSync(location)), warn);
  return files;
}
