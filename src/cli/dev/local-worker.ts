import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Miniflare, type Request, Response, type WorkerOptions } from "miniflare";
import type { ResultStore } from "../../storage/types.ts";
import type { Plan } from "../../worker/plans.ts";
import { CommandError } from "../command.ts";
import { packagePath, readWranglerConfig } from "../package.ts";
import { processAnimation } from "./animation.ts";

export interface LocalOptions {
  /** The folder of the built Worker. */
  readonly bundle?: string;
  readonly host?: string;
  /** Any free one, if absent. */
  readonly port?: number;
  /** Where R2 and KV last. Without it they go when the Worker stops. */
  readonly data?: string;
  /** Opens V8's inspector on loopback. */
  readonly inspectorPort?: number;
  /** Milliseconds that each call to storage waits. */
  readonly latency?: number;
  /** Makes calls fail past this plan's limits, and deploys the Worker as for that plan. */
  readonly limits?: Plan | undefined;
  /** Keeps downloaded modules and packages, for a Worker without `data`. */
  readonly downloads?: ResultStore | undefined;
  /** Starts this many more isolates, which share its storage and its coordinator, as on Cloudflare. */
  readonly otherIsolates?: number | undefined;
  readonly variables: Readonly<Record<string, string>>;
  readonly log: (line: string) => void;
}

export interface LocalWorker {
  readonly url: string;
  /** One for each of `otherIsolates`. */
  readonly otherUrls: readonly string[];
  readonly miniflare: Miniflare;
  /** Runs the scheduled handler as the cron trigger would. */
  runScheduled(): Promise<void>;
  stop(): Promise<void>;
}

const LOOPBACK = "127.0.0.1";

const otherNames = ({ otherIsolates = 0 }: LocalOptions): string[] =>
  Array.from({ length: otherIsolates }, (_, number) => `deckle-${number}`);

function readModules(bundle: string) {
  return Object.fromEntries(
    readdirSync(bundle).map((name) => [
      name,
      name.endsWith(".wasm")
        ? { type: "wasm" as const, contents: readFileSync(join(bundle, name)) }
        : { type: "esm" as const, contents: readFileSync(join(bundle, name), "utf8") },
    ]),
  );
}

async function answerFrom(store: ResultStore, request: Request): Promise<Response> {
  const key = new URL(request.url).pathname.slice(1);
  if (request.method === "PUT") {
    await store.put(key, new Uint8Array(await request.arrayBuffer()));
    return new Response(null, { status: 204 });
  }
  const bytes = await store.get(key);
  return new Response(bytes ?? null, { status: bytes ? 200 : 404 });
}

function createMiniflare(options: LocalOptions): Miniflare {
  const { bundle = packagePath("dist/worker"), host = LOOPBACK, port = 0, data, variables, log } = options;
  const { latency = 0, limits, downloads } = options;
  const settings = { LATENCY_MS: String(latency), ...(limits && { LIMITS: limits, DECKLE_PLAN: limits }) };
  const texts = Object.entries({ ...settings, ...variables }).map(
    ([name, value]) => [name, { type: "text", value }] as const,
  );
  const modules = { ...readModules(bundle), ...readModules(packagePath("dist/local")) };
  const workerNamed = (name: string, socket: { host: string; port: number }): WorkerOptions => ({
    config: {
      name,
      compatibilityDate: String(readWranglerConfig().compatibility_date),
      manifest: { mainModule: "local.js", modules },
      exports: { Coordinator: { type: "durable-object", storage: "sqlite" } },
      env: {
        COORDINATOR: { type: "durable-object", worker: "deckle", exportName: "Coordinator" },
        BUCKET: { type: "r2", name: "deckle" },
        KV: { type: "kv", id: "deckle" },
        IMAGES: { type: "images" },
        ANIMATION: { type: "fetcher", handler: processAnimation },
        ...(downloads && {
          DOWNLOADS: { type: "fetcher", handler: (request: Request) => answerFrom(downloads, request) },
        }),
        ...Object.fromEntries(texts),
      },
    },
    // Readers reach the Worker itself. Miniflare's front Worker, which is slower and can fire the
    // cron trigger without a token, stays on a loopback port of its own.
    dev: { unsafeDirectSockets: [socket] },
  });
  return new Miniflare({
    host: LOOPBACK,
    port: 0,
    inspectorPort: options.inspectorPort,
    cf: false,
    logRequests: false,
    enableDevRegistry: false,
    unsafeTriggerHandlers: true,
    resourcePersistencePath: data,
    handleStructuredLogs: ({ message }) => log(message),
    workers: [
      workerNamed("deckle", { host, port }),
      ...otherNames(options).map((name) => workerNamed(name, { host: LOOPBACK, port: 0 })),
    ],
  });
}

/** The production bundle on local workerd. Miniflare ends workerd when this process exits or is signalled. */
export async function startLocalWorker(options: LocalOptions): Promise<LocalWorker> {
  const miniflare = createMiniflare(options);
  try {
    await miniflare.ready;
  } catch (cause) {
    await miniflare.dispose().catch(() => undefined);
    if (!/address already in use/i.test(String(cause))) throw cause;
    throw new CommandError(`port ${options.port} is in use; choose another with --port`, { cause });
  }
  const urlOf = async (name: string) => (await miniflare.unsafeGetDirectURL(name)).origin;
  return {
    url: await urlOf("deckle"),
    otherUrls: await Promise.all(otherNames(options).map(urlOf)),
    miniflare,
    async runScheduled() {
      const response = await miniflare.dispatchFetch("http://localhost/cdn-cgi/local/scheduled");
      const outcome = await response.text();
      if (!response.ok) throw new Error(`the scheduled job failed: ${outcome}`);
    },
    stop: () => miniflare.dispose(),
  };
}
