import { Buffer } from "node:buffer";
import type { IncomingMessage } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { API_PATH, type ErrorAnswer } from "../publish/protocol.ts";
import { SiteError } from "../values/error.ts";
import { CommandError } from "./command.ts";

export interface Remote {
  readonly url: string;
  readonly token: string;
}

interface Answer {
  readonly status: number;
  readonly text: string;
}

const RETRY_DELAYS_MS = [200, 1000, 3000];
const SILENCE_MS = 120_000;

/** Not `fetch`, which takes longer to load than a small publish takes to run. */
async function send(url: URL, token: string, body: Uint8Array | undefined): Promise<Answer> {
  const { request } = url.protocol === "https:" ? await import("node:https") : await import("node:http");
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    const headers = { authorization: `Bearer ${token}`, "user-agent": "deckle" };
    const outgoing = request(url, { method: body ? "POST" : "GET", headers, timeout: SILENCE_MS }, resolve);
    outgoing.on("timeout", () => outgoing.destroy(new Error("it did not answer")));
    outgoing.on("error", reject).end(body);
  });
  return { status: response.statusCode ?? 0, text: Buffer.concat(await response.toArray()).toString() };
}

function readAnswer<T>({ status, text }: Answer, url: URL): T {
  if (status === 401) throw new CommandError(`${url.origin} refused the token. Set DECKLE_TOKEN to the Worker's own`);
  let value: T & Partial<ErrorAnswer>;
  try {
    value = JSON.parse(text);
  } catch {
    const said = text.length < 300 && !text.includes("<") ? ` (${text.trim()})` : "";
    throw new CommandError(`${url.origin} answered ${status}${said}. Check that it is the address of your Worker`);
  }
  if (status === 200) return value;
  if (value.site) throw new SiteError(value.site.reason, value.site.position);
  throw new CommandError(value.error ?? `${url.origin} answered ${status}`);
}

/** Calls the Worker's API: a POST if there is a body. Tries again after a passing failure, unless told not to. */
export async function call<T>(remote: Remote, path: string, body?: Uint8Array, { retry = true } = {}): Promise<T> {
  const url = URL.parse(API_PATH + path, remote.url);
  if (!url?.protocol.startsWith("http")) {
    throw new CommandError(`"${remote.url}" is not an address. Give one such as https://example.com`);
  }
  for (let attempt = 0; ; attempt++) {
    const delay = retry ? RETRY_DELAYS_MS[attempt] : undefined;
    const answer = await send(url, remote.token, body).catch((cause: NodeJS.ErrnoException) => {
      if (delay !== undefined && (cause.code === "ECONNRESET" || cause.code === "EPIPE")) return undefined;
      const why = cause.message || cause.code;
      throw new CommandError(`Cannot reach ${url.origin} (${why}). Check the address, and that it is running`, {
        cause,
      });
    });
    if (answer && (delay === undefined || ![502, 503, 504].includes(answer.status))) return readAnswer(answer, url);
    await sleep(delay);
  }
}
