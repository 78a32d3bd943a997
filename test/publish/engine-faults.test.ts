import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { asText, contentsOf } from "../../src/cli/local/site.ts";
import { IndexCache } from "../../src/precompute/pages/index-cache.ts";
import { StoredPages } from "../../src/precompute/pages/lookup.ts";
import { collectGarbage } from "../../src/publish/garbage.ts";
import { KEPT_RELEASES } from "../../src/publish/history.ts";
import { IndexStore } from "../../src/search/head.ts";
import { StorageError } from "../../src/storage/bucket.ts";
import { MemoryBudget } from "../../src/support/memory-budget.ts";
import { standInStorage } from "../../src/worker/coordinator.ts";
import { runJob } from "../../src/worker/scheduled.ts";
import { newContext } from "../../src/worker/services.ts";
import { post } from "../support/blog.ts";
import { startDataSource } from "../support/data-source.ts";
import { startGitServer } from "../support/git.ts";
import { newEngine } from "../support/live-site.ts";
import { FAULTS, strike } from "./faults.ts";
import { type Around, createWorld, publish, type World } from "./world.ts";

const HOUR = 3_600_000;
const [source, server] = await Promise.all([startDataSource(), startGitServer({ frozen: true })]);
const repository = server.create("site");

const version = (mark: string) => ({
  ...source.files,
  "hugo.toml": `baseURL = "https://example.org/"\ntitle = "${mark}"\ndisableKinds = ["taxonomy", "term", "section"]`,
  "assets/site.css": `a::after { content: "${mark}" }`,
  "layouts/all.html": `{{ (resources.Get "site.css" | minify | fingerprint).RelPermalink }}
{{ .Content }} {{ range site.RegularPages.Related . }}{{ .Title }}{{ end }}`,
  "content/first.md": post(`First ${mark}`, "keywords: [tea]"),
  [`content/${mark}.md`]: post(`Second ${mark}`, "keywords: [tea]"),
});

const isolate = (world: World, around?: Around, env = {}) => ({
  ...world.publisher(around),
  engine: newEngine(),
  env,
  objectStorage: standInStorage(() => {}),
  isolate: { memory: new MemoryBudget(48 << 20), pageIndex: new IndexCache(), platform: { sleep: async () => {} } },
});

/** What a new isolate gives readers, with whatever the job has stored so far. */
async function served(world: World) {
  const services = isolate(world);
  const { bucket, pointer } = services.store;
  const { live } = await pointer.read(bucket);
  const [edition, context] = [
    services.engine.open(live, { now: world.time, audience: "public" }),
    newContext(services),
  ];
  const site = { found: await edition.search(context, new IndexStore(bucket), "text") };
  const pages = StoredPages.of((await new IndexCache().read(bucket)).index, live, world.time);
  const precomputed = [];
  for await (const { path, output } of edition.walk(context)) {
    const location = pages?.locate(path);
    const stored = location && (await pages.read(bucket, path, location, world.time));
    if (stored) precomputed.push(path);
    site[path] = asText((output.kind === "document" && stored?.body) || (await contentsOf(context, output)));
  }
  return { site, precomputed };
}

async function finishJob(services) {
  if (!(await runJob(services))) throw new Error("the job did not finish");
}

/** A full history, with a dead release and its results waiting to be collected. */
const start = createWorld();

beforeAll(async () => {
  for (const method of ["error", "warn"]) vi.spyOn(console, method).mockImplementation(() => {});
  repository.push(version("new"));
  start.time = Date.now();
  await publish(isolate(start), version("dead"));
  await finishJob(isolate(start));
  const services = isolate(start);
  for (let count = 0; count < KEPT_RELEASES; count++) await publish(services, version("old"));
  await finishJob(services);
  start.time += 60_000;
});
afterAll(() => [source.stop(), server.stop()]);

const WORK = {
  "a publish": { run: (services) => publish(services, version("new")) },
  "garbage collection": { run: collectGarbage },
  "the job, with a new commit": { run: finishJob, env: { DECKLE_GIT_URL: repository.url } },
  "the job, with new remote data": { run: finishJob, books: '["two"]', wait: HOUR },
};

describe.each(Object.entries(WORK))("%s, on the real engine", (_, { run, env, books = '["one"]', wait = 0 }) => {
  const begin = () => Object.assign(createWorld(start), { time: start.time + wait });
  const finish = async (world: World) => {
    await run(isolate(world, undefined, env));
    world.time += 7 * HOUR;
    await finishJob(isolate(world, undefined, env));
    return served(world);
  };

  test("keeps the site whole when each storage operation in turn goes wrong", { timeout: 300_000 }, async () => {
    source.answer.body = books;
    const [before, after] = [await served(begin()), await finish(begin())];
    expect(after.precomputed).toContain("/index.xml");
    const faults = Object.keys(FAULTS);
    const counted = begin();
    await run(isolate(counted, undefined, env));
    expect(counted.log.length).toBeGreaterThan(10);
    for (const [at, operation] of counted.log.entries()) {
      // A read can only fail, so the kinds of fault take turns there.
      for (const fault of /^(put|delete)/.test(operation) ? faults : [faults[at % faults.length]]) {
        const world = begin();
        const { around, state } = strike(fault, at);
        await run(isolate(world, around, env)).catch((error) => expect(error).toBeInstanceOf(StorageError));
        const what = `${state.struck} ${fault}`;
        expect([before.site, after.site], what).toContainEqual((await served(world)).site);
        expect(await finish(world), what).toEqual(after);
        expect(world.keys("drafts/"), what).toEqual([]);
      }
    }
  });
});
