import { hash } from "node:crypto";
import { expect, onTestFinished, test } from "vitest";
import { blog, post, sourceOf } from "../support/blog.ts";
import { scratchFolder } from "../support/folders.ts";
import { startWorker } from "../support/worker.ts";

/** Many terms, and a feed of some size. */
const site = blog({
  "content/posts/long.md": post("Long", `tags: [${Array.from({ length: 40 }, (_, index) => `t${index}`)}]`),
  "content/posts/longer.md": post("Longer", `description: x\nsummary: ${"word ".repeat(30_000)}`),
});
/** Only a site of 500 pages has its related-content index stored. */
const large = blog({
  "content/posts/wide.md": post("Wide", `categories: [${Array.from({ length: 500 }, (_, at) => `c${at}`)}]`),
});
const OUTPUTS = ["/index.xml", "/posts/index.xml", "/tags/tea/index.xml", "/sitemap.xml"];

test("the scheduled handler changes where outputs come from, never their bytes", async () => {
  const data = scratchFolder();
  const [plain, publisher] = [await startWorker(), await startWorker({ data })];
  onTestFinished(() => plain.stop());
  await plain.publish(site);
  const rendered = await Promise.all([...OUTPUTS, "/posts/second/"].map((path) => plain.get(path)));
  expect(rendered.map(sourceOf)).toEqual(rendered.map(() => "render"));
  await publisher.publish(site);
  await publisher.runScheduled();
  await publisher.stop();

  const worker = await startWorker({ data });
  onTestFinished(() => worker.stop());
  for (const [index, path] of OUTPUTS.entries()) {
    const response = await worker.get(path);
    expect([path, sourceOf(response)]).toEqual([path, "precomputed"]);
    expect(response.headers.get("etag")).toBe(rendered[index].headers.get("etag"));
    expect(await response.text()).toBe(await rendered[index].text());
  }
  const related = await worker.text("/posts/second/");
  expect(related).toMatch(/See also:.* First/);
  expect(related).toBe(await rendered[OUTPUTS.length].text());
});

test("a new isolate takes related lists from the index that the job stored", async () => {
  const data = scratchFolder();
  const publisher = await startWorker({ data });
  await publisher.publish(large);
  await publisher.finishJobs();
  expect(await publisher.text("/posts/second/index.html")).toContain("See also: First</p>");
  // With its keywords taken out, the stored index gives a list that no render would.
  const kv = await publisher.miniflare.getKVNamespace("KV");
  const { name } = (await kv.list()).keys.find(({ name }) => name.includes("/related/"));
  const stored = await kv.get(name, "json");
  await kv.put(name, JSON.stringify({ ...stored, indices: stored.indices.map(() => []) }));
  await (await publisher.miniflare.getR2Bucket("BUCKET")).delete("pages/v1/index");
  await publisher.stop();

  const worker = await startWorker({ data });
  onTestFinished(() => worker.stop());
  const response = await worker.get("/posts/second/");
  expect([sourceOf(response), await response.text()]).toEqual(["render", expect.stringContaining("See also:</p>")]);
});

test("an idle job writes nothing", async () => {
  const worker = await startWorker();
  onTestFinished(() => worker.stop());
  await worker.publish(large);
  await worker.finishJobs();
  const bucket = await worker.miniflare.getR2Bucket("BUCKET");
  const kv = await worker.miniflare.getKVNamespace("KV");
  const stored = async () => ({
    objects: (await bucket.list()).objects.map(({ key, version }) => [key, version]),
    values: (await kv.list()).keys,
  });
  const before = await stored();
  expect(before.values.length).toBeGreaterThan(0);
  await worker.runScheduled();
  expect(await (await worker.admin("/_deckle/jobs", { method: "POST" })).json()).toEqual({ done: true });
  expect(await stored()).toEqual(before);
});

test("a JSON index too long to hold is streamed to its reader and to storage, with the same bytes", async () => {
  const data = scratchFolder();
  const [plain, publisher] = [await startWorker(), await startWorker({ data })];
  onTestFinished(() => plain.stop());
  const files = {
    "hugo.toml": 'baseURL = "https://e.org/"\noutputs.home = ["html", "json"]',
    "layouts/all.html": "Home",
    "layouts/home.json": `{{ $all := slice }}{{ range 1500 }}{{ $all = $all | append (print . (strings.Repeat 1000 "é<")) }}{{ end }}{{ jsonify $all }}`,
  };
  await plain.publish(files);
  const rendered = await plain.get("/index.json");
  const text = await rendered.text();
  expect(JSON.parse(text)).toEqual(Array.from({ length: 1500 }, (_, at) => at + "é<".repeat(1000)));
  expect(rendered.headers.get("etag")).toBe(`"${hash("sha1", text, "base64url")}"`);
  expect((await plain.get("/index.json", { headers: { "if-none-match": rendered.headers.get("etag") } })).status).toBe(
    304,
  );
  await publisher.publish(files);
  await publisher.finishJobs();
  await publisher.stop();

  const worker = await startWorker({ data });
  onTestFinished(() => worker.stop());
  const stored = await worker.get("/index.json");
  expect([sourceOf(stored), stored.headers.get("etag")]).toEqual(["precomputed", rendered.headers.get("etag")]);
  expect((await stored.text()) === text).toBe(true);
});
