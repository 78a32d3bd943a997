import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, expect, test } from "vitest";
import { blog, cookieOf, lastLine, post, sourceOf } from "../support/blog.ts";
import { scratchFolder } from "../support/folders.ts";
import { startWorker, type TestWorker } from "../support/worker.ts";

const site = (files = {}) =>
  blog({
    "layouts/search.html": `Find{{ with .Store.Get "search" }} “{{ .query }}”:{{ range .results }}
<a href="{{ .url }}">{{ .title }}</a> {{ .page.Date.Year }} {{ .snippet }}{{ end }}{{ end }}`,
    "content/search.md": "---\nlayout: search\n---\n",
    "content/posts/kettle.md": post("Kettle", "", "Crème brûlée with `<script>` and oolong."),
    "content/posts/diary.md": post("Diary", "private: true", "More oolong."),
    "content/posts/kyoto.md": post("旅行", "", "京都で抹茶を飲みました。"),
    ...files,
  });

const data = scratchFolder();
let worker: TestWorker;
const search = (query, init?) => worker.get(`/_deckle/search?q=${encodeURIComponent(query)}`, init);
const urls = async (query, init?) => (await (await search(query, init)).json()).results.map(({ url }) => url);
const roundsOf = (response) => Number(/rounds;desc=(\d+)/.exec(response.headers.get("server-timing"))[1]);
const signIn = async () => ({
  headers: { cookie: cookieOf(await worker.get(lastLine((await worker.run("login")).stdout))) },
});
const restart = async () => {
  await worker.stop();
  worker = await startWorker({ data });
};

beforeAll(async () => {
  worker = await startWorker({ data });
  await worker.publish(site());
});
afterAll(() => worker.stop());

test("a new isolate answers in three rounds: before the job, after it, and after an edit", async () => {
  const kettle = { url: "/posts/kettle/", title: "Kettle", snippet: "Crème brûlée with <script> and oolong." };
  const edit = () => worker.publish(site({ "content/posts/new.md": post("New") }));
  for (const change of [() => {}, () => worker.finishJobs(), edit]) {
    await change();
    await restart();
    const response = await search("creme");
    expect(await response.json()).toEqual({ results: [kettle], total: 1, pages: 1, truncated: false });
    expect(roundsOf(response)).toBeLessThanOrEqual(3);
    expect(await urls("抹茶")).toEqual(["/posts/kyoto/"]);
  }
});

test("the search page shows results for a query, escapes it, and is otherwise unchanged", async () => {
  for (let visit = 0; visit < 2; visit++) {
    expect(await worker.text("/search/")).toBe("Find");
    const response = await worker.get(`/search/?q=${encodeURIComponent("<oolong>")}`);
    expect([sourceOf(response), response.headers.get("cache-control")]).toEqual(["render", "no-store"]);
    expect(await response.text()).toBe(
      'Find “&lt;oolong&gt;”:\n<a href="/posts/kettle/">Kettle</a> 2024 Crème brûlée with &lt;script&gt; and <mark>oolong</mark>.',
    );
  }
  expect(await worker.text("/search/?q=")).toBe("Find");
  expect(await worker.text("/posts/first/?q=tea")).toBe(await worker.text("/posts/first/"));
});

test("only the owner finds a private page", async () => {
  const owner = await signIn();
  expect(await urls("diary", owner)).toEqual(["/posts/diary/"]);
  expect(await worker.text("/search/?q=diary", owner)).toContain("/posts/diary/");
  expect(await urls("diary")).toEqual([]);
});

test("a scheduled post is found from its second, with no job run", async () => {
  const at = Math.ceil(Date.now() / 1000) * 1000 + 8000;
  await worker.publish(
    site({ "content/posts/soon.md": post("Soon", `date: ${new Date(at).toISOString()}`, "Matcha.") }),
  );
  const early = await urls("matcha");
  if (Date.now() < at) expect(early).toEqual([]);
  await sleep(Math.max(0, at - Date.now()) + 20);
  expect(await urls("matcha")).toEqual(["/posts/soon/"]);
});

test("an empty query finds nothing, and a long one is refused", async () => {
  for (const query of ["", " ", "?!"]) expect(await urls(query)).toEqual([]);
  for (const path of ["/_deckle/search", "/search/"]) {
    const response = await worker.get(`${path}?q=${"a".repeat(201)}`);
    expect([response.status, await response.text()]).toEqual([400, "A search may have 200 characters at most.\n"]);
  }
});

test("a page of results is asked for by its number, and a slip gets a suggestion", async () => {
  const answer = (query) => worker.get(`/_deckle/search?${query}`);
  expect(await (await answer("q=oolong&page=2")).json()).toMatchObject({ results: [], total: 1, pages: 1 });
  expect(await (await answer("q=kettel")).json()).toMatchObject({ results: [], suggestion: "kettle" });
  expect((await answer("q=oolong&page=0")).status).toBe(400);
});

test("a client that searches too often must wait, and others need not", async () => {
  const busy = { headers: { "cf-connecting-ip": "192.0.2.1" } };
  for (let count = 0; count < 240; count++) await (await search("", busy)).arrayBuffer();
  for (const refused of [await search("tea", busy), await worker.get("/search/?q=tea", busy)]) {
    expect([refused.status, refused.headers.has("retry-after")]).toEqual([429, true]);
  }
  expect((await search("tea")).status).toBe(200);
});

test("a private site can be searched by its owner alone", async () => {
  await worker.publish(site({ "hugo.toml": "[deckle]\nprivate = true" }));
  expect((await search("oolong")).status).toBe(401);
  expect((await worker.get("/search/?q=oolong")).status).toBe(401);
  const link = lastLine((await worker.run("share", "/search/")).stdout);
  expect(await worker.text(`${link}&q=oolong`)).toBe("Find");
  expect(await urls("creme", await signIn())).toEqual(["/posts/kettle/"]);
});
