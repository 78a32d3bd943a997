import { Buffer } from "node:buffer";
import { hash } from "node:crypto";
import { deflateSync } from "node:zlib";
import { objectHash } from "../storage/ids.ts";
import { GitError } from "./error.ts";
import type { GitObjects } from "./objects.ts";
import type { GitObject, ObjectType } from "./pack.ts";
import { rawEntriesOf } from "./trees.ts";

export interface FileChange {
  readonly path: string;
  /** The blob id that the file must have now, or undefined if there must be none. */
  readonly before: string | undefined;
  /** Undefined removes it. */
  readonly bytes: Uint8Array | undefined;
}

/** A file is no longer as the writer saw it. */
export class Conflict extends Error {
  override readonly name = "Conflict";
  readonly path: string;

  constructor(path: string) {
    super(`${path} has been changed by someone else`);
    this.path = path;
  }
}

const AUTHOR = "Deckle <deckle@localhost>";
const TYPE_CODES = { commit: 1, tree: 2, blob: 3, tag: 4 };

/** git sorts a folder as if its name ended in a slash. */
function sortKey({ kind, bytes }: { kind: string; bytes: Buffer }): Buffer {
  return Buffer.concat([
    bytes.subarray(bytes.indexOf(" ") + 1, bytes.indexOf(0)),
    Buffer.from(kind === "folder" ? "/" : ""),
  ]);
}

/** The objects of a commit on top of `parent`, whose trees `objects` must have. The commit is the last. */
export function makeCommit(
  objects: GitObjects,
  parent: { readonly commit: string; readonly root: string },
  { changes, message, time }: { changes: readonly FileChange[]; message: string; time: number },
): GitObject[] {
  const made: GitObject[] = [];
  const add = (type: ObjectType, bytes: Uint8Array): string => {
    made.push({ id: objectHash(type, bytes.length).update(bytes).digest("hex"), type, bytes });
    return (made.at(-1) as GitObject).id;
  };

  /** Undefined for a folder that is left empty. */
  function rewrite(tree: string | undefined, prefix: string, inside: readonly FileChange[]): string | undefined {
    let entries: { name: string; kind: string; id: string; bytes: Buffer }[] = tree
      ? rawEntriesOf(objects.bytesOf(tree))
      : [];
    for (const [name, group] of Map.groupBy(inside, ({ path }) => path.slice(prefix.length).split("/", 1)[0] ?? "")) {
      const [path, old] = [prefix + name, entries.find((entry) => entry.name === name)];
      const file = group.find((change) => change.path === path);
      const kind = file ? "file" : "folder";
      if (old?.kind === "link" || old?.kind === "submodule") {
        throw new GitError(`${path} is a ${old.kind}, in which Deckle cannot write. Edit it in its own place`);
      }
      if ((file && old?.id !== file.before) || (old && old.kind !== kind)) throw new Conflict(group[0]?.path ?? path);
      const id = file ? file.bytes && add("blob", file.bytes) : rewrite(old?.id, `${path}/`, group);
      // An old entry keeps its mode, and the encoding of its name.
      const head = old?.bytes.subarray(0, -20) ?? Buffer.from(`${file ? "100644" : "40000"} ${name}\0`);
      entries = entries.filter((entry) => entry !== old);
      if (id) entries.push({ name, kind, id, bytes: Buffer.concat([head, Buffer.from(id, "hex")]) });
    }
    const sorted = entries
      .map((entry) => ({ ...entry, key: sortKey(entry) }))
      .sort((a, b) => Buffer.compare(a.key, b.key));
    return sorted.length > 0 || prefix === ""
      ? add("tree", Buffer.concat(sorted.map(({ bytes }) => bytes)))
      : undefined;
  }

  const [tree, who] = [rewrite(parent.root, "", changes), `${AUTHOR} ${Math.floor(time / 1000)} +0000`];
  const subject = message.replace(/\p{Cc}/gu, " ");
  add("commit", Buffer.from(`tree ${tree}\nparent ${parent.commit}\nauthor ${who}\ncommitter ${who}\n\n${subject}\n`));
  return made;
}

/** A pack with no deltas: https://git-scm.com/docs/pack-format. */
export function writePack(objects: readonly GitObject[]): Buffer {
  const distinct = [...new Map(objects.map((object) => [object.id, object])).values()];
  const head = Buffer.from("PACK\0\0\0\x02\0\0\0\0", "latin1");
  head.writeUInt32BE(distinct.length, 8);
  const entries = distinct.flatMap(({ type, bytes }) => {
    const size = [(TYPE_CODES[type] << 4) | (bytes.length & 15)];
    for (let rest = bytes.length >>> 4; rest > 0; rest >>>= 7) size.push(rest & 0x7f);
    const marked = size.map((byte, at) => (at < size.length - 1 ? byte | 0x80 : byte));
    // What is large is a photo or a recording, which is compressed already.
    return [Buffer.from(marked), deflateSync(bytes, { level: bytes.length > 1 << 18 ? 0 : 6 })];
  });
  const pack = Buffer.concat([head, ...entries]);
  return Buffer.concat([pack, hash("sha1", pack, "buffer")]);
}
