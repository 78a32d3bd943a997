import { Buffer } from "node:buffer";
import { decodeRecord, encodeRecord, type Versioned } from "../storage/records.ts";
import { readBlobs } from "./blobs.ts";
import { damaged, GitError } from "./error.ts";
import { type GitObject, type ObjectType, readPack } from "./pack.ts";
import type { Remote } from "./remote.ts";
import { entriesOf, subtreesOf, type TreeEntry } from "./trees.ts";

/** What listing a folder of a commit gave, so that the next commit need only be compared with it. */
export interface Listing {
  /** The id of git's tree. */
  readonly folder: string;
  /** The id of the site's tree. */
  readonly tree: string;
  readonly files: number;
  /** The blob id of the site's `ORIGIN_FILE`, which no edit in git's tree shows. */
  readonly origin?: string | undefined;
}

interface Saved extends Versioned {
  /** For each repository, the commit whose trees are all here. */
  readonly heads: [url: string, commit: string][];
  readonly listing?: Listing | undefined;
  readonly ids: string[];
  readonly types: ObjectType[];
  readonly sizes: number[];
}

const MOST_BYTES = 40 << 20;

/** Commits, trees and the few blobs that shape a site. Saved between deploys, so that only new ones are fetched. */
export class GitObjects {
  readonly listing: Listing | undefined;
  /** With each tree, all that are under it. */
  readonly #saved = new Map<string, GitObject>();
  readonly #fetched = new Map<string, GitObject>();
  readonly #heads = new Map<string, string>();
  readonly #usedTexts = new Set<string>();
  readonly #usedHeads = new Map<string, string>();
  #fetchedBytes = 0;

  constructor(saved?: Uint8Array) {
    if (!saved) return;
    let offset = saved.indexOf(0x0a) + 1;
    const header = decodeRecord<Saved>(saved.subarray(0, offset), "The cache of git trees");
    this.listing = header.listing;
    for (const [url, commit] of header.heads) this.#heads.set(url, commit);
    header.ids.forEach((id, i) => {
      const bytes = saved.subarray(offset, offset + (header.sizes[i] ?? 0));
      offset += bytes.length;
      this.#saved.set(id, { id, type: header.types[i] ?? "blob", bytes });
    });
  }

  /** Counts the submodules as used, for when they are known to be the same without being loaded. */
  keepSubmodules(): void {
    for (const [url, commit] of this.#heads) if (!this.#usedHeads.has(url)) this.#usedHeads.set(url, commit);
    for (const { id, type } of this.#saved.values()) if (type === "blob") this.#usedTexts.add(id);
  }

  /** What was used since loading, or undefined if none of it is new. */
  save(listing: Listing | undefined): Uint8Array | undefined {
    if (this.#fetchedBytes === 0 && listing?.tree === this.listing?.tree) return undefined;
    const used = new Set([...this.#usedHeads.values(), ...this.#usedTexts]);
    for (const id of used) for (const child of this.#childrenOf(id)) used.add(child);
    const objects = [...used].flatMap((id) => this.find(id) ?? []);
    const header = encodeRecord<Saved>({
      version: 1,
      heads: [...this.#usedHeads],
      listing: listing && used.has(listing.folder) ? listing : undefined,
      ids: objects.map(({ id }) => id),
      types: objects.map(({ type }) => type),
      sizes: objects.map(({ bytes }) => bytes.length),
    });
    return Buffer.concat([header, Buffer.from("\n"), ...objects.map(({ bytes }) => bytes)]);
  }

  /** Makes sure that a commit's trees are all here, and gives the id of its root. */
  async loadCommit(remote: Remote, commit: string): Promise<string> {
    // A known commit makes the pack thin. Should that leave a gap, ask again for everything.
    const attempts = [...new Set([this.#heads.get(remote.url), undefined])];
    let isWhole = this.#isWhole(commit);
    for (const known of attempts) isWhole ||= await this.#fetchTrees(remote, commit, known);
    if (!isWhole) throw damaged(`commit ${commit.slice(0, 7)} came without some of its trees`);
    this.#usedHeads.set(remote.url, commit);
    return this.#childrenOf(commit)[0] ?? "";
  }

  /** For links, `.gitmodules` and settings. */
  async loadTexts(remote: Remote, ids: readonly string[]): Promise<string[]> {
    const absent = ids.filter((id) => !this.find(id));
    for await (const object of readBlobs(remote, absent)) this.add(object);
    return ids.map((id) => {
      this.#usedTexts.add(id);
      return this.bytesOf(id).toString();
    });
  }

  entries(id: string): TreeEntry[] {
    return entriesOf(this.bytesOf(id));
  }

  bytesOf(id: string): Buffer {
    const bytes = this.find(id)?.bytes;
    if (!bytes) throw damaged(`object ${id.slice(0, 7)} is missing`);
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  async #fetchTrees(remote: Remote, commit: string, known: string | undefined): Promise<boolean> {
    const options = { holds: (type: ObjectType) => type !== "blob", outside: (id: string) => this.find(id) };
    let hasSeenBlob = false;
    for await (const object of readPack(remote.fetchCommits([commit], 1, known), options)) {
      if (object.type === "commit" || object.type === "tree") {
        this.add(object);
      } else if (!hasSeenBlob) {
        // A server that cannot filter sends the blobs too, but as a rule after the trees.
        hasSeenBlob = true;
        if (this.#isWhole(commit)) return true;
      }
    }
    return this.#isWhole(commit);
  }

  add(object: GitObject): void {
    this.#fetchedBytes += object.bytes.length;
    if (this.#fetchedBytes > MOST_BYTES) {
      throw new GitError(
        `The repository's folder listings are over ${MOST_BYTES >> 20} MiB. Use "deckle publish" from CI`,
      );
    }
    this.#fetched.set(object.id, object);
  }

  find(id: string): GitObject | undefined {
    return this.#saved.get(id) ?? this.#fetched.get(id);
  }

  /** A commit's root, or a tree's subtrees. */
  #childrenOf(id: string): string[] {
    const type = this.find(id)?.type;
    if (type === "commit") return [this.bytesOf(id).toString("latin1", "tree ".length, "tree ".length + id.length)];
    return type === "tree" ? subtreesOf(this.bytesOf(id)) : [];
  }

  #isWhole(commit: string): boolean {
    const unsaved = new Set([commit]);
    for (const id of unsaved) {
      if (!this.find(id)) return false;
      for (const child of this.#childrenOf(id)) if (!this.#saved.has(child)) unsaved.add(child);
    }
    return true;
  }
}
