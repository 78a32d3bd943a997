import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";

const CHUNK_CHARACTERS = 128 << 10;

/** Text that is too long to hold as bytes too. It is encoded a chunk at a time, each time that it is read. */
export class LongBody {
  /** In bytes. */
  readonly length: number = 0;
  /** In base64url. */
  readonly sha1: string;
  readonly #pieces: () => Iterable<string>;

  constructor(pieces: () => Iterable<string>) {
    this.#pieces = pieces;
    const hash = createHash("sha1");
    for (const chunk of this.chunks()) {
      hash.update(chunk);
      this.length += chunk.length;
    }
    this.sha1 = hash.digest("base64url");
  }

  *chunks(): Iterable<Uint8Array> {
    let text = "";
    for (const piece of this.#pieces()) {
      text += piece;
      if (text.length < CHUNK_CHARACTERS) continue;
      yield Buffer.from(text);
      text = "";
    }
    if (text !== "") yield Buffer.from(text);
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    yield* this.chunks();
  }

  bytes(): Uint8Array {
    const bytes = Buffer.alloc(this.length);
    let at = 0;
    for (const chunk of this.chunks()) {
      bytes.set(chunk, at);
      at += chunk.length;
    }
    return bytes;
  }
}
