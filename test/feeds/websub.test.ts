import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { tellHub } from "../../src/feeds/websub.ts";
import { writesIn } from "../publish/world.ts";
import { blog, post } from "../support/blog.ts";
import { listen } from "../support/feeds.ts";
import { liveSite } from "../support/live-site.ts";

const feedsIn = (...folders: string[]) =>
  folders
    .flatMap((folder) => ["feed.xml", "atom.xml", "feed.json"].map((name) => `https://example.org${folder}${name}`))
    .sort();

async function setUp() {
  const hub = { status: 204, heard: [] as string[] };
  const url = await listen(async (request, response) => {
    const form = new URLSearchParams(await text(request));
    if (form.get("hub.mode") === "publish") hub.heard.push(form.get("hub.url"));
    response.writeHead(hub.status).end();
  });
  const files = (more = {}) =>
    blog({ "hugo.toml": `baseURL = "https://example.org/"\n[deckle]\nhub = "${url}"`, ...more });
  const site = await liveSite(files());
  const finish = async () => {
    const { edition, context, bucket } = await site.open();
    const watched = { key: edition.key, hub: url, lists: (start, count) => edition.feedLists(context, start, count) };
    for (let step = 0; step < 50; step++) {
      const { done, waitMs = 0 } = await tellHub(bucket, watched, site.world.time);
      if (done) return;
      site.world.time += waitMs;
    }
    throw new Error("telling the hub does not finish");
  };
  /** What the hub hears from so many overlapping runs of the job. */
  const run = async (runs = 1) => {
    await Promise.all(Array.from({ length: runs }, finish));
    return hub.heard.splice(0).sort();
  };
  expect(await run()).toEqual(feedsIn("/"));
  return { hub, world: site.world, run, publish: (more) => site.publish(files(more)) };
}

test("the hub hears once of each feed that changed, and of no other", async () => {
  const { world, run, publish } = await setUp();
  const tags = Array.from({ length: 7 }, (_, at) => `t${at}`);
  const added = { "content/notes/a.md": post("A", `tags: [${tags}]`) };
  await publish(added);
  expect(await run(2)).toEqual(feedsIn("/", "/notes/", "/tags/", ...tags.map((tag) => `/tags/${tag}/`)));
  await publish({ ...added, "static/a.txt": "", "content/posts/draft.md": post("Draft", "draft: true") });
  expect(await run()).toEqual([]);
  world.log.length = 0;
  expect([await run(), writesIn(world.log)]).toEqual([[], []]);
});

test("a scheduled post is announced when its time has come", async () => {
  const { world, run, publish } = await setUp();
  await publish({ "content/posts/later.md": post("Later", "date: 2040-01-01") });
  expect(await run()).toEqual([]);
  world.time = Date.UTC(2040, 0);
  expect(await run()).toEqual(feedsIn("/", "/posts/"));
});

test("a hub that fails is told again, at once and then after pauses", async () => {
  const { hub, world, run, publish } = await setUp();
  await publish({ "content/a.md": post("A") });
  hub.status = 500;
  expect([await run(), await run(), await run(), await run()]).toEqual([feedsIn("/"), feedsIn("/"), feedsIn("/"), []]);
  hub.status = 204;
  world.time += 60_000;
  expect([await run(), await run()]).toEqual([feedsIn("/"), []]);
});
