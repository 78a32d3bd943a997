import { Buffer } from "node:buffer";
import { hash } from "node:crypto";
import type { Bucket } from "../storage/bucket.ts";
import { randomHex } from "../storage/ids.ts";
import { decodeRecord, encodeRecord, type Versioned } from "../storage/records.ts";
import type { MediaFile } from "./media.ts";

/* What is kept for a while outside any release: uploads that wait for their post, and posts that were deleted. */

export const MEDIA_PATH = "/_deckle/media";
const UPLOADS = "write/v1/uploads/";
const DELETED = "write/v1/deleted/";
export const CODES = "write/v1/codes/";
const DAY = 24 * 3_600_000;
const KEPT_DAYS = 30;
const DAY_DIGITS = 4;

/** Begins each key, so that a listing tells its age. */
export const dayMark = (now: number): string =>
  Math.floor(now / DAY)
    .toString(36)
    .padStart(DAY_DIGITS, "0");

export const UPLOAD_NAME = /[\da-z]{4}[\da-f]{32}\.[a-z\d]{3,4}/;
export const uploadName = ({ suffix }: MediaFile, now: number): string => `${dayMark(now)}${randomHex(16)}.${suffix}`;

export const holdUpload = (bucket: Bucket, name: string, bytes: Uint8Array): Promise<void> =>
  bucket.put(UPLOADS + name, bytes);
export const readUpload = async (bucket: Bucket, name: string) => (await bucket.get(UPLOADS + name))?.bytes;
export const dropUploads = (bucket: Bucket, names: readonly string[]) =>
  bucket.delete(names.map((name) => UPLOADS + name));

/** Newest first, by the day. */
export const listUploads = async (bucket: Bucket): Promise<string[]> =>
  (await bucket.list(UPLOADS)).map((key) => key.slice(UPLOADS.length)).reverse();

interface Deleted extends Versioned {
  readonly files: readonly { readonly path: string; readonly length: number }[];
}

const deletedName = (urlPath: string): string => hash("sha1", urlPath);

/** A line of JSON, then the bytes of each file. */
export function holdDeleted(
  bucket: Bucket,
  urlPath: string,
  files: ReadonlyMap<string, Uint8Array>,
  now: number,
): Promise<void> {
  const head = encodeRecord<Deleted>({ version: 1, files: [...files].map(([path, { length }]) => ({ path, length })) });
  return bucket.put(
    DELETED + dayMark(now) + deletedName(urlPath),
    Buffer.concat([head, Buffer.from("\n"), ...files.values()]),
  );
}

export async function readDeleted(bucket: Bucket, urlPath: string): Promise<Map<string, Uint8Array> | undefined> {
  const key = (await bucket.list(DELETED)).findLast((key) => key.endsWith(deletedName(urlPath)));
  const bytes = key && (await bucket.get(key))?.bytes;
  if (!bytes) return undefined;
  let end = bytes.indexOf(0x0a) + 1;
  const cut = (length: number) => {
    end += length;
    return bytes.subarray(end - length, end);
  };
  return new Map(
    decodeRecord<Deleted>(bytes.subarray(0, end), key).files.map(({ path, length }) => [path, cut(length)]),
  );
}

/** It follows a write, so that a site which nobody writes to pays for no listing. */
export async function dropExpired(bucket: Bucket, now: number): Promise<void> {
  const oldest = dayMark(now - KEPT_DAYS * DAY);
  const isExpired = (key: string) =>
    [UPLOADS, DELETED, CODES].some((folder) => key.startsWith(folder) && key < folder + oldest);
  await bucket.delete((await bucket.list("write/v1/")).filter(isExpired));
}
