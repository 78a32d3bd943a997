import { setTimeout as sleep } from "node:timers/promises";
import { type Finding, failed, note, ok, SAMPLE_ETAG } from "../../publish/findings.ts";
import type { Status } from "../../publish/status.ts";
import { CommandError } from "../command.ts";
import { count, formatInstant } from "../terminal.ts";
import { call, type Remote } from "./client.ts";
import { cloudflareErrorOf, explainRefusal } from "./cloudflare-errors.ts";

const MINUTE = 60_000;
/** Cloudflare takes up to a quarter of an hour to start a new trigger. */
const CRON_START = 20 * MINUTE;
const CRON_GAP = 5 * MINUTE;

function ask({ token }: Remote, host: string, check: string, headers = {}): Promise<Response> {
  const init = {
    headers: { authorization: `Bearer ${token}`, ...headers },
    redirect: "manual",
    signal: AbortSignal.timeout(MINUTE),
  } as const;
  return fetch(new URL(`/_deckle/doctor/${check}`, host), init);
}

async function inWorker(remote: Remote, host: string, check: string): Promise<Finding> {
  const response = await ask(remote, host, check);
  const text = await response.text();
  if (response.ok) return JSON.parse(text);
  if (response.status === 404) return failed('this Worker is too old to be tested. Run "deckle deploy"');
  const isCutOff = check === "cpu" && (response.status === 503 || cloudflareErrorOf(text) === "1102");
  const forCpu =
    'Cloudflare ended it. On the Free plan, run "deckle deploy --plan free". If that is done already, move to Workers Paid';
  return failed(
    isCutOff ? forCpu : (explainRefusal(text, host) ?? `it answered ${response.status}. See the Worker's log`),
  );
}

async function checkCron(remote: Remote, first: Status): Promise<Finding> {
  const releases = await call<{ createdAt: number }[]>(remote, "GET", "/releases");
  const isNew = Date.now() - (releases.at(-1)?.createdAt ?? Date.now()) < CRON_START;
  // A Worker that has only just started again may not have met a full minute yet.
  for (let [status, waits] = [first, 0]; ; status = await call<Status>(remote, "GET", "/status")) {
    const { cronFiredAt = 0, jobProblems: [problem] = [] } = status;
    if (problem) return failed(`"${problem.step}" does not finish. "deckle status" has the cause`);
    if (Date.now() - cronFiredAt < CRON_GAP) return ok(`it last fired at ${formatInstant(cronFiredAt)}`);
    if (isNew && !cronFiredAt)
      return note("it has not fired yet, which may take 15 minutes after a first deploy. Run this again then");
    if (waits++ === 13)
      return failed(
        'it is not firing. Run "deckle deploy", and check that the account has under 5 other cron triggers',
      );
    await sleep(5000);
  }
}

async function checkDelivery(remote: Remote, host: string): Promise<Finding> {
  const page = await ask(remote, host, "page", { "accept-encoding": "gzip, br" });
  await page.body?.cancel();
  if (!page.ok) return failed(`${host} answered ${page.status}. Check that it leads to this Worker`);
  const etag = page.headers.get("etag") ?? "";
  const again = etag.includes(SAMPLE_ETAG.slice(1, -1))
    ? await ask(remote, host, "page", { "if-none-match": etag })
    : undefined;
  if (again?.status !== 304) {
    return failed(
      "pages lose their ETag on the way, so each visit loads them whole. Turn off Email Obfuscation and Automatic HTTPS Rewrites for this domain",
    );
  }
  if (page.headers.has("content-encoding")) return ok("pages are compressed, and an unchanged one answers 304");
  if (!page.headers.has("cf-ray"))
    return note("an unchanged page answers 304. Nothing compresses pages here: put a proxy in front that does");
  return failed("pages are not compressed. Remove the Compression Rule that turns it off for this domain");
}

/** Prints each finding as it comes, and throws if any is a failure. `host` is where readers reach the site. */
export async function examine(remote: Remote, host: string): Promise<void> {
  const status = await call<Status>(remote, "GET", "/status").catch((error: unknown) => {
    // Storage that fails is for its own check to explain.
    if (error instanceof CommandError && /\bR2\b/.test(error.message)) return undefined;
    throw error;
  });
  const checks: Record<string, () => Promise<Finding>> = {
    Storage: () => inWorker(remote, remote.url, "storage"),
    KV: () => inWorker(remote, remote.url, "kv"),
    "Edge cache": () => inWorker(remote, host, "cache"),
    Images: () => inWorker(remote, remote.url, "images"),
    Cron: async () => (status ? checkCron(remote, status) : note("it cannot be checked until storage works")),
    Git: () => inWorker(remote, remote.url, "git"),
    Delivery: () => checkDelivery(remote, host),
    "CPU limit": () => inWorker(remote, remote.url, "cpu"),
  };
  let failures = 0;
  for (const [name, check] of Object.entries(checks)) {
    const { state, text } = await check().catch((error: Error) =>
      failed(
        `it could not be asked (${(error.cause as Error | undefined)?.message ?? error.message}). A new domain may need a few minutes: run "deckle doctor" then`,
      ),
    );
    if (state === "failed") failures++;
    console.log(`${(state === "failed" ? "FAILED" : state).padEnd(8)}${name}: ${text}`);
  }
  if (failures > 0) throw new CommandError(`${count(failures, "check")} failed`);
}
