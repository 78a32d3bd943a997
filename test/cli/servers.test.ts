import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { gitHost } from "../sources/support.ts";
import { blog, post } from "../support/blog.ts";
import { deckle, startDeckle } from "../support/cli.ts";
import { scratchFolder, writeSite } from "../support/folders.ts";

const PATIENT = { timeout: 30_000 };

async function start(...args: string[]) {
  const running = startDeckle([...args, "--port", "0"]);
  onTestFinished(() => void running.child.kill());
  await expect.poll(() => running.output.stdout + running.output.stderr, PATIENT).toContain("Serving on");
  const url = /http:\/\/[\w.]+:\d+/.exec(running.output.stdout)[0].replace("localhost", "127.0.0.1");
  return { ...running, url, text: async (path: string) => (await fetch(url + path)).text() };
}

test("serve keeps its site, names a busy port, and leaves nothing running after Ctrl-C", async () => {
  const data = scratchFolder();
  const first = await start("serve", "--data", data);
  await deckle(["publish", writeSite(blog())], { env: { DECKLE_URL: first.url } });
  expect((await fetch(`${first.url}/cdn-cgi/local/scheduled`)).status).toBe(404);
  const clash = await deckle(["serve", "--port", new URL(first.url).port, "--data", scratchFolder()]);
  expect([clash.code, clash.stderr]).toEqual([1, expect.stringContaining("is in use")]);

  first.child.kill("SIGINT");
  await first.ended;
  // It is workerd that listens, so a closed port means that it has gone.
  await expect.poll(() => first.text("/").catch(() => "closed")).toBe("closed");
  expect(await (await start("serve", "--data", data)).text("/posts/first/")).toContain("<h1>First</h1>");
});

test("dev republishes on save, tells the browser, and shows errors with their line", async () => {
  const site = writeSite(blog({ "content/posts/draft.md": post("Unfinished", "draft: true") }));
  const dev = await start("dev", site);
  const home = await dev.text("/");
  expect(home).not.toContain("Unfinished");
  const version = /<script src="\/_deckle\/reload.js" data-version="([\w-]+)">/.exec(home)[1];
  const events = (await fetch(`${dev.url}/_deckle/reload`)).body.pipeThrough(new TextDecoderStream()).getReader();
  expect((await events.read()).value).toContain(`data: ${version}`);

  writeSite({ "content/new/folder/page.md": post("Fresh") }, site);
  expect((await events.read()).value).toMatch(new RegExp(`^data: (?!${version})`));
  await expect.poll(() => dev.text("/new/folder/page/"), PATIENT).toContain("<h1>Fresh</h1>");

  writeSite({ "layouts/404.html": "<b>\n<i>{{ nonesuch }}</i>" }, site);
  await expect.poll(() => dev.text("/"), PATIENT).toContain("2 | &lt;i&gt;{{ nonesuch }}");
  writeSite({ "layouts/404.html": "Mended" }, site);
  await expect.poll(() => dev.text("/nowhere/"), PATIENT).toContain("Mended");
  await events.cancel();
});

test("dev --drafts shows hidden pages, and a private site shows without it", async () => {
  const drafts = await start("dev", writeSite(blog({ "content/a.md": post("Unfinished", "draft: true") })), "--drafts");
  expect(await drafts.text("/a/")).toContain("<h1>Unfinished</h1>");
  const closed = await start("dev", writeSite(blog({ "hugo.toml": "[deckle]\nprivate = true" })));
  expect(await closed.text("/posts/first/")).toContain("<h1>First</h1>");
});

test("dev downloads a module once, however often it starts", async () => {
  const host = await gitHost();
  host.create("a/theme").push({ "layouts/home.html": "From a module" }, { tag: "v1.0.0" });
  const site = writeSite({
    "hugo.toml": 'theme = "github.com/a/theme"',
    "go.mod": "require github.com/a/theme v1.0.0",
  });
  expect(await (await start("dev", site)).text("/")).toContain("From a module");
  expect(host.requests.splice(0)).not.toEqual([]);
  expect(await (await start("dev", site)).text("/")).toContain("From a module");
  expect(host.requests).toEqual([]);
});

test("dev serves the starter blog in Deckle's own checkout, as npm start does", async () => {
  expect((await fetch(`${(await start("dev", join(import.meta.dirname, "../.."))).url}/about/`)).status).toBe(200);
});

test("init starts a site that dev serves", async () => {
  const site = scratchFolder();
  expect((await deckle(["init", site])).code).toBe(0);
  const response = await fetch(`${(await start("dev", site)).url}/about/`);
  expect([response.status, await response.text()]).toEqual([200, expect.stringContaining("<h1")]);
});
