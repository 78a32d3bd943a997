import { posix } from "node:path";
import { mediaTypeOfFile } from "../../config/media-types.ts";
import type { ModuleInfo, Mount } from "../../config/types.ts";
import type { Files } from "../../passes/needs.ts";
import { Passes } from "../../passes/runner.ts";
import type { FileEntry, Storage } from "../../storage/types.ts";
import { Pending, pending } from "../../support/error.ts";
import { Lru } from "../../support/lru.ts";
import { type Body, type Made, placeholderBody } from "../body.ts";
import { decode, getBytes, getJson, keyOf, PREFIX, putBytes, putJson, sha256 } from "../derived.ts";
import type { Asset, AssetHost, Sources } from "../host.ts";

/** Paths that a compiler looked for, and the blob id of what it found there, or "". */
type Lookups = [path: string, id: string][];

interface Compilation {
  readonly lookups: Lookups;
  readonly hash: string;
  readonly companions: readonly Asset[];
}

const ASSETS = "/assets/";
/** Enough that a preview, or a rollback, does not push out what the live release uses. */
const KEPT_COMPILATIONS = 4;

/** Where an asset is in a workspace. */
export const assetPath = (path: string): string => posix.join(ASSETS, path);

/**
 * The files that a compiler may import, as one tree: the site's own, with all that is mounted as assets
 * at /assets. It notes every look-up, since a result stands for as long as they all give the same answers.
 */
export class Workspace {
  readonly lookups = new Map<string, string>();
  readonly #host: AssetHost;
  readonly #storage: Storage;
  readonly #passes: Passes;
  readonly #sources: Sources;

  constructor(host: AssetHost, storage: Storage) {
    this.#host = host;
    this.#storage = storage;
    this.#passes = new Passes(storage, new Lru(0));
    this.#sources = host.sourcesThrough(this.#passes);
  }

  /** Finding and reading throw `pending`, and so work only in here. */
  run<T>(pass: () => T): Promise<T> {
    return this.#passes.run(pass);
  }

  find(path: string): FileEntry | undefined {
    const { assets, files } = this.#sources;
    const entry = (path.startsWith(ASSETS) && assets.get(path.slice(ASSETS.length))) || files.get(path.slice(1));
    this.lookups.set(path, entry?.id ?? "");
    return entry;
  }

  read(entry: FileEntry): Uint8Array {
    return this.#sources.files.read(entry);
  }

  /** For listing, which is not noted. A compiler that lists must have `sourcesId` in its operation. */
  get files(): Files {
    return this.#sources.files;
  }

  /** Reads files side by side, and does not hold on to them. */
  readOnce(entries: readonly FileEntry[]): Promise<Uint8Array[]> {
    return Promise.all(entries.map(({ ref }) => this.#storage.blobs.read(ref)));
  }

  /** As `read`. On a miss it asks for all like files in and under the same folder, which tend to come next. */
  readWithSiblings(entry: FileEntry, like: RegExp): Uint8Array {
    const { files } = this.#sources;
    const bytes = files.want(entry);
    if (bytes) return bytes;
    const folder = posix.dirname(entry.path);
    for (const sibling of folder === "." ? [] : files.list(folder)) if (like.test(sibling.path)) files.want(sibling);
    throw pending;
  }

  /** Stores a further output of the compiler, to be published with the main one. */
  async companion(path: string, bytes: Uint8Array): Promise<Asset> {
    const { type } = mediaTypeOfFile(this.#host.config, path);
    return {
      path,
      mediaType: type,
      immutable: false,
      recipe: { kind: "stored", hash: await putBytes(this.#storage, bytes) },
    };
  }

  stillHolds(lookups: Lookups): Promise<boolean> {
    const holds = ([path, id]: Lookups[number]) => {
      try {
        return (this.find(path)?.id ?? "") === id;
      } catch (error) {
        // Going on lets one wait bring in all that the other look-ups need.
        if (error instanceof Pending) return true;
        throw error;
      }
    };
    return this.run(() => lookups.every(holds));
  }
}

/** Where a site's files and themes are. */
export interface SiteFolders {
  readonly mounts: readonly Mount[];
  readonly modules: readonly ModuleInfo[];
}

/** All that a compiler works with once it runs. */
export interface Compiling extends SiteFolders {
  readonly host: AssetHost;
  readonly workspace: Workspace;
  readonly storage: Storage;
}

type Compiler = (source: string, workspace: Workspace, storage: Storage) => Promise<Made>;

/** The result of a compiler that follows imports. `operation` names it and every one of its options. */
export function compiledBody(host: AssetHost, operation: unknown, input: Body, compile: Compiler): Body {
  if (input === placeholderBody) return placeholderBody;
  const make = async (storage: Storage): Promise<Made> => {
    const { bytes: source, companions: inherited = [] } = await input.make(storage);
    const name = `${PREFIX}/compiled/${keyOf(operation, sha256(source))}`;
    const earlier = (await getJson<Compilation[]>(storage, name)) ?? [];
    const workspace = new Workspace(host, storage);
    for (const { lookups, hash, companions } of earlier) {
      if (!(await workspace.stillHolds(lookups))) continue;
      return { bytes: await getBytes(storage, hash), companions: [...inherited, ...companions] };
    }
    workspace.lookups.clear();
    const { bytes, companions = [] } = await compile(decode(source), workspace, storage);
    const compilation = { lookups: [...workspace.lookups], hash: await putBytes(storage, bytes), companions };
    await putJson(storage, name, [compilation, ...earlier].slice(0, KEPT_COMPILATIONS));
    return { bytes, companions: [...inherited, ...companions] };
  };
  // A pass may ask for both the bytes and their hash.
  let making: Promise<Made> | undefined;
  return { key: keyOf(operation, input.key, host.sourcesId), make: (storage) => (making ??= make(storage)) };
}
