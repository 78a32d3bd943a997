import { hash } from "node:crypto";
import type { Storage } from "../storage/types.ts";

/** In every key that assets store. It holds the version of their formats. */
export const PREFIX = "assets/1";

export const sha256 = (data: string | Uint8Array): string => hash("sha256", data, "hex");

/** A name for a result, from all that goes into it. The parts must be JSON. */
export const keyOf = (...parts: unknown[]): string => sha256(JSON.stringify(parts)).slice(0, 40);

export const encode = (text: string): Uint8Array => new TextEncoder().encode(text);
export const decode = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);

export async function getJson<T>(storage: Storage, key: string): Promise<T | undefined> {
  const bytes = await storage.derived.get(key);
  return bytes && (JSON.parse(decode(bytes)) as T);
}

export function putJson(storage: Storage, key: string, value: unknown): Promise<void> {
  return storage.derived.put(key, encode(JSON.stringify(value)));
}

/** Stores bytes under their hash, and gives the hash. */
export async function putBytes(storage: Storage, bytes: Uint8Array): Promise<string> {
  const digest = sha256(bytes);
  const key = `${PREFIX}/bytes/${digest}`;
  // A read costs a twelfth of a write, and most results are the same as in the last release.
  if (!(await storage.derived.get(key))) await storage.derived.put(key, bytes);
  return digest;
}

export async function getBytes(storage: Storage, digest: string): Promise<Uint8Array> {
  const bytes = await storage.derived.get(`${PREFIX}/bytes/${digest}`);
  if (!bytes) throw new Error(`the generated file ${digest} is missing from storage`);
  return bytes;
}
