import { setTimeout as sleep } from "node:timers/promises";
import { API_PATH } from "../src/publish/protocol.ts";
import type { Status } from "../src/publish/status.ts";
import type { Meter } from "../src/worker/local/meter.ts";
import { scratchFolder } from "../test/support/folders.ts";
import { startGitServer } from "../test/support/git.ts";
import { deckle, median, repeat, report } from "./measure.ts";
import { Server, storedSite } from "./server.ts";
import { copyWithPosts, type Post, postsOf } from "./site.ts";

const PUSHES = 20;
const READS = 10_000;
const READERS = 4;
const NEW_ISOLATES = 15;
const HOOK_SECRET = "a-secret-for-the-benchmark";
const BASE_URL = "https://example.org/";
/** Longer than any pause between the job's runs. */
const QUIET_MS = 12_000;
const PATIENCE_MS = 120_000;

type Usage = Meter["usage"];

function unlessMissing(error: unknown): undefined {
  if (!String(error).includes("answered 404")) throw error;
}

const usageOf = (server: Server) => server.json<Usage>("/_deckle/usage");

/** Waits until the job's alarms have stopped. Asking for the counts is not itself counted. */
async function settled(server: Server): Promise<Usage> {
  for (let before = await usageOf(server); ; ) {
    await sleep(QUIET_MS);
    const after = await usageOf(server);
    if (JSON.stringify(after) === JSON.stringify(before)) return after;
    before = after;
  }
}

async function reportCounts(server: Server, name: string, work: () => Promise<unknown>): Promise<void> {
  const before: Record<string, number> = (await usageOf(server)).today;
  await work();
  const used = Object.entries((await settled(server)).today).map(([kind, n]) => `${kind} ${n - (before[kind] ?? 0)}`);
  console.log(`  ${name}: ${used.join(", ")}`);
}

/** Each is a new isolate over the stored site. Its second visit is to another page, which it has not seen either. */
async function firstVisits(data: string, posts: Post[]): Promise<void> {
  const visits = await repeat(NEW_ISOLATES, async (turn) => {
    await using server = await Server.start({ data: storedSite(data), limits: "free" });
    await server.warmStorage();
    const inspector = await server.inspector();
    const visit = (at: number) =>
      inspector.cpuDuring(async () => {
        const { source } = await server.fetch((posts[at] as Post).url);
        if (source !== "precomputed") throw new Error(`the page came from ${source}, and not from the stored pages`);
      });
    return [await visit(2 * turn), await visit(2 * turn + 1)] as const;
  });
  for (const [at, name] of ["a new isolate's first request", "a page's first visit, later on"].entries()) {
    const times = visits.map((pair) => pair[at] as number);
    report(`CPU for ${name}`, median(times), "ms", { atMost: 10 });
    report("  the most", Math.max(...times), "ms");
  }
}

/** A copy of `site`, with the posts of `blog` added, is pushed to and read under the Free plan's limits. */
export async function free(site: string, blog: string): Promise<void> {
  const host = await startGitServer();
  const repository = host.create("site");
  copyWithPosts(site, blog, repository.dir);
  repository.push();
  const posts = postsOf(blog);
  const variables = { DECKLE_GIT_URL: repository.url, DECKLE_WEBHOOK_SECRET: HOOK_SECRET, DECKLE_BASE_URL: BASE_URL };
  const data = scratchFolder();
  {
    await using server = await Server.start({ data, limits: "free", variables });
    const errors: unknown[] = [];
    let [reads, pushes] = [0, 0];

    const urlAt = (turn: number): string => {
      if (turn % 100 === 0) return `/_deckle/search?q=pushed+${turn}`;
      const others = ["/", "/index.xml", "/posts/", "/sitemap.xml", "/tags/", `/nothing-${turn}/`];
      return turn % 4 === 0
        ? (others[(turn / 4) % others.length] as string)
        : (posts[(turn - Math.ceil(turn / 4)) % posts.length] as Post).url;
    };
    const read = (count: number) => {
      const end = reads + count;
      const reader = async () => {
        while (reads < end) {
          const isExpected = (error: unknown) => /nothing-\d+\/ answered 404/.test(String(error));
          await server.fetch(urlAt(reads++)).catch((error: unknown) => isExpected(error) || errors.push(error));
        }
      };
      return Promise.all(Array.from({ length: READERS }, reader));
    };
    const push = async () => {
      const name = `pushed-${++pushes}`;
      const head = `title: Pushed ${pushes}\ndate: ${new Date(Date.now() - 60_000).toISOString()}\ntags: [pushed]`;
      repository.push({ [`content/posts/${name}.md`]: `---\n${head}\n---\nA new post.\n` });
      await server.fetch("/_deckle/hooks/git", "POST", { "x-gitlab-token": HOOK_SECRET });
      for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(1000)) {
        if (await server.fetch(`/posts/${name}/`).catch(unlessMissing)) return;
        if (Date.now() > deadline) throw new Error(`${name} did not go live`);
      }
    };

    await reportCounts(server, "The first publish", async () => {
      await deckle("publish", repository.dir, "--url", server.url, "--base-url", BASE_URL);
      await server.runScheduled();
    });
    await reportCounts(server, `${PUSHES} pushes among ${READS} reads`, () =>
      repeat(PUSHES, () => Promise.all([push(), read(READS / PUSHES)])),
    );
    await reportCounts(server, "One push of a new post", push);
    await reportCounts(server, "1,000 reads after it", () => read(1000));
    await server.runScheduled();
    await reportCounts(server, "An idle cron run", () => server.runScheduled());

    const { refused, mostInOneInvocation } = await usageOf(server);
    const { failures, jobProblems = [], pages } = await server.json<Status>(`${API_PATH}/status`);
    errors.push(...failures, ...jobProblems, ...(pages?.failed ?? []));
    report("Stored URLs", pages?.done ?? 0, "", { atLeast: pages?.total ?? 1 });
    report("Most storage calls in an invocation", mostInOneInvocation.storageCalls, "", { atMost: 1000 });
    report("Most fetches in an invocation", mostInOneInvocation.fetches, "", { atMost: 50 });
    report("Calls that the limits refused", refused, "", { atMost: 0 });
    report("Errors", errors.length, "", { atMost: 0 });
    for (const error of errors.slice(0, 3)) console.log(error);
  }
  host.stop();
  await firstVisits(data, posts);
}
