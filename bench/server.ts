import { cpSync, renameSync } from "node:fs";
import { Agent, request } from "node:http";
import { join } from "node:path";
import { type LocalWorker, startLocalWorker } from "../src/cli/dev/local-worker.ts";
import type { Plan } from "../src/worker/plans.ts";
import { scratchFolder } from "../test/support/folders.ts";
import { Inspector } from "./inspector.ts";
import { deckle, ROOT, type Run, TOKEN } from "./measure.ts";

export interface ServerOptions {
  /** "deckle" is the production bundle as it is. */
  readonly worker?: "deckle" | "probe" | "bare";
  readonly data?: string;
  /** Milliseconds that each call to storage, or to the Durable Object, waits. */
  readonly latency?: number;
  readonly limits?: Plan;
  /** An open inspector slows the start of an isolate. */
  readonly isInspected?: boolean;
  readonly otherIsolates?: number;
  readonly variables?: Record<string, string>;
}

export interface Fetched {
  readonly ms: number;
  readonly body: Buffer;
  readonly source: string | undefined;
  readonly rounds: number;
}

/** What the probe has counted since it was last asked. `mostCalls` and `longest` are for one invocation. */
export type Counts = Record<"calls" | "mostCalls" | "uploaded" | "busy" | "longest", number>;

function bundleOf(worker: ServerOptions["worker"]): string {
  const built = join(ROOT, "dist/worker");
  if (worker !== "probe" && worker !== "bare") return built;
  const folder = scratchFolder();
  if (worker === "probe") {
    cpSync(built, folder, { recursive: true });
    renameSync(join(folder, "index.js"), join(folder, "deckle.js"));
  }
  cpSync(join(import.meta.dirname, `workers/${worker}.js`), join(folder, "index.js"));
  return folder;
}

/** A copy of a Worker's R2 and KV. It has no edge cache, and no alarm that would set the job going. */
export function storedSite(data: string): string {
  const copy = scratchFolder();
  for (const part of ["r2", "kv"]) cpSync(join(data, part), join(copy, part), { recursive: true });
  return copy;
}

/** A Worker on local workerd, as `deckle serve` runs it. */
export class Server implements AsyncDisposable {
  readonly url: string;
  readonly otherUrls: readonly string[];
  readonly data: string;
  readonly #local: LocalWorker;
  readonly #agent = new Agent({ keepAlive: true });
  #inspector: Inspector | undefined;

  private constructor(local: LocalWorker, data: string) {
    this.#local = local;
    this.url = local.url;
    this.otherUrls = local.otherUrls;
    this.data = data;
  }

  static async start(options: ServerOptions = {}): Promise<Server> {
    const { worker, data = scratchFolder(), latency = 0, limits, otherIsolates, variables } = options;
    const local = await startLocalWorker({
      bundle: bundleOf(worker),
      data,
      limits,
      latency,
      otherIsolates,
      inspectorPort: options.isInspected === false ? undefined : 0,
      variables: { DECKLE_TOKEN: TOKEN, ...variables },
      log: console.error,
    });
    return new Server(local, data);
  }

  /** Takes a path or a URL, and throws unless it succeeds. `fetch` would add more time than a cached page takes. */
  fetch(path: string, method = "GET", headers: Record<string, string> = {}, body?: Uint8Array): Promise<Fetched> {
    const start = performance.now();
    return new Promise((resolve, reject) => {
      const sent = request(new URL(path, this.url), { agent: this.#agent, method, headers }, async (response) => {
        const bytes = Buffer.concat(await response.toArray());
        const [, source, rounds] =
          /source;desc=(\w+), rounds;desc=(\d+)/.exec(String(response.headers["server-timing"])) ?? [];
        if (Number(response.statusCode) >= 300)
          reject(new Error(`${path} answered ${response.statusCode}: ${bytes.subarray(0, 300)}`));
        resolve({ ms: performance.now() - start, body: bytes, source, rounds: Number(rounds) });
      });
      sent.on("error", reject).end(body);
    });
  }

  async json<T>(path: string, method = "GET"): Promise<T> {
    return JSON.parse(String((await this.fetch(path, method, { authorization: `Bearer ${TOKEN}` })).body)) as T;
  }

  counts(): Promise<Counts> {
    return this.json("/_probe");
  }

  publish(site: string): Promise<Run> {
    return deckle("publish", site, "--url", this.url, "--base-url", "https://example.org/");
  }

  runScheduled(): Promise<void> {
    return this.#local.runScheduled();
  }

  async finishJobs(): Promise<void> {
    while (!(await this.json<{ done: boolean }>("/_deckle/jobs", "POST")).done);
  }

  /** Starts the simulators of R2, KV and the Cache API, which a real isolate never waits for. */
  async warmStorage(): Promise<void> {
    await this.fetch("/_deckle/health");
  }

  async inspector(): Promise<Inspector> {
    this.#inspector ??= await Inspector.attach(await this.#local.miniflare.getInspectorURL());
    return this.#inspector;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#inspector?.close();
    this.#agent.destroy();
    await this.#local.stop();
  }
}
