import { Buffer } from "node:buffer";
import type { IncomingMessage } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { API_PATH, type ErrorAnswer } from "../../publish/protocol.ts";
import { SiteError } from "../../support/error.ts";
import { CommandError } from "../command.ts";
import { explainRefusal } from "./cloudflare-errors.ts";
import { findProfile, type Profile } from "./profile.ts";

export interface Remote {
  readonly url: string;
  readonly token: string;
}

export const URL_FLAG = {
  value: "URL",
  help: `The Worker's address (default: DECKLE_URL, or what "deckle setup" kept)`,
} as const;
export const JSON_FLAG = { help: "Print JSON" } as const;

/** What `deckle setup` kept for a folder is used only for the Worker that it set up, and its token goes to no other. */
export function readRemote(
  flag: string | undefined,
  folder?: string,
): Remote & { readonly profile: Profile | undefined } {
  const kept = findProfile(folder);
  const url = flag ?? process.env.DECKLE_URL ?? kept?.url;
  if (!url)
    throw new CommandError('Say where the Worker is, with --url or DECKLE_URL, or run "deckle setup" in this folder');
  const own = [kept?.url, kept?.domain && `https://${kept.domain}`].map((address) => URL.parse(address ?? "")?.origin);
  const profile = own.includes(URL.parse(url)?.origin ?? "") ? kept : undefined;
  const token = process.env.DECKLE_TOKEN?.trim() || profile?.variables.DECKLE_TOKEN;
  if (!URL.parse(url)?.protocol.startsWith("http")) {
    throw new CommandError(`"${url}" is not an address. Give one such as https://blog.example.com`);
  }
  if (!token) throw new CommandError("DECKLE_TOKEN is not set. Set it to the Worker's own");
  return { url, token, profile };
}

type Method = "GET" | "POST" | "DELETE";

interface Answer {
  readonly status: number;
  readonly bytes: Buffer;
}

const RETRY_DELAYS_MS = [200, 1000, 3000];
const SILENCE_MS = 120_000;

/** Not `fetch`, which takes longer to load than a small publish takes to run. */
async function send(method: Method, url: URL, token: string, body: Uint8Array | undefined): Promise<Answer> {
  const { request } = url.protocol === "https:" ? await import("node:https") : await import("node:http");
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    const headers = { authorization: `Bearer ${token}`, "user-agent": "deckle" };
    const outgoing = request(url, { method, headers, timeout: SILENCE_MS }, resolve);
    outgoing.on("timeout", () => outgoing.destroy(new Error("it did not answer")));
    outgoing.on("error", reject).end(body);
  });
  return { status: response.statusCode ?? 0, bytes: Buffer.concat(await response.toArray()) };
}

function readAnswer<T>({ status, bytes }: Answer, url: URL): T {
  const text = bytes.toString();
  if (status === 401) throw new CommandError(`${url.origin} refused the token. Set DECKLE_TOKEN to the Worker's own`);
  let value: T & Partial<ErrorAnswer>;
  try {
    value = JSON.parse(text);
  } catch {
    const refusal = explainRefusal(text, url.origin);
    if (refusal) throw new CommandError(refusal);
    const said = text.length < 300 && !text.includes("<") ? ` (${text.trim()})` : "";
    throw new CommandError(`${url.origin} answered ${status}${said}. Check that it is the address of your Worker`);
  }
  if (status === 200) return value;
  if (value.site) throw new SiteError(value.site.reason, value.site.position);
  throw new CommandError(value.error ?? `${url.origin} answered ${status}`);
}

/** Calls the Worker's API with bytes or JSON, and gives the JSON that it answers. */
export async function call<T>(remote: Remote, method: Method, path: string, body?: object): Promise<T> {
  const url = new URL(API_PATH + path, remote.url);
  return readAnswer(await exchange(remote, method, url, body), url);
}

/** As `call`, for a route that answers with bytes. */
export async function download(remote: Remote, method: Method, path: string, body?: object): Promise<Buffer> {
  const url = new URL(API_PATH + path, remote.url);
  const answer = await exchange(remote, method, url, body);
  return answer.status === 200 ? answer.bytes : readAnswer<never>(answer, url);
}

/** A request that can safely be repeated is, after a passing failure. */
async function exchange(remote: Remote, method: Method, url: URL, body: object | undefined): Promise<Answer> {
  const bytes = body && !(body instanceof Uint8Array) ? Buffer.from(JSON.stringify(body)) : body;
  const retry = method === "GET" || /^\/(publishes|sources)/.test(url.pathname.slice(API_PATH.length));
  for (let attempt = 0; ; attempt++) {
    const delay = retry ? RETRY_DELAYS_MS[attempt] : undefined;
    const answer = await send(method, url, remote.token, bytes).catch((cause: NodeJS.ErrnoException) => {
      if (delay !== undefined && (cause.code === "ECONNRESET" || cause.code === "EPIPE")) return undefined;
      const why = cause.message || cause.code;
      throw new CommandError(`Cannot reach ${url.origin} (${why}). Check the address, and that it is running`, {
        cause,
      });
    });
    if (answer && (delay === undefined || ![502, 503, 504].includes(answer.status))) return answer;
    await sleep(delay);
  }
}
