import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { asText, contentsOf } from "../../src/cli/local/site.ts";
import { collectGarbage } from "../../src/publish/garbage.ts";
import { KEPT_RELEASES, rollBack } from "../../src/publish/history.ts";
import { blog, post } from "../support/blog.ts";
import { liveSite } from "../support/live-site.ts";
import { runs } from "../support/runs.ts";
import { DAY, edit, retitle, START } from "./edits.ts";

type LiveSite = Awaited<ReturnType<typeof liveSite>>;

/** All that a reader or the owner can learn of a site. */
async function everything(site: LiveSite, audience = "public") {
  const { edition, context } = await site.open(audience);
  const seen = { endsAt: edition.endsAt, hidden: await edition.hiddenPages(context) };
  for await (const { file, output } of edition.walk(context)) seen[file] = asText(await contentsOf(context, output));
  // Fingerprinted files outlast the pages that linked them, for readers who still have those.
  const texts = Object.values(seen).join();
  for (const file in seen) if (/\.\w{64}\./.test(file) && !texts.includes(file)) delete seen[file];
  await site.index();
  return { ...seen, found: await site.search("tea") };
}

async function expectAsFresh(site: LiveSite, files: Record<string, string>, audience?: string) {
  const fresh = await liveSite(files, site.world.time);
  const expected = await everything(fresh, audience);
  expect(await everything(site, audience)).toEqual(expected);
  return expected;
}

test("a series of edits gives the same site as one fresh publish", async () => {
  const publishes = fc.array(fc.array(edit, { minLength: 1, maxLength: 3 }), {
    minLength: 1,
    maxLength: 12,
    size: "max",
  });
  const property = fc.asyncProperty(publishes, async (series) => {
    const files = { ...START };
    const site = await liveSite(files);
    await everything(site);
    for (const edits of series) {
      for (const { apply } of edits) apply(files);
      await site.publish(files);
      await expectAsFresh(site, files);
      site.world.time += DAY;
    }
    site.restart();
    await expectAsFresh(site, files);
    await expectAsFresh(site, files, "owner");
  });
  await fc.assert(property, runs(8));
});

test("edits to titles and params keep the page tree's shape where they can, and give the same site", async () => {
  const files = { ...START };
  const hiding = ["private: true", "draft: true"];
  for (const [at, path] of Object.keys(files)
    .filter((path) => path.endsWith(".md"))
    .entries())
    files[path] = files[path].replace(/date: .*/, `date: 2024-01-1${at % 5}\n${hiding[at - 1] ?? ""}`);
  const site = await liveSite(files);
  const shape = async () => {
    const { edition, context } = await site.open("public");
    return (await edition.start(context)).edition.project.pageTree.trees;
  };
  const wasKept = new Set();
  for (const { apply } of fc.sample(retitle, runs(14))) {
    const before = await shape();
    apply(files);
    await site.publish(files);
    wasKept.add((await shape()) === before);
    await expectAsFresh(site, files);
  }
  expect(wasKept).toEqual(new Set([true, false]));
});

test("a release stays whole once those that it grew from are collected, through rollbacks too", async () => {
  let files = { ...START };
  const site = await liveSite(files);
  const { live } = await site.publisher.store.pointer.read(site.publisher.store.bucket);
  expect(live.tree.length).toBeGreaterThan(8);
  for (const [at, { apply }] of fc.sample(edit, { seed: 8, numRuns: 3 * KEPT_RELEASES }).entries()) {
    const before = { ...files };
    apply(files);
    await site.publish(files);
    if (at % 7 === 6) {
      await rollBack(site.publisher);
      files = before;
      await site.publish(files);
    }
    site.world.time += DAY / 4;
    await collectGarbage(site.publisher);
  }
  expect(site.world.keys("releases/")).toHaveLength(KEPT_RELEASES);
  site.restart();
  expect(Object.keys(await expectAsFresh(site, files)).length).toBeGreaterThan(50);
});

test("a page tree does not keep the trees before it alive", async () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const site = await liveSite(blog());
  const trees = [];
  for (let edit = 0; edit < 14; edit++) {
    await site.publish(blog({ "content/posts/new.md": post("New", `tags: [t${edit}]`) }));
    const { edition, context } = await site.open();
    trees.push(new WeakRef((await edition.start(context)).edition.project.pageTree));
  }
  await new Promise(setImmediate);
  collect();
  expect([trees[0].deref(), trees.at(-1).deref()]).toEqual([undefined, expect.anything()]);
});
