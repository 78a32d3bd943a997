import type { Bucket } from "../../storage/bucket.ts";
import { randomHex } from "../../storage/ids.ts";
import { encodeRecord, readRecord, type Versioned } from "../../storage/records.ts";
import { decodePath } from "../../support/percent-encoding.ts";
import { SHARE_PARAMETER } from "./names.ts";
import { type Signed, sign } from "./signing.ts";

const SHARES = "shares/";
const MOST_LISTED = 500;

/** A link works while it is signed, unexpired, and recorded here. Deleting its record revokes it. */
export type Share = Signed<"share">;

export async function createShare(bucket: Bucket, path: string, expiresAt: number): Promise<Share> {
  const share = { id: randomHex(6), path, expiresAt };
  await bucket.put(SHARES + share.id, encodeRecord({ version: 1, ...share }));
  return share;
}

export const isInForce = async (bucket: Bucket, id: string): Promise<boolean> => !!(await bucket.get(SHARES + id));

export const revokeShare = (bucket: Bucket, id: string): Promise<void> => bucket.delete([SHARES + id]);

/** Also forgets those that have expired. */
export async function listShares(bucket: Bucket): Promise<Share[]> {
  const keys = (await bucket.list(SHARES)).slice(0, MOST_LISTED);
  const records = await Promise.all(keys.map((key) => readRecord<Share & Versioned>(bucket, key)));
  const shares = records.filter((record) => !!record).map(({ id, path, expiresAt }) => ({ id, path, expiresAt }));
  const now = Date.now();
  await bucket.delete(shares.filter((share) => share.expiresAt <= now).map((share) => SHARES + share.id));
  return shares.filter((share) => share.expiresAt > now);
}

/** A URL that ends in a file name, up to the quote or space that closes it in XML, HTML or JSON. */
const FILE_URL = /https?:\/\/[^\s"'<>\\&?#]{1,2000}(?=["'<\s\\]|&(?:quot|#34);)/g;
const FILE_NAME = /\.[a-z][a-z0-9]{1,4}$/i;
const DOCUMENT_NAME = /\.(html?|xml|json)$/i;

/**
 * Feed readers and podcast apps keep no cookies, so each file that a shared feed names gets a link of its own,
 * which ends when the feed's does.
 */
export function signFileUrls(feed: string, baseUrl: string, share: Share, secret: string): string {
  const host = URL.parse(baseUrl)?.host;
  return feed.replace(FILE_URL, (text) => {
    const url = URL.parse(text);
    const path = url && url.host === host ? decodePath(url.pathname) : undefined;
    if (!path || (path !== share.path && (!FILE_NAME.test(path) || DOCUMENT_NAME.test(path)))) return text;
    return `${text}?${SHARE_PARAMETER}=${sign(secret, "share", { ...share, path })}`;
  });
}
