import { expect, test } from "vitest";
import { storedSite } from "../precompute/site.ts";
import { listen } from "../support/feeds.ts";

const MINUTE = 60_000;

/** A home page that shows a remote file. Its source answers as GitHub's API does, with an ETag and a minute's life. */
async function setUp() {
  const source = { text: "one", statuses: [] };
  const origin = await listen(({ headers }, response) => {
    const etag = `"${source.text}"`;
    source.statuses.push(headers["if-none-match"] === etag ? 304 : 200);
    response.writeHead(source.statuses.at(-1), { etag, "cache-control": "max-age=60", "content-type": "text/plain" });
    response.end(source.text);
  });
  const site = await storedSite({
    "hugo.toml": `baseURL = "https://example.org/"\nsecurity.http.urls = ['^${origin}/']`,
    "layouts/home.html": `{{ (resources.GetRemote "${origin}/stars").Content }}`,
  });
  const after = async (minutes: number) => {
    site.wait(minutes * MINUTE);
    await site.job.runJob();
  };
  return { source, site, after };
}

test("a source is asked four times an hour at most, and conditionally", async () => {
  const { source, after } = await setUp();
  for (let minutes = 0; minutes < 40; minutes += 4) await after(4);
  expect(source.statuses).toEqual([200, 304, 304]);
});

test("replaced copies are deleted, and the one in use is kept", async () => {
  const { source, site, after } = await setUp();
  const copies = () => site.world.keys("derived/").filter((key) => key.includes("/bytes/")).length;
  for (source.text of ["two", "three", "four"]) await after(16);
  expect(copies()).toBe(4);
  for (let day = 0; day < 3; day++) await after(25 * 60);
  expect([copies(), (await site.withoutStore().get("/")).body]).toEqual([1, "four"]);
});
