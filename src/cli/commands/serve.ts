import { resolve } from "node:path";
import { CommandError, defineCommand, PORT_FLAG, readPort } from "../command.ts";
import { readPlan } from "../deploy/plan.ts";
import { type LocalWorker, startLocalWorker } from "../dev/local-worker.ts";
import { readSecrets } from "../remote/secrets.ts";
import { describeError } from "../terminal.ts";

const MINUTE = 60_000;

function runEachMinute(worker: LocalWorker): void {
  setTimeout(
    async () => {
      await worker.runScheduled().catch((error: unknown) => console.error(describeError(error)));
      runEachMinute(worker);
    },
    MINUTE - (Date.now() % MINUTE),
  );
}

function readLatency(flag = "0"): number {
  if (/^\d{1,5}$/.test(flag)) return Number(flag);
  throw new CommandError(`--latency takes a whole number of milliseconds, such as 40, and not "${flag}"`);
}

export const command = defineCommand({
  operands: [],
  flags: {
    port: PORT_FLAG,
    host: { value: "ADDRESS", help: "The address to listen on (default: 127.0.0.1)" },
    data: { value: "DIR", help: "Where the site's releases are stored (default: .deckle/data)" },
    latency: { value: "MS", help: "Makes each call to storage wait, as it would on Cloudflare (default: 0)" },
    limits: { value: "PLAN", help: "free or paid: makes calls fail past that Cloudflare plan's limits" },
  },
  example: "DECKLE_TOKEN=$(cat token.txt) deckle serve --port 8787 --data /var/lib/deckle",
  async run(_, { port, host, latency, limits, data = ".deckle/data" }) {
    const variables = await readSecrets();
    const worker = await startLocalWorker({
      host,
      port: readPort(port),
      data: resolve(data),
      latency: readLatency(latency),
      limits: readPlan("--limits", limits),
      variables,
      log: console.error,
    });
    console.log(`Serving on ${worker.url}, with storage in ${resolve(data)}`);
    if (!variables.DECKLE_TOKEN) console.log("Publishing is off, since DECKLE_TOKEN is not set.");
    runEachMinute(worker);
  },
});
