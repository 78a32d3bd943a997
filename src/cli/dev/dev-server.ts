import { Buffer } from "node:buffer";
import { once } from "node:events";
import { createServer, type IncomingMessage, request, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { json, text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { escapeHtml } from "../../go/text/html-escape.ts";
import type { Problem } from "../../render/types.ts";
import { CommandError } from "../command.ts";
import { describeProblem } from "../terminal.ts";
import { changesPosts, isForEditor, isFromEditor, refusalOf, refuse } from "./editing.ts";

const EVENTS = "/_deckle/reload";
const SCRIPT = "/_deckle/reload.js";

/** A hidden tab gives up its connection, since a browser allows a host only six. */
const RELOADER = `{
  const version = document.currentScript.dataset.version;
  let events;
  const listen = () => {
    events?.close();
    if (document.hidden) return;
    events = new EventSource("${EVENTS}");
    events.onmessage = ({ data }) => data === version || location.reload();
  };
  document.addEventListener("visibilitychange", listen);
  listen();
}`;

const errorPage = (description: string): string => `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>Error in the site</title>
<meta name="viewport" content="width=device-width"><meta name="color-scheme" content="light dark">
<style>body { font: 1rem/1.5 system-ui; max-width: 60rem; margin: 3rem auto; padding: 0 1rem }
pre { white-space: pre-wrap; border-left: 4px solid crimson; padding: 0.5rem 1rem }</style></head>
<body><main><h1>Error in the site</h1><pre>${escapeHtml(description)}</pre>
<p>This page reloads when you save.</p></main></body></html>`;

export interface Upstream {
  readonly url: string;
  readonly ownerCookie: string;
  readonly writerCookie: string;
  readonly showsDrafts: boolean;
  /** Whether whoever opens the editor is taken to be the owner. */
  readonly trustsVisitors: boolean;
  /** Runs after the editor or an app has changed a post, before it is answered. */
  afterChange(): Promise<void>;
}

/** Stands in front of the Worker to add what only `deckle dev` has: reloading, and errors in the browser. */
export class DevServer {
  readonly #folder: string;
  readonly #server = createServer((incoming, outgoing) => {
    this.#handle(incoming, outgoing).catch(() => outgoing.destroy());
  });
  readonly #listeners = new Set<ServerResponse>();
  readonly #upstream = Promise.withResolvers<Upstream>();
  #origin = "";
  #version = "";
  #failure: string | undefined;

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** Gives the origin. Requests wait until the first call of `update`. */
  async listen(port: number, host: string): Promise<string> {
    try {
      await once(this.#server.listen(port, host), "listening");
    } catch (cause) {
      if ((cause as NodeJS.ErrnoException).code !== "EADDRINUSE") throw cause;
      throw new CommandError(`port ${port} is in use; choose another with --port`, { cause });
    }
    this.#server.unref();
    this.#origin = `http://localhost:${(this.#server.address() as AddressInfo).port}`;
    return this.#origin;
  }

  /** Reloads every open page after a publish. If it failed, they show why. */
  update(upstream: Upstream, failure?: string): void {
    this.#upstream.resolve(upstream);
    this.#failure = failure;
    this.#version = crypto.randomUUID();
    for (const listener of this.#listeners) listener.write(`data: ${this.#version}\n\n`);
  }

  async #handle(incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
    const upstream = await this.#upstream.promise;
    if (incoming.url === SCRIPT)
      return void outgoing.writeHead(200, { "content-type": "text/javascript" }).end(RELOADER);
    if (incoming.url === EVENTS) {
      outgoing.writeHead(200, { "content-type": "text/event-stream" }).write(`retry: 500\ndata: ${this.#version}\n\n`);
      this.#listeners.add(outgoing.on("close", () => this.#listeners.delete(outgoing)));
      return;
    }
    const version = this.#version;
    const isOfSite = !incoming.url?.startsWith("/_deckle/");
    const sendPage = (status: number, html: string) => {
      const script = `<script src="${SCRIPT}" data-version="${version}"></script>`;
      const page = html.replace(/<\/head>|<\/body>|$/i, (end) => script + end);
      // The site may be opened under another name than its base URL has, such as 127.0.0.1.
      const body = Buffer.from(page.replaceAll(this.#origin, `http://${incoming.headers.host}`));
      outgoing.removeHeader("etag");
      const headers = { "content-type": "text/html; charset=utf-8", "content-length": body.length };
      outgoing.writeHead(status, { ...headers, "cache-control": "no-store" }).end(body);
    };
    if (isOfSite && this.#failure) return sendPage(500, errorPage(this.#failure));

    const refusal = refusalOf(incoming, this.#failure);
    if (refusal) return refuse(outgoing, refusal);

    let answer = await forward(incoming, upstream, cookieFor(incoming, upstream));
    if (changesPosts(incoming) && (answer.statusCode ?? 500) < 300) {
      try {
        await upstream.afterChange();
      } catch (error) {
        answer.resume();
        return refuse(outgoing, `this was not saved in the folder: ${(error as Error).message}`);
      }
    }
    if (isOfSite && answer.statusCode === 401) {
      answer.resume();
      answer = await forward(incoming, upstream, upstream.ownerCookie);
    }
    const { statusCode = 502, headers } = answer;
    if (isOfSite && statusCode === 500 && incoming.method === "GET") {
      return sendPage(500, errorPage(describeProblem((await json(answer)) as Problem, this.#folder)));
    }
    for (const [name, value] of Object.entries(headers)) if (value) outgoing.setHeader(name, value);
    const isPage = headers["content-type"]?.startsWith("text/html") && [200, 404].includes(statusCode);
    if (!isPage || isForEditor(incoming) || incoming.method !== "GET")
      return pipeline(answer, outgoing.writeHead(statusCode));
    outgoing.removeHeader("transfer-encoding");
    sendPage(statusCode, await text(answer));
  }
}

function cookieFor(incoming: IncomingMessage, upstream: Upstream): string | false {
  // Another site's name may be made to lead to this machine, but a browser then says so.
  const isLocal =
    upstream.trustsVisitors && /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/.test(incoming.headers.host ?? "");
  if (isForEditor(incoming)) return isLocal && upstream.writerCookie;
  return (upstream.showsDrafts || (isLocal && isFromEditor(incoming))) && upstream.ownerCookie;
}

async function forward(
  incoming: IncomingMessage,
  upstream: Upstream,
  cookie: string | false,
): Promise<IncomingMessage> {
  const { hostname, port } = new URL(upstream.url);
  const headers = { ...incoming.headers, ...(cookie && { cookie }) };
  const outgoing = request({ hostname, port, path: incoming.url, method: incoming.method, headers });
  incoming.pipe(outgoing);
  const [answer] = await once(outgoing, "response");
  return answer;
}
