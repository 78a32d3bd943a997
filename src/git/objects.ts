import { Buffer } from "node:buffer";
import { decodeRecord, encodeRecord, type Versioned } from "../store/records.ts";
import { damaged, GitError } from "./error.ts";
import { type GitObject, type ObjectType, readPack } from "./pack.ts";
import type { Remote } from "./remote.ts";

export interface TreeEntry {
  readonly kind: "folder" | "file" | "link" | "submodule";
  readonly name: string;
  readonly id: string;
}

interface Saved extends Versioned {
  /** For each repository, the commit whose trees are all here. */
  readonly heads: [url: string, commit: string][];
  readonly ids: string[];
  readonly types: ObjectType[];
  readonly sizes: number[];
}

const MOST_BYTES = 40 << 20;
const FOLDER_MODE = 0x34;
const KINDS: Record<string, TreeEntry["kind"]> = { "40": "folder", "04": "folder", "12": "link", "16": "submodule" };

const view = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** A tree's entries are a mode, a space, a name, a zero and twenty bytes of id. */
function scanTree(tree: Buffer, visit: (start: number, zero: number) => void): void {
  for (let start = 0; start < tree.length; ) {
    let zero = start;
    while (zero < tree.length && tree[zero] !== 0) zero++;
    if (zero + 21 > tree.length) throw damaged("a tree ends too soon");
    visit(start, zero);
    start = zero + 21;
  }
}

/** Commits, trees and the few blobs that shape a site. Saved between deploys, so that only new ones are fetched. */
export class GitObjects {
  readonly #objects = new Map<string, GitObject>();
  readonly #heads = new Map<string, string>();
  readonly #used = new Set<string>();
  readonly #usedHeads = new Map<string, string>();
  #fetchedBytes = 0;

  constructor(saved?: Uint8Array) {
    if (!saved) return;
    let offset = saved.indexOf(0x0a) + 1;
    const { heads, ids, types, sizes } = decodeRecord<Saved>(saved.subarray(0, offset), "The cache of git trees");
    for (const [url, commit] of heads) this.#heads.set(url, commit);
    ids.forEach((id, i) => {
      const bytes = saved.subarray(offset, offset + (sizes[i] ?? 0));
      offset += bytes.length;
      this.#objects.set(id, { id, type: types[i] ?? "blob", bytes });
    });
  }

  /** What was used since loading, or undefined if none of it is new. */
  save(): Uint8Array | undefined {
    if (this.#fetchedBytes === 0) return undefined;
    const objects = [...this.#used].flatMap((id) => this.#objects.get(id) ?? []);
    const header = encodeRecord<Saved>({
      version: 1,
      heads: [...this.#usedHeads],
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
    return this.#rootOf(commit) ?? "";
  }

  /** For links and `.gitmodules`. */
  async loadTexts(remote: Remote, ids: readonly string[]): Promise<string[]> {
    const absent = new Set(ids.filter((id) => !this.#objects.has(id)));
    if (absent.size > 0) {
      for await (const object of readPack(remote.fetchBlobs(absent), { holds: () => true })) {
        if (object.type === "blob") this.#add(object);
      }
    }
    return ids.map((id) => {
      this.#used.add(id);
      return this.#bytesOf(id).toString();
    });
  }

  entries(id: string): TreeEntry[] {
    const tree = this.#bytesOf(id);
    const entries: TreeEntry[] = [];
    scanTree(tree, (start, zero) => {
      const text = tree.toString("utf8", start, zero);
      const name = text.slice(text.indexOf(" ") + 1).normalize("NFC");
      entries.push({ kind: KINDS[text.slice(0, 2)] ?? "file", name, id: tree.toString("hex", zero + 1, zero + 21) });
    });
    return entries;
  }

  async #fetchTrees(remote: Remote, commit: string, known: string | undefined): Promise<boolean> {
    const options = { holds: (type: ObjectType) => type !== "blob", outside: (id: string) => this.#objects.get(id) };
    let hasSeenBlob = false;
    for await (const object of readPack(remote.fetchCommit(commit, known), options)) {
      if (object.type === "commit" || object.type === "tree") {
        this.#add(object);
      } else if (!hasSeenBlob) {
        // A server that cannot filter sends the blobs too, but as a rule after the trees.
        hasSeenBlob = true;
        if (this.#isWhole(commit)) return true;
      }
    }
    return this.#isWhole(commit);
  }

  #add(object: GitObject): void {
    this.#fetchedBytes += object.bytes.length;
    if (this.#fetchedBytes > MOST_BYTES) {
      throw new GitError(
        `The repository's folder listings are over ${MOST_BYTES >> 20} MiB. Use "deckle publish" from CI`,
      );
    }
    this.#objects.set(object.id, object);
  }

  #bytesOf(id: string): Buffer {
    const object = this.#objects.get(id);
    if (!object) throw damaged(`object ${id.slice(0, 7)} is missing`);
    return view(object.bytes);
  }

  #rootOf(commit: string): string | undefined {
    return this.#objects.has(commit) ? this.#bytesOf(commit).toString("latin1", 5, 45) : undefined;
  }

  /** Marks the commit's objects as used if they are all here. */
  #isWhole(commit: string): boolean {
    const root = this.#rootOf(commit);
    if (!root) return false;
    const trees = new Set([root]);
    for (const id of trees) {
      if (!this.#objects.has(id)) return false;
      const tree = this.#bytesOf(id);
      scanTree(tree, (start, zero) => {
        const isFolder = tree[start] === FOLDER_MODE || tree[start + 1] === FOLDER_MODE;
        if (isFolder) trees.add(tree.toString("hex", zero + 1, zero + 21));
      });
    }
    for (const id of trees.add(commit)) this.#used.add(id);
    return true;
  }
}
