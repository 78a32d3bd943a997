import { Buffer } from "node:buffer";
import { createHash, type Hash } from "node:crypto";

/** In hexadecimal digits. */
export const ID_LENGTH = 40;

/** Starts the hash that names a git object. */
export function objectHash(type: string, size: number): Hash {
  return createHash("sha1").update(`${type} ${size}\0`);
}

export function blobId(bytes: Uint8Array): string {
  return objectHash("blob", bytes.length).update(bytes).digest("hex");
}

export function randomHex(bytes: number): string {
  return Buffer.from(crypto.getRandomValues(new Uint8Array(bytes))).toString("hex");
}
