import type { Bucket } from "../../storage/bucket.ts";
import { streamBlob } from "../../storage/packs.ts";
import type { BlobRef } from "../../storage/types.ts";

/** A large body is asked for along with its record, and not after it, if the request will take all of it. */
export class EarlyStream {
  readonly #bucket: Bucket;
  readonly #request: Request;
  #opened: { readonly name: string; readonly stream: Promise<ReadableStream | undefined> } | undefined;

  constructor(bucket: Bucket, request: Request) {
    this.#bucket = bucket;
    this.#request = request;
  }

  open(ref: BlobRef): void {
    const { method, headers } = this.#request;
    if (method !== "GET" || headers.has("range") || headers.has("if-none-match")) return;
    this.cancel();
    this.#opened = { name: String(ref), stream: streamBlob(this.#bucket, ref).catch(() => undefined) };
  }

  async take(ref: BlobRef): Promise<ReadableStream> {
    const opened = this.#opened?.name === String(ref) ? this.#opened : undefined;
    if (opened) this.#opened = undefined;
    return (await opened?.stream) ?? streamBlob(this.#bucket, ref);
  }

  cancel(): void {
    this.#opened?.stream.then((stream) => stream?.cancel()).catch(() => undefined);
    this.#opened = undefined;
  }
}
