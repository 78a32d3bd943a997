import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { sourceOf } from "../support/blog.ts";
import { deckle } from "../support/cli.ts";
import { writeSite } from "../support/folders.ts";
import { startWorker, type TestWorker } from "../support/worker.ts";

// What a release stored must open in every later one. If this fails, mend the code and leave the files as they are.
describe.each([1, 2])("a site stored in format %i", (format) => {
  const [{ token, links, files }, ...objects] = readFileSync(
    new URL(`../stored/format-${format}.jsonl`, import.meta.url),
    "utf8",
  )
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));

  let worker: TestWorker;

  async function run(...args: string[]) {
    const { code, stdout, stderr } = await deckle([...args, "--url", worker.url], { env: { DECKLE_TOKEN: token } });
    expect(code, stderr).toBe(0);
    return stdout;
  }

  const found = async (query: string) =>
    (await (await worker.get(`/_deckle/search?q=${query}`)).json()).results.map(({ title }) => title);

  beforeAll(async () => {
    worker = await startWorker({ variables: { DECKLE_TOKEN: token } });
    const bucket = await worker.miniflare.getR2Bucket("BUCKET");
    const kv = await worker.miniflare.getKVNamespace("KV");
    for (const { key, text, base64, isInKv } of objects) {
      const value = text ?? new Uint8Array(Buffer.from(base64, "base64"));
      await Promise.all([bucket.put(key, value), isInKv && kv.put(key, value)]);
    }
  });
  afterAll(() => worker.stop());

  test("an image that a page asked for is made, though that page has not been rendered here", async () => {
    const response = await worker.get(links.image);
    expect([response.status, response.headers.get("content-type")]).toEqual([200, "image/png"]);
  });

  test("its pages, files and generated assets are served", async () => {
    const trip = await worker.text("/trip/");
    for (const part of [
      "<h1>Trip calm</h1>",
      "<li>Trip<li>First<li>Book</ul>",
      "Related: First<",
      "Files: /trip/map.txt<",
      "2 cups",
    ]) {
      expect(trip).toContain(part);
    }
    expect(await worker.text(trip.match(/href="(.+?)"/)[1])).toBe("a{color:#123}");
    expect(await worker.text("/trip/map.txt")).toBe("North\n");
    expect(await worker.text("/first/")).toContain("OOLONG");
    expect(await worker.text("/books/one/")).toContain("From data.");
    expect((await worker.get("/old/")).headers.get("location")).toMatch(/\/first\/$/);
  });

  test("its feeds and its search index answer", async () => {
    expect(await worker.text("/index.xml")).toContain("Tue, 02 Jan 2024 03:04:05 +0530");
    expect([await found("north"), await found("everyone")]).toEqual([["Trip"], []]);
    // The first format's index has no pairs of words.
    expect(await found('"went north"')).toEqual(["Trip"]);
  });

  test("hidden pages stay hidden, and their links still work", async () => {
    for (const path of ["/later/", "/diary/"]) expect((await worker.get(path)).status).toBe(404);
    expect(await run("status")).toMatch(/later.md +scheduled, appears at 2200-01-01T00:00:00Z\n.*diary.md +private/s);
    expect(await worker.text(`${links.preview}later/`)).toContain("Not yet.");
    expect(await worker.text(links.share)).toContain("Not for everyone.");
  });

  if (format >= 2) {
    test("its app's token, the draft that the app wrote, and its host rules last", async () => {
      const query = new URLSearchParams({ q: "source", url: links.draft });
      const source = await worker.text(`/_deckle/micropub?${query}`, {
        headers: { authorization: `Bearer ${links.appToken}` },
      });
      expect(source).toContain("From a phone.");
      expect((await worker.get("/gone")).status).toBe(302);
    });
  }

  test("an edit is published on top of it, the job follows, and its oldest release can be rolled back to", async () => {
    const edited = writeSite({ ...files, "content/first.md": files["content/first.md"].replace("Oolong", "Sencha") });
    expect(await run("publish", edited)).toContain("Sent 1 of");
    await worker.runScheduled();
    const first = await worker.get("/first/");
    expect([sourceOf(first), await first.text()]).toEqual(["precomputed", expect.stringContaining("SENCHA")]);
    expect([await found("sencha"), await found("oolong")]).toEqual([["First"], []]);
    expect(await found('"went north"')).toEqual(["Trip"]);
    expect(await worker.text("/trip/")).toContain("Related: First<");
    await run("rollback", JSON.parse(await run("releases", "--json")).at(-1).id);
    expect(await worker.text("/robots.txt")).toBe("The release before\n");
  });
});
