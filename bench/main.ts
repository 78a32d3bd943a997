import { cpus } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { scratchFolder } from "../test/support/folders.ts";
import { importing } from "./importing.ts";
import { ROOT, type Run, run } from "./measure.ts";
import { reading } from "./reading.ts";
import { scale, withCappedHeap } from "./scale.ts";
import { ensureSite } from "./site.ts";
import { soak } from "./soak.ts";
import { theme } from "./theme.ts";
import { building, writing } from "./writing.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    sites: { type: "string", default: join(ROOT, ".deckle/bench") },
    hugo: { type: "string", default: "hugo" },
    latency: { type: "string", default: "0" },
    minutes: { type: "string", default: "10" },
    theme: { type: "string" },
  },
});

const siteOf = (posts: number) => ensureSite(resolve(values.sites, String(posts)), posts);
const latency = Number(values.latency);
const builds = new Map<string, Run>();

async function hugoOn(site: string): Promise<Run> {
  const args = ["--source", site, "--destination", scratchFolder(), "--noBuildLock", "--quiet"];
  builds.set(site, builds.get(site) ?? (await run(values.hugo, args)));
  return builds.get(site) as Run;
}

const besideHugo = async (site: string, measure: (site: string, hugo: Run, latency: number) => Promise<void>) =>
  measure(site, await hugoOn(site), latency);

const SUITES: Record<string, [title: string, measure: () => Promise<void>]> = {
  writing: ["Writing, at 10,000 posts", () => besideHugo(siteOf(10_000), writing)],
  building: ["Building, at 10,000 posts", () => besideHugo(siteOf(10_000), building)],
  reading: ["Reading, at 10,000 posts", () => besideHugo(siteOf(10_000), reading)],
  scale: ["100,000 posts", () => withCappedHeap(() => scale(siteOf(1000), siteOf(10_000), siteOf(100_000)))],
  importing: ["Importing a WordPress export", importing],
  soak: ["Mixed load, at 10,000 posts", () => withCappedHeap(() => soak(siteOf(10_000), Number(values.minutes)))],
  theme: ["The site given with --theme", () => besideHugo(resolve(values.theme ?? "."), theme)],
};

console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}, ${latency} ms added to storage`);
for (const name of positionals.length > 0 ? positionals : ["writing", "building", "reading", "scale"]) {
  const suite = SUITES[name];
  if (!suite) throw new Error(`there is no suite "${name}"; choose from ${Object.keys(SUITES).join(", ")}`);
  console.log(suite[0]);
  await suite[1]();
}
