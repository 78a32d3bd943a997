import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { blog, post, sourceOf } from "../support/blog.ts";
import { startWorker, type TestWorker } from "../support/worker.ts";

const bytes = (length: number) => Uint8Array.from({ length }, (_, index) => (index * 7 + (index >> 8)) % 251);
const MEDIA = { "small.mp3": bytes(1000), "packed.mp3": bytes(400_000), "large.mp3": bytes(5_000_000) };

let worker: TestWorker;
beforeAll(async () => {
  worker = await startWorker();
  await worker.publish(
    blog({
      ...Object.fromEntries(Object.entries(MEDIA).map(([name, contents]) => [`static/${name}`, contents])),
      "static/style.css": "p { color: red }",
      "static/empty.txt": "",
      "content/posts/cafe\u0301.md": post("Café"),
      "content/posts/crowded.md": post("Crowded"),
      "content/posts/tracked.md": post("Tracked"),
      "data/secret.toml": "a = 1",
      ".env": "KEY=1",
    }),
  );
});
afterAll(() => worker.stop());

describe("pages", () => {
  test("are rendered once, and then come from memory whatever the query", async () => {
    const first = await worker.get("/posts/tracked/?utm_source=a");
    const second = await worker.get("/posts/tracked/?utm_source=b");
    expect(first.headers.get("content-type")).toBe("text/html; charset=utf-8");
    expect(first.headers.get("cache-control")).toBe("public, no-cache");
    expect(first.headers.get("server-timing")).toMatch(/^source;desc=render, rounds;desc=\d+$/);
    expect(second.headers.get("server-timing")).toBe("source;desc=memory, rounds;desc=0");
    expect(await second.text()).toBe(await first.text());
  });

  test("answer 304 to their tag, weak or in a list", async () => {
    const etag = (await worker.get("/")).headers.get("etag");
    const statusFor = async (tags) => (await worker.get("/", { headers: { "if-none-match": tags } })).status;
    for (const tags of [etag, `W/${etag}`, `"a", W/${etag}`, "*"]) expect(await statusFor(tags)).toBe(304);
    expect(await statusFor('"other"')).toBe(200);
  });

  test.each(["/posts/second/", "/large.mp3"])("HEAD of %s has the headers of GET and no body", async (path) => {
    const head = await worker.get(path, { method: "HEAD" });
    const full = await worker.get(path);
    expect(await head.text()).toBe("");
    expect(head.headers.get("etag")).toBe(full.headers.get("etag"));
    expect(Number(head.headers.get("content-length"))).toBe((await full.bytes()).length);
  });

  test("a burst gets the same bytes", async () => {
    const pages = await Promise.all(Array.from({ length: 40 }, () => worker.text("/posts/crowded/")));
    expect([...new Set(pages)]).toEqual([expect.stringContaining("<h1>Crowded</h1>")]);
  });

  test("are found by either form of an accent", async () => {
    for (const name of ["caf%C3%A9", "cafe%CC%81"]) expect(await worker.text(`/posts/${name}/`)).toContain("<h1>Café");
  });

  test("lists announce their feeds", async () => {
    const link = (await worker.get("/posts/")).headers.get("link");
    expect(link).toMatch(/\/posts\/feed\.xml>; rel="alternate"; type="application\/rss\+xml"/);
    expect((await worker.get("/posts/first/")).headers.get("link")).toBeNull();
  });

  test("a missing slash and an alias redirect", async () => {
    const [slash, alias] = [await worker.get("/posts/first?a=1"), await worker.get("/old/")];
    expect([slash.status, slash.headers.get("location")]).toEqual([301, "/posts/first/?a=1"]);
    expect([alias.status, alias.headers.get("location")]).toEqual([301, expect.stringMatching(/\/posts\/first\/$/)]);
  });

  test("an unknown URL gets the site's 404 page, which is not kept", async () => {
    await worker.get("/nowhere/");
    const response = await worker.get("/nowhere/", { headers: { "if-none-match": "*" } });
    expect([response.status, sourceOf(response)]).toEqual([404, "render"]);
    expect(await response.text()).toContain("Nothing here");
  });

  test.each([
    "/hugo.toml",
    "/.env",
    "/content/posts/first.md",
    "/posts/first.md",
    "/layouts/page.html",
    "/data/secret.toml",
    "/..%2Fhugo.toml",
    "/live.json",
    "/_deckle/other",
  ])("%s is not served", async (path) => {
    expect((await worker.get(path)).status).toBe(404);
  });

  test("malformed requests are refused", async () => {
    expect((await worker.get("/%E0%A4%A")).status).toBe(400);
    expect((await worker.get(`/?q=${"a".repeat(5000)}`)).status).toBe(414);
    const posted = await worker.get("/", { method: "POST" });
    expect([posted.status, posted.headers.get("allow")]).toEqual([405, "GET, HEAD"]);
  });
});

test("files have their content type, with a charset for text", async () => {
  expect((await worker.get("/style.css")).headers.get("content-type")).toBe("text/css; charset=utf-8");
  expect((await worker.get("/small.mp3")).headers.get("content-type")).toBe("audio/mpeg");
  expect((await worker.get("/empty.txt")).status).toBe(200);
});

describe.each(Object.keys(MEDIA))("ranges of %s", (name) => {
  const contents = MEDIA[name];
  const size = contents.length;
  const ask = (range: string, more = {}) => worker.get(`/${name}`, { headers: { range, ...more } });

  test.each([
    ["bytes=10-19", 10, 19],
    ["bytes=-5", size - 5, size - 1],
    [`bytes=${size - 3}-`, size - 3, size - 1],
    [`bytes=${size - 3}-${size + 50}`, size - 3, size - 1],
  ])("%s", async (range, first, last) => {
    const response = await ask(range);
    expect([response.status, response.headers.get("content-range")]).toEqual([206, `bytes ${first}-${last}/${size}`]);
    expect(response.headers.get("content-length")).toBe(String(last - first + 1));
    expect(await response.bytes()).toEqual(contents.slice(first, last + 1));
  });

  test("one past the end is 416", async () => {
    for (const response of [await ask(`bytes=${size}-`), await ask("bytes=-0")]) {
      expect([response.status, response.headers.get("content-range")]).toEqual([416, `bytes */${size}`]);
    }
  });

  test("a stale If-Range or a malformed range gets the whole file", async () => {
    const etag = (await ask("bytes=0-0")).headers.get("etag");
    expect((await ask("bytes=0-0", { "if-range": etag })).status).toBe(206);
    for (const response of [await ask("bytes=0-0", { "if-range": `W/${etag}` }), await ask("bytes=9-3")]) {
      expect(response.status).toBe(200);
      expect(Buffer.compare(await response.bytes(), contents)).toBe(0);
    }
  });
});
