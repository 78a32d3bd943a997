import { hash } from "node:crypto";
import type { Output, Served } from "./types.ts";

export const etagOf = (bytes: Uint8Array): string => `"${hash("sha1", bytes, "base64url")}"`;

export function servedDocument(output: Extract<Output, { kind: "document" }>, bytes: Uint8Array): Served {
  const { mediaType, isImmutable, feedBase, body } = output;
  return { mediaType, isImmutable, feedBase, etag: etagOf(bytes), acceptsRanges: typeof body !== "string" };
}

export function servedFile({ mediaType, isImmutable, file }: Extract<Output, { kind: "file" }>): Served {
  return { mediaType, isImmutable, etag: `"${file.id}"`, acceptsRanges: true };
}
