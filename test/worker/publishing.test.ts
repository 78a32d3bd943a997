import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { blog, lastLine, post, sourceOf } from "../support/blog.ts";
import { deckle } from "../support/cli.ts";
import { scratchFolder, writeSite } from "../support/folders.ts";
import { startWorker } from "../support/worker.ts";

async function start(options?) {
  const worker = await startWorker(options);
  onTestFinished(() => worker.stop());
  return worker;
}

test("an edit shows at once, an unchanged page keeps its tag, and a rollback undoes it", async () => {
  const worker = await start();
  const site = writeSite(blog({ "content/posts/third.md": post("Third", "", "Before.") }));
  await worker.publish(site);
  expect(await worker.text("/posts/third/")).toContain("Before.");
  const etag = (await worker.get("/posts/first/")).headers.get("etag");

  writeSite({ "content/posts/third.md": post("Third", "", "After.") }, site);
  expect((await worker.publish(site)).stdout).toContain("Sent 1 of 8 files");
  expect(await worker.text("/posts/third/")).toContain("After.");
  expect((await worker.get("/posts/first/", { headers: { "if-none-match": etag } })).status).toBe(304);

  await worker.run("rollback");
  expect(await worker.text("/posts/third/")).toContain("Before.");
  const releases = JSON.parse((await worker.run("releases", "--json")).stdout);
  expect(releases.map(({ live }) => live)).toEqual([false, true]);
  expect((await worker.run("status")).stdout).toContain(`Live: ${releases[1].id}`);
});

test("a broken site is refused with its file and line, and the old release stays", async () => {
  const worker = await start();
  await worker.publish(blog());
  for (const [file, text, line] of [
    ["layouts/page.html", "<p>\n{{ nonesuch .Title }}", "{{ nonesuch .Title }}"],
    ["content/posts/first.md", "+++\ntitle = = 1\n+++\n", "title = = 1"],
    ["hugo.toml", "title = 'a'\nbaseURL = = 1", "baseURL = = 1"],
  ]) {
    const { code, stderr } = await worker.run("publish", writeSite(blog({ [file]: text })));
    expect(code).toBe(1);
    expect(stderr).toContain(`${file}:2`);
    expect(stderr).toContain(`2 | ${line}`);
    expect(await worker.text("/posts/first/")).toContain("The text of First.");
  }
  expect((await worker.run("status")).stdout).toMatch(/failed at .*\n.*hugo\.toml:2/);
});

test("publishing needs the token, and repeated guesses are cut off", async () => {
  const worker = await start();
  const refused = await deckle(["publish", writeSite(blog()), "--url", worker.url], { env: { DECKLE_TOKEN: "no" } });
  expect([refused.code, refused.stderr]).toEqual([1, expect.stringContaining("refused the token")]);
  expect((await worker.get("/_deckle/jobs", { method: "POST" })).status).toBe(401);
  expect((await worker.get("/_deckle/api/v1/status")).status).toBe(401);

  const guess = () => worker.admin("/_deckle/api/v1/status", { headers: { authorization: "Bearer no" } });
  for (let count = 0; count < 20; count++) await guess();
  expect((await guess()).status).toBe(429);
  expect((await worker.admin("/_deckle/api/v1/status", { headers: { "cf-connecting-ip": "192.0.2.1" } })).ok).toBe(
    true,
  );
});

test("publishing is off when the Worker has no token", async () => {
  const worker = await start({ variables: { DECKLE_TOKEN: "" } });
  expect((await worker.get("/_deckle/health")).status).toBe(200);
  expect((await worker.run("publish", writeSite(blog()))).stderr).toContain("publishing is off");
  expect((await worker.get("/")).status).toBe(404);
});

test("a base URL with a path is served under that path", async () => {
  const worker = await start();
  await worker.publish(blog({ "static/a.txt": "a" }), "--base-url", "https://example.org/blog/");
  expect(await worker.text("/blog/")).toContain('href="/blog/posts/first/"');
  expect(await worker.text("/blog/a.txt")).toBe("a");
  expect((await worker.get("/posts/first/")).status).toBe(404);
});

test("after a restart the site is served, a page that was read twice from the Cache API", async () => {
  const data = scratchFolder();
  const before = await startWorker({ data });
  await before.publish(blog());
  await before.text("/posts/first/");
  const page = await before.text("/posts/first/");
  await before.finishJobs();
  await before.stop();

  const after = await start({ data });
  const response = await after.get("/posts/first/");
  expect([sourceOf(response), await response.text()]).toEqual(["cache", page]);
  expect(await after.text("/posts/second/")).toContain("The text of Second.");
});

test("a post appears and another expires on its second, with no publish and no cron", async () => {
  const worker = await start();
  await worker.publish(blog());
  const at = Math.ceil(Date.now() / 1000) * 1000 + 8000;
  const instant = new Date(at).toISOString().replace(".000", "");
  const { stdout } = await worker.publish(
    blog({
      "content/posts/soon.md": post("Soon", `date: ${instant}`),
      "content/posts/going.md": post("Going", `expiryDate: ${instant}`),
    }),
  );
  expect(stdout).toMatch(new RegExp(`content/posts/soon.md +scheduled, appears at ${instant}`));
  const lists = ["/", "/posts/", "/index.xml", "/sitemap.xml"];
  const seen = async (name) => [
    (await worker.get(`/posts/${name}/`)).ok,
    ...(await Promise.all(lists.map(async (path) => (await worker.text(path)).includes(`/posts/${name}/`)))),
  ];
  await worker.finishJobs();
  const early = [await seen("soon"), await seen("going")];
  expect(Date.now()).toBeLessThan(at);
  expect(early).toEqual([Array(5).fill(false), Array(5).fill(true)]);

  await sleep(at - Date.now() + 10);
  expect(sourceOf(await worker.get("/index.xml"))).toBe("precomputed");
  expect([await seen("soon"), await seen("going")]).toEqual([Array(5).fill(true), Array(5).fill(false)]);
});

test("a preview shows drafts, keeps its links inside, and leaves the live site alone", async () => {
  const worker = await start();
  await worker.publish(blog());
  const files = {
    "content/posts/draft.md": post("Unfinished", "draft: true", "[Back](/posts/first/)"),
    "content/posts/diary.md": post("Diary", "private: true"),
  };
  const url = lastLine((await worker.publish(blog(files), "--preview", "idea")).stdout);
  const root = new URL(url).pathname;
  const response = await worker.get(`${root}posts/draft/`);
  expect(response.headers.get("x-robots-tag")).toContain("noindex");
  expect(response.headers.get("cache-control")).toBe("private, no-store");
  const html = await response.text();
  expect(html).toContain(`<a href="${root}posts/first/">Back</a>`);
  expect(html).not.toMatch(/href="\/(?!_deckle\/preview)|Diary/);
  expect(await worker.text(url)).toContain("Unfinished");

  expect((await worker.get("/posts/draft/")).status).toBe(404);
  expect((await worker.get(`/_deckle/preview/${"0".repeat(32)}/`)).status).toBe(404);
});
