import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, expect, test } from "vitest";
import { blog, post } from "../support/blog.ts";
import { startWorker, type TestWorker, wrappedBundle } from "../support/worker.ts";

/** Wraps the built Worker, so that the test can break its bindings and count its reads. */
const WRAPPER = `
import worker from "./real.js";
export { Coordinator } from "./real.js";
let broken = [];
let reads = 0;
const wrap = (name, binding) => new Proxy(binding, {
  get: (_, method) => async (...args) => {
    if (broken.includes(name)) throw new Error(name + " is down");
    if (method === "get" && args[0].startsWith("packs/")) reads++;
    if (broken.includes("slow")) await scheduler.wait(200);
    return binding[method](...args);
  },
});
export default {
  fetch(request, env, context) {
    const { pathname, searchParams } = new URL(request.url);
    if (pathname === "/break") broken = searchParams.getAll("what");
    if (pathname === "/break" || pathname === "/reads") return Response.json(reads);
    return worker.fetch(request, { ...env, BUCKET: wrap("R2", env.BUCKET), KV: wrap("KV", env.KV) }, context);
  },
};`;

let worker: TestWorker;
beforeAll(async () => {
  worker = await startWorker({ bundle: wrappedBundle(WRAPPER) });
  await worker.publish(
    blog({
      // No sample at publish reaches a later page of a list.
      "layouts/section.html":
        "{{ $pager := .Paginate .Pages 1 }}\n{{ if eq $pager.PageNumber 2 }}{{ .Hidden }}{{ end }}",
      "content/posts/third.md": post("Third"),
      "static/burst.txt": "burst",
      "static/unread.txt": "unread",
    }),
  );
  await worker.finishJobs();
});
afterAll(() => worker.stop());

test("a failed render is a 500 that tells nothing, is logged with its position, and is not kept", async () => {
  for (let attempt = 0; attempt < 2; attempt++) {
    const response = await worker.get("/posts/page/2/");
    expect([response.status, response.headers.get("cache-control")]).toEqual([500, "no-store"]);
    expect(await response.text()).toBe("This page could not be made.\n");
  }
  await expect.poll(() => worker.logs.filter((line) => line.includes("layouts/section.html:2:"))).toHaveLength(2);
});

test("a burst on one uncached URL reads it once", async () => {
  await worker.get("/not-there.txt");
  const before = await (await worker.get("/break?what=slow")).json();
  const bodies = await Promise.all(Array.from({ length: 30 }, () => worker.text("/burst.txt")));
  expect(new Set(bodies)).toEqual(new Set(["burst"]));
  // One read is of its record, and one of its bytes.
  expect((await (await worker.get("/break")).json()) - before).toBe(2);
});

test("without KV, precomputed outputs come from R2", async () => {
  await worker.get("/break?what=KV");
  expect((await worker.get("/sitemap.xml")).headers.get("server-timing")).toContain("precomputed");
});

test("without storage, cached pages are served and the rest get 503 until it is back", async () => {
  await worker.get("/break");
  const page = await worker.text("/posts/first/");
  await worker.get("/break?what=R2&what=KV");
  // Long enough for the live pointer to be asked for again.
  await sleep(1100);
  expect(await worker.text("/posts/first/")).toBe(page);
  const refused = await worker.get("/unread.txt");
  expect([refused.status, refused.headers.get("retry-after")]).toEqual([503, "5"]);
  expect(await refused.text()).not.toContain("R2");
  await worker.get("/break");
  expect(await worker.text("/unread.txt")).toBe("unread");
});
