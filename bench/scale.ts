import { type Part, publishEdit, withEdit } from "./edits.ts";
import { median, milliseconds, repeat, report } from "./measure.ts";
import { firstPages, searchFor, unvisited } from "./reading.ts";
import { Server } from "./server.ts";
import { type Post, postsOf } from "./site.ts";

const ISOLATE_MEGABYTES = 128;
const WITH_THE_JOB_MEGABYTES = 100;
const MOST_SUBREQUESTS = 10_000;
const MOST_CPU_MS = 30_000;
const EVERY_KIND_OF_URL = ["/", "/posts/", "/posts/page/900/", "/tags/", "/index.xml", "/feed.xml", "/sitemap.xml"];

/** The old generation's sizes that leave room, within 128 MB and within 100, for buffers and the young generation. */
export const HEAP = { ofIsolate: 96, ofLargestJob: 72 };

/** V8 lets garbage fill whatever room it has, so what work needs shows only under a cap. workerd dies if it is passed. */
export async function withCappedHeap<T>(megabytes: number, work: () => Promise<T>): Promise<T> {
  process.env.MINIFLARE_WORKERD_V8_FLAGS = `--max-old-space-size=${megabytes} --max-semi-space-size=4`;
  try {
    return await work();
  } finally {
    delete process.env.MINIFLARE_WORKERD_V8_FLAGS;
  }
}

async function editCost(server: Server, site: string, part: Part) {
  const post = postsOf(site)[0] as Post;
  // After a new title every stored page is due, so the later edits meet the job at work.
  const counts = await repeat(5, () =>
    withEdit(post, part, async (mark) => {
      await server.counts();
      await publishEdit(server, site, post, mark);
      return server.counts();
    }),
  );
  return { uploaded: median(counts.map(({ uploaded }) => uploaded)), busy: median(counts.map(({ busy }) => busy)) };
}

/** Publishes a site and runs its job, and gives the folder of its storage. */
async function store(site: string): Promise<string> {
  await using server = await Server.start();
  await server.publish(site);
  await server.finishJobs();
  return server.data;
}

async function baseline(site: string) {
  await using server = await Server.start({ worker: "probe", data: await store(site) });
  const { ms } = await unvisited(server, postsOf(site));
  const cost = (part: Part) => editCost(server, site, part);
  return { ms, text: await cost("text"), title: await cost("title"), tag: await cost("tag") };
}

export async function withinLimits(
  server: Server,
  name: string,
  work: () => Promise<unknown>,
  megabytes = ISOLATE_MEGABYTES,
): Promise<void> {
  await server.counts();
  const inspector = await server.inspector();
  let peak = 0;
  const ms = await milliseconds(async () => {
    peak = await inspector.peakDuring(work);
  });
  const { mostCalls, longest } = await server.counts();
  report(name, ms, "ms");
  report("  memory seen, with buffers and garbage", peak, "MB", { atMost: megabytes });
  report("  storage calls in one invocation", mostCalls, "", { atMost: MOST_SUBREQUESTS });
  report("  longest invocation, waits included", longest, "ms", { atMost: MOST_CPU_MS });
}

/** As `store`, and reports what that takes. */
async function storeLargest(site: string): Promise<string> {
  await using server = await Server.start({ worker: "probe" });
  await withinLimits(server, "First publish", () => server.publish(site));
  await withinLimits(server, "Scheduled job, until done", () => server.finishJobs(), WITH_THE_JOB_MEGABYTES);
  report("  memory held after it", await (await server.inspector()).liveMegabytes(), "MB");
  return server.data;
}

/** The largest site in one isolate, beside the two smaller ones. */
export async function scale(small: string, medium: string, large: string): Promise<void> {
  const data = await withCappedHeap(HEAP.ofLargestJob, () => storeLargest(large));
  await withCappedHeap(HEAP.ofIsolate, () => readAndEdit(small, medium, large, data));
}

async function readAndEdit(small: string, medium: string, large: string, data: string): Promise<void> {
  const [atSmall, atMedium] = [await baseline(small), await baseline(medium)];
  const posts = postsOf(large);
  {
    await using server = await Server.start({ worker: "probe", data });
    await withinLimits(server, "Lists, feeds, sitemap and search", async () => {
      for (const url of [...EVERY_KIND_OF_URL, searchFor(posts[0] as Post)]) await server.fetch(url);
    });
    const { ms, rounds } = await unvisited(server, posts);
    report("Unvisited post in a warm isolate, median", ms, "ms", { of: ["1,000 posts", atSmall.ms], atMost: 2 });
    report("Its rounds to storage, at most", rounds, "", { atMost: 2 });
    const peak = await (await server.inspector()).peakDuring(async () => {
      for (const part of ["text", "title", "tag"] as const) {
        const { uploaded, busy } = await editCost(server, large, part);
        report(`Edit of a ${part}: uploaded`, uploaded, "bytes", {
          of: ["10,000 posts", atMedium[part].uploaded],
          atMost: 3,
        });
        report(`Edit of a ${part}: the Worker's time`, busy, "ms", {
          of: ["10,000 posts", atMedium[part].busy],
          atMost: 3,
        });
      }
    });
    report("Memory seen in those edits and their jobs", peak, "MB", { atMost: ISOLATE_MEGABYTES });
    report("Memory held at the end", await (await server.inspector()).liveMegabytes(), "MB", {
      atMost: ISOLATE_MEGABYTES,
    });
  }
  report("First page in a new isolate", median((await firstPages(data, posts, 0)).map(({ ms }) => ms)), "ms");
}
