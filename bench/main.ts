import { cpus } from "node:os";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { scratchFolder, starterBlog } from "../test/support/folders.ts";
import { firstVisit } from "./first-visit.ts";
import { free } from "./free.ts";
import { importing } from "./importing.ts";
import { ROOT, type Run, run } from "./measure.ts";
import { posting } from "./posting.ts";
import { reading } from "./reading.ts";
import { HEAP, scale, withCappedHeap } from "./scale.ts";
import { ensureSite } from "./site.ts";
import { soak } from "./soak.ts";
import { sharedIndex, storing, withSharedIndex } from "./storing.ts";
import { theme } from "./theme.ts";
import { building, writing } from "./writing.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    sites: { type: "string", default: join(ROOT, ".deckle/bench") },
    hugo: { type: "string", default: "hugo" },
    latency: { type: "string", default: "0" },
    minutes: { type: "string", default: "10" },
    theme: { type: "string", multiple: true },
  },
});

const siteOf = (posts: number) => ensureSite(resolve(values.sites, String(posts)), posts);
const latency = Number(values.latency);
/** Sites on real themes are other people's work, so the only one at hand is the starter blog. */
const themed = values.theme?.map((folder) => resolve(folder)) ?? [starterBlog()];
const builds = new Map<string, Run>();

async function hugoOn(site: string): Promise<Run> {
  const args = ["--source", site, "--destination", scratchFolder(), "--noBuildLock", "--quiet"];
  builds.set(site, builds.get(site) ?? (await run(values.hugo, args)));
  return builds.get(site) as Run;
}

const besideHugo = async (site: string, measure: (site: string, hugo: Run, latency: number) => Promise<void>) =>
  measure(site, await hugoOn(site), latency);

async function eachThemed(measure: (site: string) => Promise<void>): Promise<void> {
  for (const site of themed) {
    console.log(` ${values.theme ? basename(site) : "The starter blog"}`);
    await measure(site);
  }
}

const SUITES: Record<string, [title: string, measure: () => Promise<void>]> = {
  "first-visit": ["A first visit, with 40 ms on each storage call", () => eachThemed(firstVisit)],
  writing: ["Writing, at 10,000 posts", () => besideHugo(siteOf(10_000), writing)],
  storing: ["Storing pages, at 10,000 posts", () => storing(siteOf(10_000), latency)],
  index: ["200 posts that link one index", () => besideHugo(withSharedIndex(siteOf(200)), sharedIndex)],
  building: ["Building, at 10,000 posts", () => besideHugo(siteOf(10_000), building)],
  reading: ["Reading, at 10,000 posts", () => besideHugo(siteOf(10_000), reading)],
  scale: ["100,000 posts", () => scale(siteOf(1000), siteOf(10_000), siteOf(100_000))],
  importing: ["Importing a WordPress export", importing],
  soak: [
    "Mixed load, at 10,000 posts",
    () => withCappedHeap(HEAP.ofIsolate, () => soak(siteOf(10_000), Number(values.minutes))),
  ],
  free: ["The Free plan, with 500 posts added", () => eachThemed((site) => free(site, siteOf(500)))],
  posting: ["Posting, with 500 posts added", () => eachThemed((site) => posting(site, siteOf(500), latency))],
  theme: [
    "With 10,000 posts added",
    () => withCappedHeap(HEAP.ofIsolate, () => eachThemed((site) => theme(site, siteOf(10_000)))),
  ],
};

console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}, ${latency} ms added to storage`);
for (const name of positionals.length > 0
  ? positionals
  : ["first-visit", "writing", "storing", "building", "reading", "scale"]) {
  const suite = SUITES[name];
  if (!suite) throw new Error(`there is no suite "${name}"; choose from ${Object.keys(SUITES).join(", ")}`);
  console.log(suite[0]);
  await suite[1]();
}
