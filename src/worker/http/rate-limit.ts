import { Lru } from "../../support/lru.ts";
import { plainText } from "./reply.ts";

const WINDOW = 60_000;
const MOST_CLIENTS = 10_000;

/** Cloudflare sets this header. Under `deckle serve`, clients are one unless a proxy in front sets it. */
const clientOf = (request: Request): string => request.headers.get("cf-connecting-ip")?.slice(0, 45) ?? "";

/** Allows each client so many of something in a minute. Each isolate counts for itself. */
export class RateLimit {
  readonly #most: number;
  readonly #windows = new Lru<{ endsAt: number; count: number }>(MOST_CLIENTS);

  constructor(mostInAMinute: number) {
    this.#most = mostInAMinute;
  }

  count(request: Request): void {
    const client = clientOf(request);
    const window = this.#windows.get(client);
    if (window && window.endsAt > Date.now()) window.count++;
    else this.#windows.set(client, { endsAt: Date.now() + WINDOW, count: 1 });
  }

  /** The 429 to send, if this client has used up its minute. */
  refusal(request: Request): Response | undefined {
    const window = this.#windows.get(clientOf(request));
    if (!window || window.count < this.#most) return undefined;
    const seconds = Math.ceil((window.endsAt - Date.now()) / 1000);
    if (seconds <= 0) return undefined;
    return plainText(429, `Too many attempts. Try again in ${seconds} s.`, { "retry-after": String(seconds) });
  }
}
