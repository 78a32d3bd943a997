import { once } from "node:events";
import { createServer } from "node:http";
import { afterAll, beforeEach, expect, test, vi } from "vitest";
import { refreshRemotes } from "../../src/assets/index.ts";
import { memoryBucket } from "../../src/storage/backends/memory.ts";
import { defaults, render } from "./render.ts";

let answer: (request, response) => void;
let requests: string[];
const server = createServer((request, response) => {
  requests.push(request.url);
  answer(request, response);
}).listen(0, "127.0.0.1");
await once(server, "listening");
const origin = `http://127.0.0.1:${server.address().port}`;
const config = { ...defaults, security: { http: { ...defaults.security.http, urls: [`^${origin}/`, "! /closed"] } } };

const say = (status, body = "", headers = {}) => {
  answer = (_, response) => response.writeHead(status, headers).end(body);
};
const get = (path, options = "", bucket = memoryBucket()) =>
  render(
    `{{ with resources.GetRemote "${origin}${path}" ${options} }}{{ .Content }}{{ else }}none{{ end }}`,
    {},
    { config, bucket },
  );
const hoursOn = (hours) => Date.now() + hours * 3_600_000;

beforeEach(() => {
  requests = [];
});
afterAll(() => {
  server.closeAllConnections();
  server.close();
});

test("gives the type, name and headers of what it fetched", async () => {
  say(200, "{}", { "content-type": "application/json; charset=utf-8", "x-left": "7" });
  const call = `resources.GetRemote "${origin}/api/list" (dict "responseHeaders" (slice "x-left"))`;
  const template = `{{ with ${call} }}{{ .MediaType }} {{ .RelPermalink }} {{ .Data.Status }} {{ .Data.Headers }}{{ end }}`;
  const { text, bytes } = await render(template, {}, { config });
  expect(text).toMatch(/^application\/json \/blog\/list_\d+\.json 200 OK map\[X-Left:\[7\]\]$/);
  expect(String(await bytes())).toBe("{}");
});

test("sends the method, headers and body", async () => {
  answer = async (request, response) =>
    response.end(`${request.method} ${request.headers["x-key"]} ${await request.toArray()}`);
  expect((await get("/", '(dict "method" "post" "headers" (dict "X-Key" "k") "body" "b")')).text).toBe("POST k b");
});

test("a 404 is nil, and another failure is an error that leaves out the query", async () => {
  say(404);
  expect((await get("/a")).text).toBe("none");
  say(500);
  await expect(get("/a?key=secret")).rejects.toThrow(`cannot fetch ${origin}/a: it answered 500`);
  const tried = await render(`{{ with (try (resources.GetRemote "${origin}/a")).Err }}caught{{ end }}`, {}, { config });
  expect(tried.text).toBe("caught");
});

test("security.http holds for URLs, methods and redirects", async () => {
  say(302, "", { location: "/closed" });
  await expect(get("/closed")).rejects.toThrow("add it to security.http.urls");
  await expect(get("/a", '(dict "method" "delete")')).rejects.toThrow("add it to security.http.methods");
  await expect(get("/a")).rejects.toThrow("/closed is not allowed");
  expect(requests).toEqual(["/a"]);
});

test("gives up on a slow, huge or looping source", async () => {
  answer = (_, response) => response.write("a");
  await expect(get("/a", '(dict "timeout" "50ms")')).rejects.toThrow("no answer within 0.05 s");
  say(200, Buffer.alloc(21 << 20));
  await expect(get("/a")).rejects.toThrow("over the limit of 20 MB");
  say(302, "", { location: "/a" });
  await expect(get("/a")).rejects.toThrow("redirects more than 5 times");
});

test("a stored copy is used until a refresh brings a good new one", async () => {
  const bucket = memoryBucket();
  say(200, "one");
  const { storage } = await get("/a", "", bucket);
  const after = async (hours) => ({
    ...(await refreshRemotes(storage, hoursOn(hours))),
    text: (await get("/a", "", bucket)).text,
  });
  expect(await after(0)).toEqual({ newer: {}, done: true, failures: [], text: "one" });
  expect(requests).toHaveLength(1);
  expect(await after(1)).toMatchObject({ text: "one" });
  say(503);
  expect(await after(2)).toMatchObject({ text: "one", failures: [expect.stringContaining("503")] });
  say(404);
  expect(await after(3)).toMatchObject({ text: "one" });
  say(200, "two");
  expect(await after(4)).toMatchObject({ text: "two" });
});

test("a page's files are fetched at once, and a refresh is bounded", async () => {
  say(200, "one");
  const template = `{{ range slice "a" "b" }}{{ with resources.GetRemote (print "${origin}/" .) }}{{ end }}{{ end }}`;
  const { storage, rounds } = await render(template, {}, { config });
  expect(rounds).toBe(1);
  expect((await refreshRemotes(storage, hoursOn(1), {}, 1)).done).toBe(false);
  expect((await refreshRemotes(storage, hoursOn(1), {}, 1)).done).toBe(true);
  expect(requests.sort()).toEqual(["/a", "/a", "/b", "/b"]);
});

test("a page with many remote files reads their schedule once", async () => {
  say(200, "a");
  const template = `{{ range 10 }}{{ with resources.GetRemote (print "${origin}/" .) }}{{ .Name | len }}{{ end }}{{ end }}`;
  const bucket = memoryBucket();
  await render(template, {}, { config, bucket });
  const reads = vi.spyOn(bucket, "get");
  await render(template, {}, { config, bucket });
  expect(reads.mock.calls.filter(([key]) => key.includes("remote-schedule"))).toHaveLength(1);
});
