import { Buffer } from "node:buffer";
import { blobId } from "../storage/ids.ts";
import { damaged, GitError } from "./error.ts";
import { type GitObject, readPack } from "./pack.ts";
import type { Remote } from "./remote.ts";

/** A pack's blobs are held while it is read, since others may be deltas against them. */
const BYTES_FROM_A_PACK = 16 << 20;
const LARGEST_BYTES = 32 << 20;

/** Each of some blobs once, in any order. */
export async function* readBlobs(remote: Remote, ids: Iterable<string>): AsyncGenerator<GitObject> {
  const wanted = new Set(ids);
  while (wanted.size > 0) {
    const before = wanted.size;
    let held = 0;
    for await (const object of readPack(remote.fetchBlobs(wanted), { holds: () => true })) {
      if (object.type === "large" && object.size > LARGEST_BYTES) {
        throw new GitError(`${remote.url} has a file of over ${LARGEST_BYTES >> 20} MiB among those that are needed`);
      }
      const bytes = object.type === "large" ? Buffer.concat(await Array.fromAsync(object.chunks)) : object.bytes;
      const id = object.type === "large" ? blobId(bytes) : object.id;
      if (wanted.delete(id)) yield { id, type: "blob", bytes };
      held += bytes.length;
      if (held > BYTES_FROM_A_PACK) break;
    }
    if (wanted.size === before) throw damaged("a file was asked for and did not come");
  }
}
