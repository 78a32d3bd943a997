import { Buffer } from "node:buffer";
import type { Context } from "hono";
import { blankBitmap, decodePng, encodePng } from "../../assets/images/png.ts";
import { type Finding, failed, note, ok, SAMPLE_ETAG } from "../../publish/findings.ts";
import { connector, gitSourceOf } from "../../publish/git-source.ts";
import { ignoreStorageError } from "../../storage/bucket.ts";
import { randomHex } from "../../storage/ids.ts";
import { edgeKey } from "../cache/edge-cache.ts";
import { send } from "../http/reply.ts";
import { planOf } from "../plans.ts";
import type { AppEnv, Services } from "../services.ts";
import { notFound } from "./site.ts";

/* The Worker's side of `deckle doctor`. Each check runs where a render would, and deletes what it stores. */

/** About two seconds. Cloudflare lets a request on the Free plan pass its 10 ms for a second or so. */
const CPU_ROUNDS = 100_000;

const [ONE, TWO] = [Buffer.from("one"), Buffer.from("two")];
const isSame = (a: Uint8Array | undefined, b: Uint8Array): boolean => a !== undefined && Buffer.compare(a, b) === 0;

async function storage({ store: { bucket } }: Services, key: string): Promise<Finding> {
  try {
    const etag = await bucket.swap(key, ONE, undefined);
    const losers = [await bucket.swap(key, TWO, undefined), await bucket.swap(key, TWO, "0".repeat(32))];
    if (!etag || losers.some(Boolean) || !(await bucket.swap(key, TWO, etag))) {
      return failed(
        "conditional writes do not hold, so two publishes could undo each other. Bind BUCKET to an R2 bucket",
      );
    }
    const isWhole =
      isSame((await bucket.get(key, { offset: 1, length: 2 }))?.bytes, TWO.subarray(1)) &&
      (await bucket.list(key)).length === 1;
    return isWhole
      ? ok("R2 writes, reads, lists and keeps conditions")
      : failed("R2 does not give back what was written. Bind BUCKET to an R2 bucket");
  } finally {
    await bucket.delete([key]).catch(ignoreStorageError);
  }
}

async function kv({ store: { kv } }: Services, key: string): Promise<Finding> {
  await kv?.put(key, ONE);
  const found = await kv?.get(key).finally(() => kv.delete(key));
  return isSame(found, ONE)
    ? ok("it writes and reads")
    : note("a value was not there at once. That costs only time, since R2 has every one too");
}

async function cache({ isolate }: Services, key: string, { hostname }: URL): Promise<Finding> {
  const [edge, url] = [isolate.platform.edgeCache(), edgeKey(hostname, "doctor", key)];
  await edge.put(url, new Response("one", { headers: { "cache-control": "max-age=60" } }));
  const found = await (await edge.match(url))?.text();
  await edge.delete(url);
  if (found === "one") return ok("it keeps pages");
  const remedy = hostname.endsWith(".workers.dev")
    ? 'Cloudflare promises one only on a domain: see "deckle setup --domain"'
    : "Check that Cloudflare Access is not in front of this domain";
  return note(`it keeps nothing here, so pages come from R2. ${remedy}`);
}

async function images({ isolate, env }: Services): Promise<Finding> {
  const { images } = isolate.platform.toolchain(env, isolate.memory);
  const source = encodePng(blankBitmap({ width: 8, height: 8 }));
  const { width } = decodePng(
    await images.process(source, [{ op: "resize", width: 4, height: 4 }], {
      format: "png",
      quality: 100,
      lossless: true,
    }),
  );
  return width === 4
    ? ok("it resizes")
    : failed("an image came back at the wrong size. Bind IMAGES to Cloudflare Images");
}

async function git({ env, store }: Services): Promise<Finding> {
  const source = gitSourceOf(env);
  if (!source) return ok("no repository is followed");
  const remote = connector(source)();
  if (!(await remote.branches()).has(source.branch))
    return failed(`${remote.url} has no branch "${source.branch}". Push it, or set DECKLE_GIT_BRANCH`);
  const { writing } = await store.pointer.read(store.bucket);
  if (writing) await remote.checkMayPush();
  if (!remote.credentials)
    return note(
      `${remote.url} can be read without a token, but hosts limit such requests. Set DECKLE_GIT_TOKEN, and deploy again`,
    );
  return ok(`the token may read${writing ? " and write" : ""} ${remote.url}`);
}

/** Short, and within small integers, so that V8 optimises it at once and it takes much the same time everywhere. */
function scramble(seed: number): number {
  let sum = seed;
  for (let turn = 0; turn < 10_000; turn++) sum = (sum * 31 + turn) & 0xffffff;
  return sum;
}

/** The clock stands still while a Worker computes, so the work is counted. */
async function cpu({ env }: Services): Promise<Finding> {
  let sum = 1;
  for (let round = 0; round < CPU_ROUNDS; round++) sum = scramble(sum);
  const where = planOf(env) === "free" ? "the Durable Object" : "the Worker";
  return { ...ok(`${where} may compute for seconds, as a publish or a render needs`), sum } as Finding;
}

const CHECKS = new Map<string, [run: (services: Services, key: string, url: URL) => Promise<Finding>, remedy: string]>([
  ["storage", [storage, 'Check that R2 is on for the account, and run "deckle deploy"']],
  ["kv", [kv, 'If the day\'s quota is spent, wait until 00:00 UTC. Otherwise run "deckle deploy"']],
  ["cache", [cache, "See the Worker's log"]],
  ["images", [images, "Until this works, a theme that resizes images shows none"]],
  ["git", [git, 'Then run "deckle deploy"']],
  ["cpu", [cpu, "See the Worker's log"]],
]);

/** Long enough to be compressed, and with what Cloudflare rewrites by default. */
const PAGE = Buffer.from(
  `<!doctype html><title>Doctor</title>${'<p><a href="http://example.org/">someone@example.org</a></p>'.repeat(50)}`,
);

export async function runCheck(c: Context<AppEnv>): Promise<Response> {
  const name = c.req.param("check") ?? "";
  const headers = {
    "content-type": "text/html; charset=utf-8",
    "cache-control": "private, no-cache",
    etag: SAMPLE_ETAG,
  };
  if (name === "page") return send(c.req.raw, { status: 200, headers, body: PAGE });
  const [run, remedy] = CHECKS.get(name) ?? [];
  if (!run) return notFound();
  const finding = await run(c.var.services, `doctor/${randomHex(8)}`, new URL(c.req.url)).catch((error: Error) =>
    failed(`${error.message}. ${remedy}`),
  );
  return c.json(finding, 200, { "cache-control": "no-store" });
}
