import { Buffer } from "node:buffer";
import { createReadStream } from "node:fs";
import { SiteError } from "../support/error.ts";

const MAX_MEGABYTES = 100;
const TIMEOUT_SECONDS = 120;
const ACCEPT = "application/rss+xml, application/atom+xml, application/feed+json, */*;q=0.5";

async function download(url: string): Promise<AsyncIterable<Uint8Array> | Uint8Array[]> {
  const response = await fetch(url, {
    headers: { accept: ACCEPT },
    signal: AbortSignal.timeout(TIMEOUT_SECONDS * 1000),
  });
  if (response.ok) return response.body ?? [];
  await response.body?.cancel();
  throw new Error(`the server answered ${response.status}`);
}

/** The bytes of a file, or of an http or https URL. */
export async function loadFeed(source: string): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const chunk of /^https?:\/\//i.test(source) ? await download(source) : createReadStream(source)) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > MAX_MEGABYTES * 2 ** 20) break;
    }
  } catch (error) {
    const { message } = ((error as Error).cause ?? error) as Error;
    throw new SiteError(`cannot be read: ${message}. Check the name or address`, { file: source }, { cause: error });
  }
  if (size <= MAX_MEGABYTES * 2 ** 20) return Buffer.concat(chunks);
  throw new SiteError(`a feed may have at most ${MAX_MEGABYTES} MB. Import it in parts`, { file: source });
}
