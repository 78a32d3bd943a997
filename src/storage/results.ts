import { createHash } from "node:crypto";
import { type Bucket, type KeyValues, logStorageError } from "./bucket.ts";
import type { ResultStore } from "./types.ts";

export const DERIVED = "derived/v1/";
const PRECOMPUTED = "precomputed/v1/";
const KV_VALUE_BYTES = 25 << 20;
/** At three bytes a character, this fits KV's 512. */
const KEY_CHARACTERS = 160;

/** A long key keeps its beginning, which may name its release. */
function fitKey(key: string): string {
  if (key.length <= KEY_CHARACTERS) return key;
  return `${key.slice(0, 64).toWellFormed()}#${createHash("sha256").update(key).digest("hex")}`;
}

function resultsUnder(bucket: Bucket, prefix: string): ResultStore {
  return {
    get: async (key) => (await bucket.get(prefix + fitKey(key)))?.bytes,
    put: (key, bytes) => bucket.put(prefix + fitKey(key), bytes),
  };
}

export function derivedResults(bucket: Bucket): ResultStore {
  return resultsUnder(bucket, DERIVED);
}

/** A key names its value in full, so KV can be late but never wrong. R2 answers when KV misses or fails. */
export function precomputedResults(bucket: Bucket, kv: KeyValues | undefined): ResultStore {
  const behind = resultsUnder(bucket, PRECOMPUTED);
  if (!kv) return behind;
  return {
    async get(key) {
      // Both are asked at once, since until the job has run both miss, and that should cost one wait.
      const fromR2 = behind.get(key);
      fromR2.catch(() => undefined);
      return (await kv.get(PRECOMPUTED + fitKey(key)).catch(logStorageError)) ?? fromR2;
    },
    async put(key, bytes) {
      await behind.put(key, bytes);
      if (bytes.length <= KV_VALUE_BYTES) await kv.put(PRECOMPUTED + fitKey(key), bytes).catch(logStorageError);
    },
  };
}

/** Deletes results whose keys begin with a release's id, as far as the budget goes. True if none is left. */
export async function deleteResults(
  { bucket, kv }: { bucket: Bucket; kv?: KeyValues | undefined },
  releaseId: string,
  budget: { kvDeletes: number },
): Promise<boolean> {
  const [derived, precomputed] = await Promise.all([
    bucket.list(`${DERIVED}${releaseId}/`),
    bucket.list(`${PRECOMPUTED}${releaseId}/`),
  ]);
  const now = precomputed.slice(0, budget.kvDeletes);
  budget.kvDeletes -= now.length;
  await Promise.all(now.map((key) => kv?.delete(key).catch(logStorageError)));
  await bucket.delete([...derived, ...now]);
  return now.length === precomputed.length;
}
