import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { collectGarbage } from "../../src/publish/garbage.ts";
import { gitSourceOf } from "../../src/publish/git-source.ts";
import { syncGit } from "../../src/publish/git-sync.ts";
import { KEPT_RELEASES, listReleases, rollBack } from "../../src/publish/history.ts";
import { StorageError } from "../../src/storage/bucket.ts";
import { openStorage, readRelease } from "../../src/storage/store.ts";
import { startGitServer } from "../support/git.ts";
import { FAULTS, strike } from "./faults.ts";
import { contentsOf, createWorld, posts, publish, served, type World } from "./world.ts";

const OLD = posts(6);
const NEW = { ...posts(5), "content/post-0.md": "edited", "moved.md": "post 5" };

async function expectKeptWhole(world: World) {
  const publisher = world.publisher();
  for (const { id } of await listReleases(publisher)) {
    expect(await contentsOf(publisher, await readRelease(publisher.store.bucket, id))).toBeDefined();
  }
}

let server: Awaited<ReturnType<typeof startGitServer>>;
let source: ReturnType<typeof gitSourceOf>;
/** A full history, with dead releases and their results waiting to be collected. */
const start = createWorld();

beforeAll(async () => {
  server = await startGitServer({ frozen: true });
  const repository = server.create("site");
  repository.push(NEW);
  source = gitSourceOf({ DECKLE_GIT_URL: repository.url });
  const publisher = start.publisher();
  for (let i = 0; i <= KEPT_RELEASES; i++) {
    const { release } = await publish(publisher, { ...OLD, "content/post-1.md": `version ${i}` });
    await openStorage(publisher.store).precomputed.put(`${release}/feed`, Buffer.from(release));
  }
  await publish(publisher, OLD);
  start.time += 60_000;
});
afterAll(() => server.stop());

const WORK = {
  "a publish": { after: NEW, run: (publisher) => publish(publisher, NEW) },
  "garbage collection": { after: OLD, run: collectGarbage },
  "the scheduled job": {
    after: NEW,
    async run(publisher) {
      const [error] = (await syncGit(publisher, source)).errors;
      if (error) throw error;
      const { live } = await publisher.store.pointer.read(publisher.store.bucket);
      const { precomputed } = openStorage(publisher.store);
      const key = `${live.id}/feed`;
      if (!(await precomputed.get(key))) await precomputed.put(key, Buffer.from(live.id));
      // KV has cached the miss.
      expect(Buffer.from(await precomputed.get(key)).toString()).toBe(live.id);
    },
  },
};

describe.each(Object.entries(WORK))("%s", (_, { run, after }) => {
  test.each(Object.keys(FAULTS))("keeps the site whole when each storage operation in turn %s", async (fault) => {
    for (let at = 0; ; at++) {
      const world = createWorld(start);
      const { around, state } = strike(fault, at);
      const error = await run(world.publisher(around)).then(
        () => undefined,
        (error) => error,
      );
      if (!state.struck) return expect(at).toBeGreaterThan(10);
      if (error) expect(error, state.struck).toBeInstanceOf(StorageError);
      if (fault === "is told to slow down" && state.struck.startsWith("put")) expect(error).toBeUndefined();
      expect(error ? [OLD, after] : [after], state.struck).toContainEqual(await served(world));

      await collectGarbage(world.publisher());
      await run(world.publisher());
      world.time += 7 * 3_600_000;
      expect(await collectGarbage(world.publisher())).toEqual({ done: true });
      expect(await served(world), state.struck).toEqual(after);
      await expectKeptWhole(world);
      expect([world.keys("drafts/").length, world.keys("releases/").length]).toEqual([0, KEPT_RELEASES]);
    }
  });
});

test("racing publishes, rollbacks and collections give readers whole releases only", async () => {
  const delays = fc.array(fc.constantFrom(0, 0, 1, 3, 40, 400), { minLength: 31, maxLength: 31 });
  const property = fc.asyncProperty(delays, async (ticks) => {
    const world = createWorld(start);
    let turn = 0;
    const slow = () =>
      world.publisher(async (_, operation) => {
        for (let wait = ticks[turn++ % ticks.length]; wait >= 0; wait--) await undefined;
        return operation();
      });
    const sites = ["a", "b", "c"].map((mark) => ({ ...OLD, ...posts(3, mark) }));
    const known = [...sites, OLD, { ...OLD, "content/post-1.md": expect.stringMatching(/^version/) }];
    let isRacing = true;
    const repeat = async (work) => {
      while (isRacing) await work();
    };
    const reader = slow();
    const others = Promise.all([
      repeat(() => collectGarbage(slow())),
      repeat(async () => {
        const { live } = await reader.store.pointer.current(reader.store.bucket, () => {});
        expect(known).toContainEqual(await contentsOf(reader, live));
      }),
    ]);
    const publishers = sites.map(async (site) => {
      for (let i = 0; i < 9; i++) {
        await publish(slow(), site);
        if (i === 4) await rollBack(slow());
        world.time += 2500;
      }
    });
    await Promise.race([others, Promise.all(publishers)]).finally(() => {
      isRacing = false;
    });
    await others;
    await expectKeptWhole(world);
  });
  await fc.assert(property, { seed: 5, numRuns: 8, endOnFailure: true });
});
