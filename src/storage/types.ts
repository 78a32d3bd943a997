/** Where some bytes rest: a range of a pack, or the whole of an object of their own. */
export type BlobRef = readonly [object: string, offset: number, length: number];

export interface FileEntry {
  /** From the site's root, with forward slashes, in Unicode's composed form. */
  readonly path: string;
  /** The git blob id of the bytes. */
  readonly id: string;
  readonly ref: BlobRef;
}

/** A run of neighbouring files. Runs end where a path's hash says so, so an edit changes one run only. */
export interface TreeShard {
  /** A hash of the paths and blob ids in it. */
  readonly id: string;
  readonly firstPath: string;
  readonly count: number;
  readonly ref: BlobRef;
}

/** Every file of a site, ordered by path as `<` orders strings. */
export type Tree = readonly TreeShard[];

/** Reads for one request. Those asked for in the same tick are merged into few ranges. */
export interface BlobReader {
  read(ref: BlobRef): Promise<Uint8Array>;
  readShard(shard: TreeShard): Promise<FileEntry[]>;
  /** As `read` and `readShard`, for what needs no wait: a file on disk, or bytes that were read ahead. */
  readNow(ref: BlobRef): Uint8Array | undefined;
  readShardNow(shard: TreeShard): FileEntry[] | undefined;
}

/** Gathers small blobs into packs. Blobs added one after another can be read back in one range. */
export interface BlobWriter {
  add(bytes: Uint8Array): BlobRef;
  /** Nothing that was added can be read before this resolves. */
  flush(): Promise<void>;
}

/** Results that can be made again from their inputs, which their keys must name in full. */
export interface ResultStore {
  get(key: string): Promise<Uint8Array | undefined>;
  put(key: string, bytes: Uint8Array): Promise<void>;
}

/** One request's view of storage. */
export interface Storage {
  readonly blobs: BlobReader;
  /** Strongly consistent, and shared between releases: generated assets, remote files. */
  readonly derived: ResultStore;
  /** What the scheduled job made, in KV with R2 behind it. A miss costs time, never correctness. */
  readonly precomputed: ResultStore;
  /** The search index's packs, which belong to no release. */
  readonly searchBlobs: BlobReader;
}

/** What a publish may set, over the site's own configuration. */
export interface ReleaseOptions {
  readonly baseUrl?: string;
  readonly environment?: string;
  /** `HUGO_*` variables, which set settings as they do for Hugo. */
  readonly variables?: Readonly<Record<string, string>> | undefined;
}

export interface Release<Site = unknown> {
  readonly version: 1;
  readonly id: string;
  readonly createdAt: number;
  readonly tree: Tree;
  /** The files as they were published, if compiling added modules or packages to them. */
  readonly sources?: Tree | undefined;
  /** What compiling the files gave: the catalog and all else that rendering starts from. */
  readonly site: Site;
  /** Every object that `site` points into, for garbage collection, which finds those of `tree` by itself. */
  readonly objects: readonly string[];
  readonly commit?: string | undefined;
  /** The blob id of its `WRITTEN_FILE`, if it has one. */
  readonly written?: string | undefined;
  /** What it was compiled with, so that it can be compiled again. */
  readonly options?: ReleaseOptions;
}
