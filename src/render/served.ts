import { hash } from "node:crypto";
import type { LongBody } from "../support/long-body.ts";
import type { Output, Served } from "./types.ts";

export const etagOf = (bytes: Uint8Array): string => `"${hash("sha1", bytes, "base64url")}"`;

export function servedDocument(output: Extract<Output, { kind: "document" }>, bytes: Uint8Array | LongBody): Served {
  const { mediaType, isImmutable, feedBase, body } = output;
  const etag = bytes instanceof Uint8Array ? etagOf(bytes) : `"${bytes.sha1}"`;
  return { mediaType, isImmutable, feedBase, etag, acceptsRanges: body instanceof Uint8Array };
}

export function servedFile({ mediaType, isImmutable, file }: Extract<Output, { kind: "file" }>): Served {
  return { mediaType, isImmutable, etag: `"${file.id}"`, acceptsRanges: true };
}
