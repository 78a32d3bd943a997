import { cpSync, renameSync } from "node:fs";
import { join } from "node:path";
import { type LocalOptions, startLocalWorker } from "../../src/cli/dev/local-worker.ts";
import { deckle, TOKEN } from "./cli.ts";
import { type SiteFiles, scratchFolder, writeSite } from "./folders.ts";

export type TestWorker = Awaited<ReturnType<typeof startWorker>>;

const BUNDLE = join(import.meta.dirname, "../../dist/worker");

/** A copy of the built Worker whose entry point is `wrapper`. That finds the real one at "./real.js". */
export function wrappedBundle(wrapper: string) {
  const bundle = scratchFolder();
  cpSync(BUNDLE, bundle, { recursive: true });
  renameSync(join(bundle, "index.js"), join(bundle, "real.js"));
  return writeSite({ "index.js": wrapper }, bundle);
}

/** The built Worker on workerd, with R2, KV and Images. Call `stop` when done. */
export async function startWorker(options: Partial<LocalOptions> = {}) {
  const logs: string[] = [];
  const local = await startLocalWorker({
    bundle: BUNDLE,
    log: (line) => logs.push(line),
    limits: "paid",
    ...options,
    variables: { DECKLE_TOKEN: TOKEN, ...options.variables },
  });
  const get = (path: string, init?: RequestInit) => fetch(new URL(path, local.url), { redirect: "manual", ...init });
  const run = (...args: string[]) => deckle([...args, "--url", local.url]);
  /** A request with the bearer token. */
  const admin = (path: string, init?: RequestInit) =>
    get(path, { ...init, headers: { authorization: `Bearer ${TOKEN}`, ...init?.headers } });
  return {
    ...local,
    logs,
    get,
    admin,
    /** Runs a remote command against this Worker. */
    run,
    text: async (path: string, init?: RequestInit) => (await get(path, init)).text(),
    /** Publishes a folder, or files given by path, and throws if that is refused. */
    async publish(site: string | SiteFiles, ...flags: string[]) {
      const result = await run("publish", typeof site === "string" ? site : writeSite(site), ...flags);
      if (result.code !== 0) throw new Error(`deckle publish failed:\n${result.stderr}\n${logs.join("\n")}`);
      return result;
    },
    async finishJobs() {
      for (let round = 0; round < 200; round++) {
        const response = await admin("/_deckle/jobs", { method: "POST" });
        if (!response.ok) throw new Error(`the job failed: ${await response.text()}\n${logs.join("\n")}`);
        if ((await response.json()).done) return;
      }
      throw new Error("the job does not finish");
    },
  };
}
