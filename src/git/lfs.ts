import { Buffer } from "node:buffer";
import { createHash, hash } from "node:crypto";
import { checkFileSize } from "../storage/site-files.ts";
import { markPassing, SiteError } from "../support/error.ts";
import type { Remote } from "./remote.ts";

/* Downloads from Git LFS: https://github.com/git-lfs/git-lfs/blob/main/docs/api/batch.md */

const MEDIA_TYPE = "application/vnd.git-lfs+json";
const ANSWER_MS = 20_000;
const TRANSFER_MS = 600_000;
const MOST_REDIRECTS = 5;

export interface LfsFile {
  readonly path: string;
  readonly oid: string;
  readonly size: number;
}

interface Action {
  readonly href: string;
  readonly header?: Record<string, string>;
}

interface BatchAnswer {
  readonly objects?: { oid: string; actions?: { download?: Action }; error?: { code: number } }[];
}

/** The pointer that git holds for these bytes. */
export const pointerTo = (bytes: Uint8Array): Uint8Array =>
  Buffer.from(
    `version https://git-lfs.github.com/spec/v1\noid sha256:${hash("sha256", bytes)}\nsize ${bytes.length}\n`,
  );

export function readPointer(path: string, bytes: Uint8Array): LfsFile {
  const text = Buffer.from(bytes).toString();
  const [oid, size] = [/^oid sha256:([\da-f]{64})\s*$/m, /^size (\d+)\s*$/m].map((field) => field.exec(text)?.[1]);
  if (!oid || !size)
    throw new SiteError("this Git LFS pointer has no oid or no size. Commit the file again", { file: path });
  checkFileSize(path, Number(size));
  return { path, oid, size: Number(size) };
}

function failure({ path }: LfsFile, cause: string, status = 0): SiteError {
  const remedy =
    status === 404 || status === 410
      ? 'Run "git lfs push --all origin"'
      : status === 401 || status === 403
        ? "Check that DECKLE_GIT_TOKEN may read it"
        : "Deckle tries again shortly. Check the host's LFS quota if this goes on";
  // Pushing the object, or mending the token, changes no commit, so every failure is worth another try.
  return markPassing(new SiteError(`this file is in Git LFS, and ${cause}. ${remedy}`, { file: path }));
}

/** Follows redirects itself, so that headers meant for one origin reach no other. */
async function request(file: LfsFile, address: string, init: RequestInit, remote: Remote): Promise<Response> {
  const first = URL.parse(address);
  for (let url = first, hops = 0; url && /^https?:$/.test(url.protocol) && hops <= MOST_REDIRECTS; hops++) {
    const headers = new Headers(url.origin === first?.origin ? init.headers : undefined);
    const { credentials } = remote;
    if (credentials?.origin === url.origin && !headers.has("authorization"))
      headers.set("authorization", credentials.header);
    const signal = AbortSignal.timeout(init.body ? ANSWER_MS : TRANSFER_MS);
    const { origin } = url;
    const response: Response = await fetch(url, { ...init, headers, redirect: "manual", signal }).catch(() => {
      throw failure(file, `${origin} is unreachable`);
    });
    if (response.ok) return response;
    await response.body?.cancel();
    const location = response.status < 400 && response.headers.get("location");
    if (!location) throw failure(file, `${origin} answered ${response.status}`, response.status);
    url = URL.parse(location, url.href);
  }
  throw failure(file, "the server gave no usable address for it");
}

async function* checked(file: LfsFile, response: Response): AsyncGenerator<Uint8Array> {
  const sum = createHash("sha256");
  let length = 0;
  let last: Uint8Array | undefined;
  try {
    for await (const chunk of response.body ?? []) {
      length += chunk.length;
      if (length > file.size) break;
      sum.update(chunk);
      // The end is held back until the hash is known, so that storage never gets the whole of a wrong file.
      if (last) yield last;
      last = chunk;
    }
  } catch {
    throw failure(file, "the connection broke");
  }
  if (length !== file.size || sum.digest("hex") !== file.oid)
    throw failure(file, "what came is not what its pointer names");
  if (last) yield last;
}

/** Asks where some files are, and gives a function that streams one. `server` is the `lfs.url` of .lfsconfig. */
export async function openLfs(remote: Remote, server: string | undefined, files: readonly [LfsFile, ...LfsFile[]]) {
  const base = server?.replace(/\/$/, "") ?? `${remote.url.replace(/\.git$/, "")}.git/info/lfs`;
  const objects = files.map(({ oid, size }) => ({ oid, size }));
  const body = JSON.stringify({ operation: "download", transfers: ["basic"], objects });
  const headers = { accept: MEDIA_TYPE, "content-type": MEDIA_TYPE, "user-agent": "git-lfs/deckle" };
  const response = await request(files[0], `${base}/objects/batch`, { method: "POST", headers, body }, remote);
  const answer = (await response.json().catch(() => null)) as BatchAnswer | null;
  if (!Array.isArray(answer?.objects)) throw failure(files[0], "the server's answer is not that of Git LFS");
  return async (file: LfsFile): Promise<AsyncIterable<Uint8Array>> => {
    const { actions, error } = answer.objects?.find(({ oid }) => oid === file.oid) ?? {};
    if (!actions?.download) throw failure(file, "the server does not have it", error?.code ?? 404);
    return checked(file, await request(file, actions.download.href, { headers: actions.download.header }, remote));
  };
}
