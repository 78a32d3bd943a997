import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";

/** How long a server may send nothing. */
const IDLE_SECONDS = 30;
const ATTEMPTS = 3;
const LONGEST_PAUSE_SECONDS = 30;

export class DownloadError extends Error {
  override readonly name = "DownloadError";
  /** The status of the answer, if one came. */
  readonly status: number | undefined;

  constructor(message: string, status?: number) {
    super(message);
    this.status = status;
  }
}

export interface Download {
  readonly accept: string;
  readonly mostBytes: number;
}

async function attempt(url: string, path: string, { accept, mostBytes }: Download): Promise<Response> {
  const controller = new AbortController();
  const timer = setTimeout(
    () => controller.abort(new Error(`no answer for ${IDLE_SECONDS} seconds`)),
    IDLE_SECONDS * 1000,
  );
  const tooLarge = new DownloadError(`it has more than ${mostBytes / 2 ** 20} MiB`, 200);
  try {
    const response = await fetch(url, { headers: { accept, "user-agent": "Deckle" }, signal: controller.signal });
    if (!response.ok) return response;
    if (Number(response.headers.get("content-length")) > mostBytes) throw tooLarge;
    const counted = async function* () {
      let size = 0;
      for await (const chunk of response.body ?? []) {
        timer.refresh();
        size += chunk.length;
        if (size > mostBytes) throw tooLarge;
        yield chunk;
      }
    };
    await pipeline(counted, createWriteStream(path));
    return response;
  } catch (error) {
    // A full disk is no fault of the server's.
    if (
      error instanceof DownloadError ||
      "path" in (error as Error) ||
      (error as NodeJS.ErrnoException).syscall === "write"
    )
      throw error;
    const cause = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
    throw new DownloadError(cause.message || (cause.code ?? "no answer"));
  } finally {
    clearTimeout(timer);
    controller.abort();
  }
}

/** Saves a URL to a file, and gives its media type and its address after redirects. A busy server is asked again. */
export async function download(url: string, path: string, options: Download): Promise<{ type: string; url: string }> {
  if (!/^(https?:\/\/|data:image\/)/i.test(url)) throw new DownloadError("only http and https addresses are read", 0);
  for (let tries = 1; ; tries++) {
    const { ok, status, headers, url: final } = await attempt(url, path, options);
    if (ok) return { type: headers.get("content-type")?.split(";")[0]?.trim().toLowerCase() ?? "", url: final };
    if (tries === ATTEMPTS || (status !== 429 && status !== 503))
      throw new DownloadError(`the server answered ${status}`, status);
    await sleep(
      Math.min(Number.parseInt(headers.get("retry-after") ?? "", 10) + 0.1 || tries, LONGEST_PAUSE_SECONDS) * 1000,
    );
  }
}
