import { readFileSync } from "node:fs";
import { median, type Run, repeat, report, run } from "./measure.ts";
import { type Fetched, Server } from "./server.ts";
import { type Post, postsOf } from "./site.ts";

const WARM_UP = 300;
const MEASURED = 300;

/** Posts that nobody has asked for, in an isolate that has served some hundreds of others. */
export async function unvisited(server: Server, posts: readonly Post[], beside?: () => Promise<Fetched>) {
  const visits = await repeat(WARM_UP + MEASURED, async (turn) => ({
    page: await server.fetch((posts[turn] as Post).url),
    other: await beside?.(),
  }));
  const measured = visits.slice(WARM_UP);
  return {
    ms: median(measured.map(({ page }) => page.ms)),
    rounds: Math.max(...measured.map(({ page }) => page.rounds)),
    besideMs: median(measured.map(({ other }) => other?.ms ?? 0)),
  };
}

/** Two words from a post's text. */
export const searchFor = ({ file }: Post): string =>
  `/_deckle/search?q=${readFileSync(file, "utf8")
    .match(/\b[a-z]{6,}\b/g)
    ?.slice(-2)
    .join("+")}`;

async function requestsPerSecond(url: string): Promise<number> {
  const { output } = await run("wrk", ["-t1", "-c16", "-d1s", url]);
  if (/Non-2xx|Socket errors/.test(output)) throw new Error(`requests failed under load:\n${output}`);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(output)?.[1]);
}

/** The first request to each of a few newly started Workers. */
export async function firstPages(data: string, posts: readonly Post[], latency: number): Promise<Fetched[]> {
  return repeat(9, async (turn) => {
    await using server = await Server.start({ data, latency });
    await server.warmStorage();
    return await server.fetch((posts.at(-1 - turn) as Post).url);
  });
}

/** What a reader waits for, beside a Worker that does nothing. */
export async function reading(site: string, hugo: Run, latency: number): Promise<void> {
  const posts = postsOf(site);
  const data = await warmIsolate(site, posts, latency);
  const first = await firstPages(data, posts, latency);
  report("First page in a new isolate", median(first.map(({ ms }) => ms)), "ms", {
    of: ["Hugo", hugo.ms],
    atMost: 0.01,
  });
  report("Its rounds to storage, at most", Math.max(...first.map(({ rounds }) => rounds)), "", { atMost: 5 });
}

async function warmIsolate(site: string, posts: readonly Post[], latency: number): Promise<string> {
  await using server = await Server.start({ latency });
  await using bare = await Server.start({ worker: "bare" });
  await server.publish(site);
  await server.finishJobs();
  const { url } = posts.at(-10) as Post;
  await bare.fetch("/", "PUT", {}, (await server.fetch(url)).body);

  const { ms, rounds, besideMs } = await unvisited(server, posts, () => bare.fetch("/object"));
  report("Unvisited post in a warm isolate, median", ms, "ms", {
    of: ["one R2 object", besideMs + latency],
    atMost: 4,
  });
  report("Its rounds to storage, at most", rounds, "", { atMost: 2 });
  const searches = await repeat(10, (turn) => server.fetch(searchFor(posts[turn] as Post)));
  report("Search, median", median(searches.map(({ ms }) => ms)), "ms");
  report("Its rounds to storage, at most", Math.max(...searches.map(({ rounds }) => rounds)), "", { atMost: 3 });
  // A shared machine's speed drifts, so the two take short turns, and the pair with the median ratio is reported.
  const pairs = await repeat(21, async () => ({
    ours: await requestsPerSecond(server.url + url),
    theirs: await requestsPerSecond(bare.url),
  }));
  const { ours, theirs } = pairs.sort((a, b) => a.ours / a.theirs - b.ours / b.theirs)[10] as (typeof pairs)[number];
  report("Cached page", ours, "requests/s", { of: ["constant bytes", theirs], atLeast: 0.8 });
  return server.data;
}
