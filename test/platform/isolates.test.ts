import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { nodeToolchain } from "../../src/cli/local/toolchain.ts";
import { createWorker } from "../../src/worker/worker.ts";
import { isolateOf, storedSite } from "../precompute/site.ts";
import { blog, post } from "../support/blog.ts";
import { listen } from "../support/feeds.ts";

// A hub passes on what it fetches after a ping: https://www.w3.org/TR/websub/#content-distribution
test("a hub that fetches the feed from another isolate gets the new post", async () => {
  const fetched = [];
  const hub = await listen(async (request, response) => {
    const { pathname } = new URL(new URLSearchParams(await text(request)).get("hub.url"));
    if (pathname === "/feed.xml") fetched.push((await other.get(pathname)).body.includes("Fresh"));
    response.writeHead(204).end();
  });
  const files = (more = {}) =>
    blog({ "hugo.toml": `baseURL = "https://example.org/"\ndeckle.hub = "${hub}"`, ...more });
  const site = await storedSite(files());
  const other = isolateOf(site.world);
  await other.get("/feed.xml");
  await site.publish(files({ "content/posts/fresh.md": post("Fresh") }));
  for (let second = 0; second < 15; second += 3) {
    site.wait(3000);
    await site.job.runJob();
  }
  expect(fetched).toEqual([true]);
});

// https://developers.cloudflare.com/workers/runtime-apis/cache/ asks for the Worker's own host name in keys.
test("the edge cache's keys have the request's host, and made-up hosts add few", async () => {
  const site = await storedSite(blog());
  const keys = new Set<string>();
  const cache = { match: async (key) => void keys.add(key), put: async (key) => void keys.add(key) };
  const { store } = site.world.publisher();
  const platform = {
    storage: () => store,
    toolchain: () => nodeToolchain,
    edgeCache: () => cache,
    sleep: async () => {},
  };
  const worker = createWorker(platform).front;
  const get = (url: string) => worker.fetch(new Request(url), {}, { waitUntil() {} });
  await get("https://blog.example.com/?utm=1");
  expect([...keys]).toEqual([expect.stringMatching(/^https:\/\/blog\.example\.com\/_deckle\/cache\/\w+\/\w+$/)]);
  for (let host = 0; host < 10; host++) await get(`https://host-${host}.example.com/absent`);
  expect(new Set([...keys].map((key) => new URL(key).host)).size).toBe(4);
});
